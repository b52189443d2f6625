//! The syntax tree: what a script says, with how it was spelt forgotten.
//!
//! Literals are decoded, the spellings of an operator are one variant, and grouping brackets
//! leave no node. Forms that differ only in word order share a node: `x if c` is an [`If`],
//! `x for xs` is a [`For`], and `unless c` is `if not c`. Nothing here knows what a name refers
//! to, or whether an expression can be assigned to.

mod expr;
mod operator;

pub use expr::*;
pub use operator::*;

use crate::source::Span;

/// The name of the value that a chain, a `switch`, a leading-arrow lambda or a loop without a
/// variable passes along. The tree treats it as any other [`Name`].
pub const TOPIC: &str = "^^";

/// A whole script or module.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// The comments around a statement or member, kept so that the generated Rust can repeat them.
///
/// Each string is one line as it would stand after `//`, so most begin with a space.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comments {
    /// Whether a blank line parts this item, with its leading comments, from the one before.
    pub blank_line_before: bool,
    /// The comments above the item, then those in the middle of it that no inner item claims.
    pub leading: Vec<String>,
    /// The comment that follows the item on its last line.
    pub trailing: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub statements: Vec<Stmt>,
    /// The comment lines after the last statement.
    pub end_comments: Vec<String>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub comments: Comments,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// An expression run for its effect. A `try` statement is one of these.
    Expr(Expr),
    Block(Block),
    Declare(Declaration),
    Unpack(Unpack),
    Function(NamedFunction),
    Class(Class),
    Import(Import),
    If(If),
    While(While),
    For(For),
    Switch(Switch),
    Return(Option<Expr>),
    Next,
    Last,
    /// Falls through to the next case of a `switch`.
    Continue,
    Throw(Expr),
    Die(Expr),
    /// A keyword and its comma-separated operands, of which there may be none.
    Command(Command, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Say,
    Print,
    Warn,
    Debug,
    Assert,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mutability {
    Let,
    Const,
}

/// `let Type name := value but weak`, as a statement, an expression, a field or one part of an
/// [`Unpack`].
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub mutability: Mutability,
    pub ty: Option<Name>,
    pub name: Name,
    pub value: Option<Expr>,
    pub weak: bool,
    pub span: Span,
}

/// `let { a, key: Type b := default } := source`.
///
/// Arrays are unpacked with the same syntax, by position, so only the source's value tells which
/// is meant.
#[derive(Clone, Debug, PartialEq)]
pub struct Unpack {
    pub bindings: Vec<UnpackBinding>,
    pub source: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct UnpackBinding {
    /// The variable's own name, as a string, when no key is written.
    pub key: Expr,
    /// Its `value` is the default, for when the source lacks the key.
    pub declaration: Declaration,
}

/// A function declaration or a method.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedFunction {
    pub name: Name,
    /// `None` in a predeclaration, `function name;`.
    pub function: Option<Function>,
}

/// The parameters and body of a function, method or lambda.
///
/// A lambda's body is a block of one `return`. `-> body` has one optional parameter, [`TOPIC`].
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub is_async: bool,
    pub params: Vec<Param>,
    pub return_type: Option<Name>,
    pub body: Block,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Param {
    /// Whether `...` stands directly before it. In `... Array rest, PairList named` only the
    /// first is marked: the second collects named arguments by virtue of its type.
    pub variadic: bool,
    pub ty: Option<Name>,
    pub name: Name,
    /// Whether `?` follows the name.
    pub optional: bool,
    pub default: Option<Expr>,
    pub span: Span,
}

/// A class or a trait. The grammar gives a trait no base, traits, fields or static methods.
#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    pub kind: ClassKind,
    pub name: Name,
    pub base: Option<Name>,
    pub traits: Vec<Name>,
    pub members: Vec<Member>,
    /// The comment lines after the last member.
    pub end_comments: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Trait,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub kind: MemberKind,
    pub comments: Comments,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum MemberKind {
    Field {
        declaration: Declaration,
        /// The words after `with`, unchecked: `get`, `set`, `clear` and `has` mean something.
        accessors: Vec<Name>,
    },
    Method {
        is_static: bool,
        method: NamedFunction,
    },
    Class(Class),
}

/// `from module try import names if condition`.
#[derive(Clone, Debug, PartialEq)]
pub struct Import {
    /// The whole path, such as `std/string`.
    pub module: Name,
    /// Whether `try` makes a missing module bind null instead of failing.
    pub optional: bool,
    pub names: ImportNames,
    pub condition: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ImportNames {
    /// `*`, and where it stands.
    All(Span),
    Listed(Vec<ImportName>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct ImportName {
    pub name: Name,
    pub alias: Option<Name>,
}

/// An `if` and its `else if`s, kept flat so that a long chain needs no deep recursion.
#[derive(Clone, Debug, PartialEq)]
pub struct If {
    pub branches: Vec<Branch>,
    pub otherwise: Option<Block>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    pub condition: Expr,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub struct While {
    pub condition: Expr,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub struct For {
    /// `None` in `for ( x in xs )`, which has no `let` or `const`.
    pub mutability: Option<Mutability>,
    /// A constant [`TOPIC`] in a loop that names no variable.
    pub variable: Name,
    pub iterable: Expr,
    pub body: Block,
    /// Runs when there was nothing to iterate over.
    pub otherwise: Option<Block>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Switch {
    pub subject: Expr,
    /// The operator in `switch ( subject : eq )`.
    pub comparator: Option<Operator<BinaryOp>>,
    pub cases: Vec<Case>,
    /// Kept apart because it comes last in effect, wherever it is written.
    pub default: Option<Block>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub tests: Vec<CaseTest>,
    pub body: Block,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CaseTest {
    /// The operator in `case ~ /x/`, which overrides that of the `switch`.
    pub comparator: Option<Operator<BinaryOp>>,
    pub value: Expr,
}
