//! Expressions.

use super::{AssignOp, BinaryOp, Block, Declaration, Function, Name, Operator, Step, UnaryOp};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    /// Includes any grouping brackets around the expression.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Null,
    Bool(bool),
    /// Never negative: `-1` is an operator and its operand.
    Number(f64),
    /// Also a bare word used as a key: `d{word}`, `{ word: 1 }`, `f( word: 1 )`.
    String(String),
    Bytes(Vec<u8>),
    Template(Vec<TemplatePart>),
    /// The pattern's text keeps its backslashes, `\/` included. The flags are any ASCII letters.
    Regexp {
        pattern: Vec<TemplatePart>,
        flags: String,
    },
    /// An item whose outermost operator is [`BinaryOp::Range`] stands for all of its numbers.
    List(ListKind, Vec<Expr>),
    Map(MapKind, Vec<Entry>),
    /// Any name, including `self`, `__file__` and [`TOPIC`](super::TOPIC).
    Variable(Name),

    Unary {
        op: Operator<UnaryOp>,
        operand: Box<Expr>,
    },
    Binary {
        left: Box<Expr>,
        op: Operator<BinaryOp>,
        right: Box<Expr>,
    },
    Ternary {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// `input ▷ body` or `body ◁ input`: the body sees the input as `^^`.
    Chain {
        input: Box<Expr>,
        op_span: Span,
        body: Box<Expr>,
    },
    Assign {
        target: Box<Expr>,
        op: Operator<AssignOp>,
        value: Box<Expr>,
    },
    /// `++` or `--`, before or after its target.
    Step {
        op: Operator<Step>,
        postfix: bool,
        target: Box<Expr>,
    },
    /// `\target`.
    Reference(Box<Expr>),

    /// A method call is a call whose callee is a [`Member`](Self::Member).
    Call {
        callee: Box<Expr>,
        args: Vec<Argument>,
    },
    /// `object.name`.
    Member {
        object: Box<Expr>,
        name: Name,
    },
    /// `object.(method)(args)`.
    DynamicCall {
        object: Box<Expr>,
        method: Box<Expr>,
        args: Vec<Argument>,
    },
    /// `super(args)`.
    Super(Vec<Argument>),
    /// `new class with traits (args)`.
    New {
        class: Box<Expr>,
        traits: Vec<Name>,
        args: Vec<Argument>,
    },
    /// `object[index]`.
    Index {
        object: Box<Expr>,
        index: Box<Expr>,
    },
    /// `object[start:length]`.
    Slice {
        object: Box<Expr>,
        start: Option<Box<Expr>>,
        length: Option<Box<Expr>>,
    },
    /// `object{key}`.
    Key {
        object: Box<Expr>,
        key: Box<Expr>,
    },

    Function(Box<Function>),
    Declare(Box<Declaration>),
    Do(Box<Block>),
    Await(Box<Block>),
    Spawn(Box<Block>),
    Try {
        body: Box<Block>,
        catches: Vec<Catch>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum TemplatePart {
    Text(String),
    Expr(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListKind {
    Array,
    Set,
    Bag,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapKind {
    Dict,
    PairList,
}

/// `key: value`.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub key: Expr,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Positional(Expr),
    Named(Entry),
    /// `...collection`.
    Spread(Expr),
}

/// `catch ( Type name ) { … }`. A lone word in the brackets is the name.
#[derive(Clone, Debug, PartialEq)]
pub struct Catch {
    pub ty: Option<Name>,
    /// `None` when the clause names nothing, and the body knows the exception as `e`.
    pub name: Option<Name>,
    pub body: Block,
    pub span: Span,
}
