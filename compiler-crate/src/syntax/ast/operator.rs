//! Operators, by meaning. Their spellings and precedence are the grammar's business.

use crate::source::Span;

/// An operator and where it stands, so that a message can point at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator<T> {
    pub kind: T,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Negate,
    Not,
    BitNot,
    Sqrt,
    Floor,
    Ceil,
    Round,
    Int,
    Abs,
    Upper,
    Lower,
    Length,
    /// `#`
    Count,
    TypeOf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Increment,
    Decrement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Power,
    Multiply,
    Divide,
    Modulo,
    Add,
    Subtract,
    Concat,
    Union,
    Intersection,
    Difference,
    /// `...`
    Range,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    /// `=`, `<`, `<=>` and the like.
    CompareNumbers(Comparison),
    /// `eq`, `lt`, `cmp` and the like.
    CompareStrings(Comparison),
    /// `eqi`, `lti`, `cmpi` and the like.
    CompareCaseless(Comparison),
    Divides,
    NotDivides,
    In,
    NotIn,
    Subset,
    Superset,
    /// `⊂⊃`
    Equivalent,
    InstanceOf,
    Does,
    /// `object can name` has a [`Variable`](super::ExprKind::Variable) on its right.
    Can,
    /// `~`
    Match,
    /// `@`
    PathFirst,
    /// `@?`
    PathExists,
    /// `@@`
    PathAll,
    /// The `->` of `s ~= /re/ -> text`. It parses anywhere, and means something only there.
    ReplaceWith,
    /// `≡`
    Same,
    /// `≢`
    NotSame,
    Default,
    /// Gives a Boolean: `and`.
    Logic(Connective),
    /// Gives one of its operands where it can: `and?`.
    ValueLogic(Connective),
    /// `?:`
    Coalesce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// Gives -1, 0 or 1.
    ThreeWay,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Nand,
    ButNot,
    Xor,
    Nor,
    Xnor,
    OnlyIf,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssignOp {
    /// `:=`
    Set,
    /// `:=` with `but weak` after the value.
    SetWeak,
    /// `+=` and the like, and `?:=`.
    Compound(BinaryOp),
    /// `~=`
    Replace,
}
