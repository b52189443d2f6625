//! What a name in a scope can stand for.

use crate::ir::{External, Type, VarId};
use crate::resolve::shapes::KnownField;
use crate::source::Span;

#[derive(Clone)]
pub enum Binding {
    Var(VarId, Rules),
    /// A field of the object that the variable holds.
    Field(VarId, KnownField),
    External(External),
    /// A variable outside the program, which is called to read or to write it.
    Indirect(External),
    /// A module's variable if the Boolean in this one says that its import succeeded, or else null.
    IfImported(VarId, Box<Binding>),
}

impl Binding {
    /// What it stands for if every import succeeds.
    pub fn imported(&self) -> &Binding {
        if let Binding::IfImported(_, binding) = self { binding.imported() } else { self }
    }

    /// Whether its value may differ from one read to the next.
    pub fn can_change(&self) -> bool {
        match self.imported() {
            Binding::Var(_, rules) => !rules.is_const || rules.is_weak,
            other => !matches!(other, Binding::External(_)),
        }
    }
}

/// What a declaration says about the values that may be stored.
#[derive(Clone, Default)]
pub struct Rules {
    pub is_const: bool,
    pub is_weak: bool,
    pub ty: Option<Type>,
}

impl Rules {
    pub const CONST: Rules = Rules { is_const: true, is_weak: false, ty: None };
}

pub struct Entry {
    pub binding: Binding,
    pub span: Span,
    pub standing: Standing,
}

/// What a second declaration of the name in the same scope does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// It is an error.
    Firm,
    /// It takes over, as from a name that `import *` or a `let` inside an expression made.
    Yielding,
    /// A function declaration completes it. Until then it is a value that throws when called.
    Predeclared,
    /// The same, where no code can run in between, so that no such value is needed.
    Promised,
}

/// A declaration further down the block.
pub struct Upcoming {
    pub span: Span,
    pub is_function: bool,
    pub(super) rules: Rules,
    /// Its variable, once something has referred to it.
    pub(super) variable: Option<VarId>,
}

impl Upcoming {
    pub fn new(span: Span, is_function: bool, rules: Rules) -> Self {
        Self { span, is_function, rules, variable: None }
    }
}
