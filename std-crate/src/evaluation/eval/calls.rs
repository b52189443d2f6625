//! Calls.

use zuzu_compiler::ir::{Arg, Callee};
use zuzu_runtime::prelude::*;

use super::code::{Code, Frame, Held, Outcome, Site, code};
use super::literals::symbol;
use super::translator::Translator;

enum Argument {
    Positional(Code),
    Named(Code, Code),
    Spread(Code),
}

struct Arguments(Vec<Argument>, Site);

impl Arguments {
    /// Evaluates them for `call`, and holds each until that ends.
    fn pass(&self, frame: &mut Frame, call: impl FnOnce(ArgList) -> Result<Value>) -> Outcome {
        let mut held = Held::default();
        let mut hold = |value: Value| {
            held.0.extend((value.owners() > 0).then(|| value.clone()));
            value
        };
        let list = self.0.iter().try_fold(ArgList::new(), |list, argument| match argument {
            Argument::Positional(value) => Ok(list.arg(hold(value(frame)?))),
            Argument::Named(name, value) => {
                Ok(list.named(name(frame)?.to_str()?, hold(value(frame)?)))
            }
            Argument::Spread(collection) => self.1.note(list.spread(&hold(collection(frame)?))),
        })?;
        self.1.note(call(list))
    }
}

impl Translator<'_> {
    pub fn call(&mut self, callee: &Callee, args: &[Arg], site: Site) -> Code {
        let args = Arguments(args.iter().map(|arg| self.argument(arg)).collect(), site);
        match callee {
            Callee::Value(function) => {
                let function = self.expr(function);
                code(move |frame| {
                    let function = function(frame)?;
                    args.pass(frame, |list| function.invoke_with(list))
                })
            }
            Callee::Method(receiver, name) => {
                let (receiver, name) = (self.expr(receiver), symbol(name));
                code(move |frame| {
                    let receiver = receiver(frame)?;
                    args.pass(frame, |list| receiver.call_with(name, list))
                })
            }
            Callee::Dynamic(receiver, method) => {
                let (receiver, method) = (self.expr(receiver), self.expr(method));
                code(move |frame| {
                    let (receiver, method) = (receiver(frame)?, method(frame)?);
                    args.pass(frame, |list| receiver.call_dynamic(&method, list))
                })
            }
            Callee::Super { receiver, owner, name } => {
                let (receiver, owner, name) = (self.expr(receiver), self.expr(owner), symbol(name));
                code(move |frame| {
                    let (receiver, owner) = (receiver(frame)?, owner(frame)?);
                    args.pass(frame, |list| receiver.call_super_with(&owner, name, list))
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
