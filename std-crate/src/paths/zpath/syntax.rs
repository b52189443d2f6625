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

pub struct Step {
    pub axis: Axis,
    pub filters: Vec<Expr>,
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
