//! What a function takes.

use super::{Arg, Type, VarId};

#[derive(Clone, Debug, Default)]
pub struct Params {
    /// One for each argument that has a position of its own.
    pub positional: Vec<Param>,
    /// How many of those every call must give. One that is left out is null.
    pub least: usize,
    /// An Array of the positional arguments after those.
    pub rest: Option<VarId>,
    /// A PairList of the named arguments.
    pub named: Option<VarId>,
    /// How many positional arguments there are.
    pub count: Option<VarId>,
    /// Whether it takes any arguments, and the body takes them out of
    /// [`Literal::Arguments`](super::Literal::Arguments).
    pub is_open: bool,
}

#[derive(Clone, Debug)]
pub struct Param {
    pub variable: VarId,
    /// The annotation, if it is checked before the body starts.
    pub check: Option<Type>,
    /// Whether the body reads it through [`Kind::Given`](super::Kind::Given).
    pub has_default: bool,
}

impl Params {
    /// Exactly these, by position.
    pub fn fixed(variables: Vec<VarId>) -> Params {
        let param = |variable| Param { variable, check: None, has_default: false };
        let positional: Vec<Param> = variables.into_iter().map(param).collect();
        Params { least: positional.len(), positional, ..Params::default() }
    }

    pub fn open() -> Params {
        Params { is_open: true, ..Params::default() }
    }

    /// Every variable that a call gives a value, in the order of the fields.
    pub fn variables(&self) -> impl Iterator<Item = VarId> {
        let positional = self.positional.iter().map(|param| param.variable);
        positional.chain(self.rest).chain(self.named).chain(self.count)
    }

    /// The most positional arguments that a call may give.
    pub fn most(&self) -> usize {
        if self.rest.is_some() || self.is_open { usize::MAX } else { self.positional.len() }
    }

    /// Whether a call's arguments can be matched to these before it runs.
    pub fn fit(&self, args: &[Arg]) -> bool {
        let count = args.iter().take_while(|arg| matches!(arg, Arg::Positional(_))).count();
        args[count..].iter().all(|arg| matches!(arg, Arg::Named(..)))
            && self.accept(count, count < args.len())
    }

    /// Whether a call may give this many positional arguments, and any named ones if `has_named`.
    pub fn accept(&self, count: usize, has_named: bool) -> bool {
        (self.least..=self.most()).contains(&count) && (!has_named || self.named.is_some())
    }
}
