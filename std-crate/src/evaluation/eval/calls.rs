//! Calls.

use zuzu_runtime::prelude::*;
use zz2rs::ir::{Arg, Callee};

use super::code::{Code, Frame, Outcome, Site, code};
use super::literals::symbol;
use super::translator::Translator;

enum Argument {
    Positional(Code),
    Named(Code, Code),
    Spread(Code),
}

struct Arguments(Vec<Argument>, Site);

impl Arguments {
    fn gather(&self, frame: &mut Frame) -> Outcome<ArgList> {
        self.0.iter().try_fold(ArgList::new(), |list, argument| match argument {
            Argument::Positional(value) => Ok(list.arg(value(frame)?)),
            Argument::Named(name, value) => Ok(list.named(name(frame)?.to_str()?, value(frame)?)),
            Argument::Spread(collection) => self.1.note(list.spread(&collection(frame)?)),
        })
    }
}

impl Translator<'_> {
    pub fn call(&mut self, callee: &Callee, args: &[Arg], site: Site) -> Code {
        let args = Arguments(args.iter().map(|arg| self.argument(arg)).collect(), site);
        match callee {
            Callee::Value(function) => {
                let function = self.expr(function);
                code(move |frame| site.note(function(frame)?.invoke_with(args.gather(frame)?)))
            }
            Callee::Method(receiver, name) => {
                let (receiver, name) = (self.expr(receiver), symbol(name));
                code(move |frame| site.note(receiver(frame)?.call_with(name, args.gather(frame)?)))
            }
            Callee::Dynamic(receiver, method) => {
                let (receiver, method) = (self.expr(receiver), self.expr(method));
                code(move |frame| {
                    site.note(receiver(frame)?.call_dynamic(&method(frame)?, args.gather(frame)?))
                })
            }
            Callee::Super { receiver, owner, name } => {
                let (receiver, owner, name) = (self.expr(receiver), self.expr(owner), symbol(name));
                code(move |frame| {
                    let (receiver, owner) = (receiver(frame)?, owner(frame)?);
                    site.note(receiver.call_super_with(&owner, name, args.gather(frame)?))
                })
            }
        }
    }

    fn argument(&mut self, arg: &Arg) -> Argument {
        match arg {
            Arg::Positional(value) => Argument::Positional(self.expr(value)),
            Arg::Named(name, value) => Argument::Named(self.expr(name), self.expr(value)),
            Arg::Spread(collection) => Argument::Spread(self.expr(collection)),
        }
    }
}
