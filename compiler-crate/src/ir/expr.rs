//! Expressions. A statement is an expression whose value is null.

use super::{Class, ExprId, FunctionId, ModuleId, Op, Slot, VarId};
use crate::bundled;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Expr {
    /// It is unique in the program, once the phase that made this expression has ended.
    pub id: ExprId,
    pub kind: Kind,
    /// What a warning underlines. An exception from here is reported at the line that it starts on.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Literal(Literal),
    Var(VarId),
    /// The argument at a position, or else a default.
    Given(usize, Box<Expr>),
    /// A function, class or constant of the runtime or of a bundled module.
    External(External),
    Op(Op, Vec<Expr>),
    Array(Vec<Expr>),
    Map(MapKind, Vec<(Expr, Expr)>),
    Closure(FunctionId),
    Class(Box<Class>),
    /// An instance of a class whose fields are known, with values for some of them.
    Instantiate(Box<Expr>, Vec<(Slot, Expr)>),
    Call(Box<Callee>, Vec<Arg>),

    Let(VarId, Box<Expr>),
    Assign(VarId, Box<Expr>),
    /// Changes what a place holds, or part of it.
    Edit(Box<Place>, Op, Vec<Expr>),

    Block(Block),
    /// The conditions are Booleans. Without a branch to take, the value is null.
    If(Vec<(Expr, Block)>, Option<Block>),
    /// Of Booleans, evaluating the second only if it matters.
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    While(Label, Box<Expr>, Block),
    For(Label, VarId, Box<Expr>, Block),
    /// A block that [`Jump::Break`] can leave.
    Labelled(Label, Block),
    Jump(Jump),
    Return(Box<Expr>),
    /// Evaluates an operation that always throws.
    Throw(Op, Vec<Expr>),
    Try(Block, Vec<Catch>),

    /// Runs a module's top level, unless it has run.
    Load(ModuleId),
    /// Makes the special properties set from here on last until the end of the block.
    EnterScope,
    Note(Note),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Null,
    Bool(bool),
    Num(f64),
    Int(i64),
    Str(String),
    Bytes(Vec<u8>),
    Regexp {
        pattern: String,
        flags: String,
    },
    /// What a function or class uses of its thread if it is compiled, and otherwise null.
    Needs {
        /// The variables that it names.
        variables: Vec<VarId>,
        /// The modules that it imports.
        modules: Vec<ModuleId>,
    },

    // The rest are not values. They are fixed operands of particular operations.
    /// Text for a message or a flag.
    Word(String),
    Count(usize),
    /// The name of a method.
    Name(String),
    Type(Type),
    Slot(Slot),
    /// The arguments of a function whose parameters are open.
    Arguments,
    /// An [`External`] itself, rather than its value.
    Definition(External),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum External {
    /// One of the runtime's own.
    Builtin(&'static str),
    Bundled {
        module: &'static str,
        name: &'static str,
    },
    /// From a module of the program's library.
    Library {
        module: &'static str,
        name: &'static str,
    },
}

impl External {
    /// Whether it is one of the runtime's own classes of exception.
    pub fn is_exception(&self) -> bool {
        matches!(self, External::Builtin(name) if name.ends_with("EXCEPTION"))
    }

    /// What it is, if it is from a bundled module.
    pub fn item(&self) -> Option<(&'static bundled::Module, bundled::Item)> {
        let &External::Bundled { module, name } = self else { return None };
        bundled::item(module, name)
    }
}

/// What an annotation or a `catch` asks of a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// By its name among the runtime's `Type`s.
    Builtin(&'static str),
    /// A class or trait, by name.
    Named(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapKind {
    Dict,
    PairList,
}

#[derive(Clone, Debug)]
pub enum Callee {
    Value(Expr),
    Method(Expr, String),
    /// A receiver, and the name or value of its method.
    Dynamic(Expr, Expr),
    /// The method that the one called `name` in the class `owner` overrides.
    Super {
        receiver: Expr,
        owner: Expr,
        name: String,
    },
}

#[derive(Clone, Debug)]
pub enum Arg {
    Positional(Expr),
    Named(Expr, Expr),
    Spread(Expr),
}

/// Where a value is held, so that changing part of a string can store the new string.
#[derive(Clone, Debug)]
pub enum Place {
    Var(VarId),
    Field(Expr, Slot),
    /// A container, and a Number.
    Element(Expr, Expr),
    /// A container, and a String.
    Entry(Expr, Expr),
    /// Nowhere that can be assigned.
    Fixed(Expr),
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub statements: Vec<Expr>,
    /// Without one, the block's value is null.
    pub value: Option<Box<Expr>>,
    /// Whether the script has this block too, rather than the compiler having made it up.
    pub is_lexical: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Break(Label),
    Continue(Label),
}

#[derive(Clone, Debug)]
pub struct Catch {
    /// Without one, it catches everything.
    pub ty: Option<Type>,
    pub variable: VarId,
    pub body: Block,
}

/// Layout of the source that the generated code repeats.
#[derive(Clone, Debug)]
pub enum Note {
    BlankLine,
    Comment(String),
    /// A comment on the same line as the statement before it.
    TrailingComment(String),
}

impl Expr {
    pub const NULL: Expr = Kind::Literal(Literal::Null).at(Span::NONE);

    pub fn op(op: Op, span: Span, operands: impl Into<Vec<Expr>>) -> Expr {
        Kind::Op(op, operands.into()).at(span)
    }

    pub fn text(text: impl Into<String>) -> Expr {
        Literal::Str(text.into()).into()
    }

    pub fn word(word: impl Into<String>) -> Expr {
        Literal::Word(word.into()).into()
    }

    pub fn call(callee: Callee, span: Span, args: impl IntoIterator<Item = Expr>) -> Expr {
        Kind::Call(Box::new(callee), args.into_iter().map(Arg::Positional).collect()).at(span)
    }

    /// `if condition { then } else { otherwise }`
    pub fn choice(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        match otherwise.kind {
            Kind::If(mut branches, last) => {
                branches.insert(0, (condition, then.into()));
                Kind::If(branches, last).into()
            }
            _ => Kind::If(vec![(condition, then.into())], Some(otherwise.into())).into(),
        }
    }

    /// `if condition { statement }`
    pub fn when(condition: Expr, statement: Expr) -> Expr {
        Kind::If(vec![(condition, Block::of([statement]))], None).into()
    }

    /// Runs `statements`, and then gives `value`.
    pub fn after(statements: Vec<Expr>, value: Expr) -> Expr {
        if statements.is_empty() {
            return value;
        }
        Kind::Block(Block { statements, ..value.into() }).into()
    }

    pub fn sequence(mut statements: Vec<Expr>) -> Expr {
        if statements.len() == 1 {
            statements.remove(0)
        } else {
            Kind::Block(Block::of(statements)).into()
        }
    }

    /// Its span, if it has one and is code. That of a literal is only for warnings.
    pub fn code_span(&self) -> Option<Span> {
        Some(self.span).filter(|&span| span != Span::NONE && !matches!(self.kind, Kind::Literal(_)))
    }

    /// The first span of code in here, as not every expression has one of its own.
    pub fn first_span(&self) -> Option<Span> {
        self.code_span().or_else(|| self.children().find_map(Expr::first_span))
    }

    /// The text, if it is a String literal.
    pub fn as_text(&self) -> Option<&str> {
        if let Kind::Literal(Literal::Str(text)) = &self.kind { Some(text) } else { None }
    }

    pub fn is_note(&self) -> bool {
        matches!(self.kind, Kind::Note(_))
    }

    /// Whether its form shows that it never completes normally.
    pub fn diverges(&self) -> bool {
        match &self.kind {
            Kind::Jump(_) | Kind::Return(_) | Kind::Throw(..) => true,
            Kind::Block(block) => block.diverges(),
            Kind::If(branches, Some(otherwise)) => {
                otherwise.diverges() && branches.iter().all(|(_, body)| body.diverges())
            }
            Kind::Try(body, catches) => {
                body.diverges() && catches.iter().all(|catch| catch.body.diverges())
            }
            _ => false,
        }
    }
}

pub fn not(condition: Expr) -> Expr {
    Expr::op(Op::Not, condition.span, [condition])
}

/// The position of the last statement that is not a note.
pub fn last_statement(statements: &[Expr]) -> Option<usize> {
    statements.iter().rposition(|statement| !statement.is_note())
}

impl Kind {
    pub const fn at(self, span: Span) -> Expr {
        Expr { id: ExprId::UNNUMBERED, kind: self, span }
    }
}

/// For what cannot throw, and so needs no span.
impl From<Kind> for Expr {
    fn from(kind: Kind) -> Expr {
        kind.at(Span::NONE)
    }
}

impl From<Literal> for Expr {
    fn from(literal: Literal) -> Expr {
        Kind::Literal(literal).into()
    }
}

impl From<VarId> for Expr {
    fn from(variable: VarId) -> Expr {
        Kind::Var(variable).into()
    }
}

impl Block {
    pub fn of(statements: impl Into<Vec<Expr>>) -> Block {
        Block { statements: statements.into(), ..Block::default() }
    }

    pub fn diverges(&self) -> bool {
        self.statements.iter().chain(self.value.as_deref()).any(Expr::diverges)
    }
}

/// A block that gives `value`.
impl From<Expr> for Block {
    fn from(value: Expr) -> Block {
        Block { value: Some(Box::new(value)), ..Block::default() }
    }
}
