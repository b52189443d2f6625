//! A parsed path.

use zuzu_runtime::prelude::*;

use super::{Nodes, Operands, Scope};

pub enum Expr {
    /// A Number or a String.
    Literal(Value),
    Path(Vec<Step>),
    Call(Box<Call>),
    /// `condition ? then : otherwise`
    Conditional(Box<[Expr; 3]>),
    /// `value ?: fallback`
    Fallback(Box<[Expr; 2]>),
}

impl Expr {
    /// The position that this picks, if as a filter it is a whole number.
    pub(super) fn position(&self) -> Option<usize> {
        let Expr::Literal(value) = self else { return None };
        value.as_num().filter(|number| number.fract() == 0.0).map(|number| number as usize)
    }

    /// Whether this may depend on the nodes that the current one is among.
    pub(super) fn may_count_peers(&self) -> bool {
        let parts: &[Expr] = match self {
            // The filters and calls in a path have peers of their own.
            Expr::Literal(_) | Expr::Path(_) => return false,
            Expr::Call(call) if matches!(call.body, Body::Script(_)) => return true,
            Expr::Call(call) if call.operands.is_empty() => return call.name.as_str() == "count",
            Expr::Call(call) => &call.operands,
            Expr::Conditional(parts) => &**parts,
            Expr::Fallback(parts) => &**parts,
        };
        stack::with_room(|| parts.iter().any(Expr::may_count_peers))
    }
}

pub struct Step {
    pub axis: Axis,
    pub filters: Vec<Expr>,
}

impl Step {
    /// Whether it leads only to children or attributes.
    pub(super) fn descends(&self) -> bool {
        matches!(self.axis, Axis::Children | Axis::Index(_) | Axis::Named(..))
    }

    /// Whether it can give one node twice.
    pub(super) fn may_repeat(&self) -> bool {
        matches!(self.axis, Axis::Current | Axis::Call(_))
            || self.filters.iter().any(|filter| filter.position().is_some())
    }
}

/// Where a step leads from each node.
pub enum Axis {
    Root,
    Current,
    Parent,
    Ancestors,
    Children,
    /// The node and all below it, breadth first.
    Descendants,
    Index(f64),
    /// `name`, `name#2`, `@name` or `@*`
    Named(Str, Option<f64>),
    Call(Box<Call>),
}

/// A use of a function or an operator. Both get their operands unevaluated.
pub struct Call {
    pub form: Form,
    pub name: Str,
    pub operands: Vec<Expr>,
    pub body: Body,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Function,
    Prefix,
    Infix,
}

pub type Builtin = fn(Operands) -> Result<Nodes>;

pub enum Body {
    Builtin(Builtin),
    Script(Box<dyn Fn(Scope) -> Result<Nodes>>),
    /// A name that the dialect does not define. It selects nothing.
    Unknown,
}

impl From<Option<Builtin>> for Body {
    fn from(builtin: Option<Builtin>) -> Self {
        builtin.map_or(Body::Unknown, Body::Builtin)
    }
}
