//! Calls.

use zuzu_compiler::ir::{Arg, Callee};
use zuzu_runtime::class::Method;
use zuzu_runtime::prelude::*;

use crate::code::{Code, Held, Site, code, run_all};
use crate::frame::{Frame, Outcome};
use crate::functions::Closure;
use crate::literals::symbol;
use crate::translator::Translator;

enum Argument {
    Positional(Code),
    Named(Code, Code),
    Spread(Code),
}

/// Each is held until the call ends.
struct Arguments {
    /// Empty unless all are positional.
    plain: Box<[Code]>,
    /// Empty if they are.
    mixed: Box<[Argument]>,
    site: Site,
}

impl Arguments {
    /// Calls `closure` directly if there is one and it can be, and otherwise gives them to `call`.
    #[inline(always)]
    fn pass(
        &self,
        frame: &Frame,
        (closure, this): (Option<&Closure>, &Value),
        call: impl Fn(Args) -> Result<Value>,
    ) -> Outcome {
        match closure {
            Some(closure) if closure.admits(self.plain.len()) && self.mixed.is_empty() => {
                closure.enter(this, &self.plain, frame, &self.site)
            }
            _ => self.lend(frame, call),
        }
    }

    #[inline(never)]
    fn lend(&self, frame: &Frame, call: impl Fn(Args) -> Result<Value>) -> Outcome {
        macro_rules! lending {
            ($($argument:ident)*) => {{
                $(let $argument = $argument.run(frame)?;)*
                self.site.note(frame, call(Args::new(&[$(&$argument),*])))
            }};
        }
        match &*self.plain {
            [a] => lending!(a),
            [] if self.mixed.is_empty() => lending!(),
            [a, b] => lending!(a b),
            [a, b, c] => lending!(a b c),
            _ => self.gather(frame, &call),
        }
    }

    fn gather(&self, frame: &Frame, call: &dyn Fn(Args) -> Result<Value>) -> Outcome {
        if self.mixed.is_empty() {
            let held = run_all(&self.plain, frame)?;
            return self.site.note(frame, call(Args::new(&Vec::from_iter(&held.0))));
        }
        let mut held = Held::default();
        let mut hold = |code: &Code| {
            let value = code.run_apart(frame)?;
            held.0.extend((value.owners() > 0).then(|| value.clone()));
            Ok(value)
        };
        let list = self.mixed.iter().try_fold(ArgList::new(), |list, argument| match argument {
            Argument::Positional(value) => Ok(list.arg(hold(value)?)),
            Argument::Named(name, value) => {
                Ok(list.named(frame.attempt(name.run_apart(frame)?.to_str())?, hold(value)?))
            }
            Argument::Spread(collection) => self.site.note(frame, list.spread(&hold(collection)?)),
        })?;
        self.site.note(frame, list.lend(call))
    }
}

impl Translator<'_> {
    pub fn call(&mut self, callee: &Callee, args: &[Arg], site: Site) -> Code {
        match callee {
            Callee::Value(function) => {
                let (function, args) = (self.expr(function), self.arguments(args, site));
                code(move |frame| {
                    let function = function.run(frame)?;
                    let closure = function.as_function().and_then(Function::body);
                    args.pass(frame, (closure, &function), |args| function.apply(args))
                })
            }
            Callee::Method(receiver, name) => {
                let (name, is_bare) = (symbol(name), args.is_empty());
                let (receiver, args) = (self.expr(receiver), self.arguments(args, site));
                code(move |frame| {
                    let receiver = receiver.run(frame)?;
                    let method = receiver.as_object().and_then(|it| it.class().method(name));
                    if let Some(slot) = method.and_then(Method::gets).filter(|_| is_bare) {
                        return Ok(receiver.field(slot).get());
                    }
                    let closure = method.and_then(Method::body);
                    args.pass(frame, (closure, &receiver), |args| receiver.send(name, args))
                })
            }
            Callee::Dynamic(receiver, method) => {
                let (receiver, method) = (self.expr(receiver), self.expr(method));
                let args = self.arguments(args, site);
                code(move |frame| {
                    let (receiver, method) = (receiver.run_apart(frame)?, method.run_apart(frame)?);
                    args.gather(frame, &|args| receiver.call_named(method.render()?.as_str(), args))
                })
            }
            Callee::Super { receiver, owner, name } => {
                let (receiver, owner, name) = (self.expr(receiver), self.expr(owner), symbol(name));
                let args = self.arguments(args, site);
                code(move |frame| {
                    let (receiver, owner) = (receiver.run(frame)?, owner.run(frame)?);
                    args.lend(frame, |args| receiver.send_super(&owner, name, args))
                })
            }
        }
    }

    fn arguments(&mut self, args: &[Arg], site: Site) -> Arguments {
        let is_plain = args.iter().all(|arg| matches!(arg, Arg::Positional(_)));
        let (mut plain, mut mixed) = (Vec::new(), Vec::new());
        for arg in args {
            match arg {
                Arg::Positional(value) if is_plain => plain.push(self.expr(value)),
                Arg::Positional(value) => mixed.push(Argument::Positional(self.expr(value))),
                Arg::Named(name, it) => mixed.push(Argument::Named(self.expr(name), self.expr(it))),
                Arg::Spread(collection) => mixed.push(Argument::Spread(self.expr(collection))),
            }
        }
        Arguments { plain: plain.into(), mixed: mixed.into(), site }
    }
}
