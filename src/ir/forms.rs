//! Static types, and the ways in which Rust can spell an operation.

use super::{Expr, Kind, Literal};

/// A list of [`Form`]s, each written `(Params) -> Result throws = Spelling`.
macro_rules! forms {
    ($(($($param:ident),*) -> $result:ident $($throws:ident)? = $spelling:expr),+) => {
        &[$($crate::ir::Form {
            params: &[$($crate::ir::Param::$param),*],
            result: $crate::ir::Ty::$result,
            throws: $crate::ir::forms!(@ $($throws)?),
            spelling: $spelling,
        }),+]
    };
    (@ throws) => { true };
    (@) => { false };
}
pub(crate) use forms;

/// What is known of an expression's value before the program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ty {
    /// No value has been found to arrive here.
    Never,
    Null,
    Bool,
    Num,
    /// An `i64`. ZuzuScript has none.
    Int,
    Str,
    Any,
}

impl Ty {
    /// The narrowest type that holds the values of both.
    pub fn join(self, other: Ty) -> Ty {
        match (self, other) {
            (Ty::Never, either) | (either, Ty::Never) => either,
            _ if self == other => self,
            _ => Ty::Any,
        }
    }

    /// Whether Rust copies it, rather than borrowing or cloning it.
    pub fn is_copy(self) -> bool {
        matches!(self, Ty::Bool | Ty::Num | Ty::Int)
    }
}

/// One way to carry out an operation.
#[derive(Debug, PartialEq, Eq)]
pub struct Form {
    pub params: &'static [Param],
    pub result: Ty,
    pub throws: bool,
    pub spelling: Spelling,
}

/// Which operands a form accepts, and how it takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Param {
    Bool,
    Num,
    Int,
    /// A `Num` or an `Int`.
    Numeric,
    /// A String, borrowed.
    Str,
    /// A String, owned.
    OwnStr,
    /// A String, as the operand of a Rust comparison.
    StrPlace,
    /// A String, Number or Boolean, in whichever way `Str + _` takes it.
    Scalar,
    /// A String, Number or Boolean, as a borrowed value.
    ScalarRef,
    /// Anything, unboxed if it is a Number or a Boolean.
    Operand,
    /// Anything, as a borrowed value.
    Ref,
    /// Anything, as an owned value.
    Own,
    /// A String literal, as a key that remembers where it was found.
    Key,
    /// One of the literals that are not values.
    Fixed,
    /// All the operands that are left, as a slice of borrowed values.
    Rest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// The first operand, as it is.
    Same,
    Prefix(&'static str),
    Infix(&'static str),
    /// A path from the runtime's prelude.
    Call(&'static str),
    /// A method of the first operand.
    Method(&'static str),
    /// A method of the field that the first two operands name.
    OfField(&'static str),
}

impl Param {
    fn accepts(self, operand: &Expr) -> bool {
        let ty = operand.ty;
        match self {
            Param::Key => matches!(operand.kind, Kind::Literal(Literal::Str(_))),
            Param::Bool => ty == Ty::Bool,
            Param::Num => ty == Ty::Num,
            Param::Int => ty == Ty::Int,
            Param::Numeric => matches!(ty, Ty::Num | Ty::Int),
            Param::Str | Param::OwnStr | Param::StrPlace => ty == Ty::Str,
            Param::Scalar | Param::ScalarRef => matches!(ty, Ty::Bool | Ty::Num | Ty::Str),
            Param::Operand | Param::Ref | Param::Own | Param::Fixed | Param::Rest => true,
        }
    }
}

impl Form {
    pub fn accepts(&self, operands: &[Expr]) -> bool {
        self.params.iter().zip(operands).all(|(param, operand)| param.accepts(operand))
    }
}
