//! The ways in which Rust can spell an operation.

use super::Repr;

/// A list of [`Form`]s, each written `(Operands) -> Result throws = Spelling`. An operand that is
/// [`Operand::Fixed`] may be written as the sort of literal that it is. The result `Item` is an
/// item of the first operand or null, `Numbers` is an Array of those, and `MaybeStr` a String or null.
macro_rules! forms {
    ($(($($operand:ident),*) -> $result:ident $($throws:ident)? = $how:ident $(($($what:tt)*))?),+) => {
        &[$($crate::operations::Form {
            operands: &[$($crate::operations::forms!(@operand $operand)),*],
            result: $crate::operations::forms!(@result $result),
            gives_item: $crate::operations::forms!(@is_item $result),
            throws: $crate::operations::forms!(@ $($throws)?),
            spelling: $crate::operations::Spelling::$how $((concat!($(stringify!($what)),*)))?,
        }),+]
    };
    (@ throws) => { true };
    (@) => { false };
    (@is_item Item) => { true };
    (@is_item $other:ident) => { false };
    (@result Item) => { $crate::operations::Repr::Any };
    (@result Numbers) => { $crate::operations::Repr::Array(&$crate::operations::Repr::Num) };
    (@result MaybeStr) => { $crate::operations::Repr::Nullable(&$crate::operations::Repr::Str) };
    (@result $other:ident) => { $crate::operations::Repr::$other };
    (@operand Word) => { $crate::operations::Operand::Fixed };
    (@operand StaticWord) => { $crate::operations::Operand::Fixed };
    (@operand Position) => { $crate::operations::Operand::Fixed };
    (@operand Name) => { $crate::operations::Operand::Fixed };
    (@operand Type) => { $crate::operations::Operand::Fixed };
    (@operand Arguments) => { $crate::operations::Operand::Fixed };
    (@operand Definition) => { $crate::operations::Operand::Fixed };
    (@operand $other:ident) => { $crate::operations::Operand::$other };
}
pub(crate) use forms;

/// One way to carry out an operation.
#[derive(Debug, PartialEq, Eq)]
pub struct Form {
    pub operands: &'static [Operand],
    pub result: Repr,
    /// Whether that result is an item of the first operand, or null, and has that type in Rust.
    pub gives_item: bool,
    pub throws: bool,
    pub spelling: Spelling,
}

/// Which operands a form accepts, and how it takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Bool,
    Num,
    /// A Number, a Boolean or null, coerced to a Number.
    Coerced,
    /// A whole Number that is an `i64` already, or is a literal.
    Whole,
    /// Whatever coerces to a whole Number, as an `i64`.
    Integral,
    /// The same, if it is not negative.
    Natural,
    /// The same as `Coerced`, as an `i64` if it is one already.
    Index,
    /// A Number, as an `i64` if it is one already.
    Count,
    Int,
    /// A `Num` or an `Int`.
    Numeric,
    /// A String, borrowed.
    Str,
    /// A String, owned.
    OwnStr,
    /// A String, as the operand of a Rust comparison.
    StrPlace,
    /// A String literal, as a `&str`.
    Text,
    /// A String literal, as a key that remembers where it was found.
    Key,
    /// A String, a Number, a Boolean or null, in whichever way `Str + _` takes it.
    Scalar,
    /// The same, as a borrowed value.
    ScalarRef,
    /// Anything that shows without running a method, in whichever way `Str + _` takes it.
    Shown,
    /// Anything that converts without running a method, as a borrowed value.
    Plain,
    /// An Array, borrowed.
    Array,
    /// The same or null, if its items have a type.
    MaybeArray,
    /// A Dict, borrowed.
    Dict,
    /// What becomes an item of the first operand, as an owned value of that type.
    Item,
    /// Anything, unboxed if it is a Number or a Boolean.
    Operand,
    /// Anything, as a borrowed value.
    Ref,
    /// Anything, as an owned value.
    Own,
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
    /// The same, where the result is borrowed from that operand.
    Lending(&'static str),
    /// The same, where the result only stands for a read, which the next operation makes.
    Peeking(&'static str),
}
