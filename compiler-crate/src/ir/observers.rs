//! What a program has that could show when a value is released.

use super::{Arg, Callee, Expr, External, Kind, Literal, Op, Program};

const DESTRUCTOR: &str = "__demolish__";

/// The bundled module whose class has a destructor that runs a script's code.
const GUARDS: &str = "std/defer";

/// The bundled methods that give what holds a file or a transaction until it is released.
const RESOURCES: [&str; 4] = ["tempfile", "tempdir", "connect", "open_writer"];

/// Text counts too, as it may be evaluated or name a method.
#[derive(Clone, Copy, Default)]
pub struct Observers {
    pub has_destructor: bool,
    has_resource: bool,
    has_weak: bool,
    has_reference: bool,
    /// Whether it has a call like `reference( value, true )`, which would store weakly.
    may_ask_for_weak: bool,
}

impl Observers {
    pub fn of(program: &Program) -> Observers {
        let mut observers = Observers::default();
        let parts = program.functions.iter().flat_map(|function| function.body.parts());
        parts.for_each(|part| part.walk(&mut |expr| observers.note(expr)));
        observers
    }

    /// Whether releasing a value can do more than make weak references null.
    pub fn can_act(self) -> bool {
        self.has_destructor || self.has_resource
    }

    /// Whether there is a destructor, a weak reference or a native resource.
    pub fn any(self) -> bool {
        self.can_act() || self.has_weak || self.has_reference && self.may_ask_for_weak
    }

    fn note(&mut self, expr: &Expr) {
        match &expr.kind {
            Kind::Class(class) => {
                self.has_destructor |= class.methods.iter().any(|it| it.name == DESTRUCTOR);
                self.has_weak |= class.fields.iter().any(|field| field.is_weak);
            }
            Kind::External(External::Bundled { module: GUARDS, .. }) => self.has_destructor = true,
            Kind::Literal(Literal::Str(text)) => {
                self.has_destructor |= text.contains(DESTRUCTOR) || text.contains(GUARDS);
                self.has_weak |= text.contains("but weak") || text.contains("_weak");
            }
            Kind::Op(Op::Weaken, _) => self.has_weak = true,
            Kind::Op(Op::Reference, _) => self.has_reference = true,
            Kind::Call(callee, args) => {
                let ends_with_true = matches!(args.last(), Some(Arg::Positional(last))
                    if matches!(last.kind, Kind::Literal(Literal::Bool(true))));
                if let Callee::Method(_, name) = &**callee {
                    self.has_resource |= RESOURCES.contains(&name.as_str());
                    self.has_weak |=
                        name.ends_with("_weak") || name.starts_with("assign_") && ends_with_true;
                } else {
                    self.may_ask_for_weak |= args.len() == 2 && ends_with_true;
                }
            }
            _ => {}
        }
    }
}
