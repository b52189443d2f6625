//! Typed expressions. A statement is an expression whose value is dropped.

use crate::bundled::{self, Gives, LibraryClass, Takes};
use crate::ir::{
    ClassId, External, FunctionId, Jump, Label, Literal, MapKind, ModuleId, Note, RecordId, Slot,
    Type, VarId,
};
use crate::operations::{Form, Repr, Spelling};

/// A template, or a dynamic call, can take this many operands without boxing them.
pub const MAX_OPERANDS: usize = 8;

/// An Array with more items than this is made from a slice, if they are all literals of one type.
const MAX_SPELT_OUT_ITEMS: usize = 8;

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    pub repr: Repr,
    /// The [mark](crate::ir::Marks) that an exception from here gets, or 0 to leave that to the caller.
    pub line: u32,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// A Number is spelt as its `repr` says.
    Literal(Literal),
    Var(VarId),
    /// Evaluates the operands in order, and then does something with them.
    Apply(Operation, Vec<Expr>),

    Let(VarId, Box<Expr>),
    Assign(VarId, Box<Expr>),
    Block(Block),
    If(Vec<(Expr, Block)>, Option<Block>),
    /// Of a String, or of a class's id.
    Match(Box<Expr>, Vec<(Vec<Pattern>, Block)>, Block),
    While(Label, Box<Expr>, Block),
    /// Over a Rust iterator, whose `repr` is that of its items.
    For(Label, VarId, Box<Expr>, Block),
    Labelled(Label, Block),
    Jump(Jump),
    Return(Option<Box<Expr>>),
    /// Evaluates an operation that always throws.
    Throw(Box<Expr>),
    Try(Block, Vec<Catch>),
    Note(Note),
}

#[derive(Clone, Debug)]
pub enum Operation {
    Form(&'static Form),
    /// The same, as the check of a parameter that is declared at this place.
    Check(&'static Form, ModuleId, u32),
    /// Boxes or unboxes its operand, whose value is proven to suit both types.
    Convert,
    /// Its operand, a local that is not read again, as a value to keep.
    Move,
    /// Its operand, which is lent from where it stands and released as its `Step` ends.
    Hold,
    /// Its operand, which is an operation that has such operands.
    Step,
    /// These evaluate their second operand only if it matters.
    And,
    Or,
    /// An optional parameter's argument, or else its operand.
    Default(VarId),

    Array,
    /// Of keys and values by turns.
    Map(MapKind),
    /// A large literal as data. The operands fill its holes.
    Table(Vec<Row>),
    /// Text with a `{}` for each operand, and whether showing one may run a method.
    Template(String, bool),
    /// The iterator of an Array's items.
    Items,

    /// A call of a Rust function: with its receiver, its closure and one operand for each parameter.
    Call(FunctionId),
    /// A call of the library: with any receiver, one operand for each parameter, the remaining
    /// arguments, and then the key and the value of each named one.
    Library(LibraryCall),
    /// Stands for the argument of an optional parameter that is left out.
    Omitted,
    /// The `Args` for a function that takes them.
    Args,
    /// A dynamic call. Without a list, all the arguments are positional.
    Send(Target, Option<Vec<Argument>>),

    External(External),
    /// A function as a value, with its captures.
    Closure(FunctionId),
    /// A shared variable's cell.
    Cell(VarId),
    /// A function as a Rust closure. Any operand is moved into it, as the function's `closure`.
    Lambda(FunctionId),

    /// Builds a class from its parent, its traits, its nested classes, and a `Closure` for each
    /// function that has captures.
    Class(ClassId),
    /// An instance of its operand with only constant defaults.
    Blank,
    /// Lets the runtime make an instance of its first operand, with the others in these slots.
    Instantiate(Vec<Slot>),
    /// Makes a record of its values.
    Record(RecordId),
    Get(Part),
    Set(Part),
    /// Changes part of what a place holds. The place's own operands come first.
    Edit(Place, &'static Form),

    Load(ModuleId),
    EnterScope,
}

#[derive(Clone, Copy, Debug)]
pub struct LibraryCall {
    pub function: &'static bundled::Function,
    /// The class that a static method is called on.
    pub class: Option<LibraryClass>,
    /// How many arguments are named.
    pub named: usize,
    /// Whether the remaining arguments are the items of one Array.
    pub is_spread: bool,
}

/// What an object or a record holds at a known position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Slot(Slot),
    Entry(RecordId, usize),
}

#[derive(Clone, Debug)]
pub enum Target {
    /// The first operand.
    Value,
    Definition(External),
    /// The constructor of a class of the library.
    New(LibraryClass),
    Method(String),
    /// The method that the second operand names.
    Named,
    /// The method that this one of the second operand overrides.
    Super(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Positional,
    /// It has two operands.
    Named,
    Spread,
}

#[derive(Clone, Copy, Debug)]
pub enum Place {
    Var(VarId),
    /// Of one operand.
    Field(Slot),
    /// Of a container and an index.
    Element,
    /// Of a container and a key.
    Entry,
    /// One operand, which is nowhere that can be assigned.
    Fixed,
}

#[derive(Clone, Debug)]
pub enum Row {
    Literal(Literal),
    /// Its items follow it.
    Array(usize),
    /// Its keys and values follow it.
    Map(MapKind, usize),
    Hole,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Text(String),
    Class(ClassId),
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub statements: Vec<Expr>,
    pub value: Option<Box<Expr>>,
}

#[derive(Clone, Debug)]
pub struct Catch {
    pub ty: Option<Type>,
    pub variable: VarId,
    pub body: Block,
}

impl Kind {
    pub fn of(self, repr: Repr) -> Expr {
        Expr { kind: self, repr, line: 0 }
    }

    pub fn statement(self) -> Expr {
        self.of(Repr::Null)
    }
}

impl LibraryCall {
    /// Whether it is a built-in method that runs no other code, and so cannot throw.
    pub fn is_primitive(self) -> bool {
        self.function.class.is_some_and(|class| !class.is_object())
            && !self.function.signature().throws
    }

    /// Whether it is a built-in method that is generic over the items of its receiver.
    pub fn is_typed(self) -> bool {
        self.function.marks.has("typed")
    }

    /// Whether it takes what it may call.
    pub fn may_call_back(self) -> bool {
        let params = &self.function.signature().params;
        params.iter().any(|param| matches!(param.takes, Takes::Callback(..) | Takes::Value(..)))
    }

    /// Whether it gives its receiver, as a reference.
    pub fn lends(self) -> bool {
        self.function.signature().result == Gives::Receiver
    }

    /// For each operand, whether it is put into the receiver without fail.
    pub fn stores(self) -> impl Iterator<Item = bool> {
        let stores = move |param: &bundled::Param| {
            self.is_primitive() && param.is_owned && matches!(param.takes, Takes::Item)
        };
        [false].into_iter().chain(self.function.signature().params.iter().map(stores))
    }
}

/// The type that a function of the library is written with, where there is a `Repr` for it.
pub fn declared_repr(gives: &Gives) -> Option<Repr> {
    match gives {
        Gives::Bool => Some(Repr::Bool),
        Gives::Num => Some(Repr::Num),
        Gives::Str => Some(Repr::Str),
        Gives::Any | Gives::Item | Gives::Fallback | Gives::Mapped | Gives::Others => {
            Some(Repr::Any)
        }
        Gives::Either(_) => Some(Repr::Any),
        Gives::Instance(class, held) => {
            let held = declared_repr(held)?;
            Some(Repr::of_class(*class).with_item(held)).filter(|repr| repr.item() == held)
        }
        _ => None,
    }
}

impl Operation {
    pub fn on(self, operands: impl Into<Vec<Expr>>, repr: Repr, line: u32) -> Expr {
        Expr { kind: Kind::Apply(self, operands.into()), repr, line }
    }
}

impl Expr {
    pub const NULL: Expr = Expr { kind: Kind::Literal(Literal::Null), repr: Repr::Any, line: 0 };

    pub fn form(form: &'static Form, operands: impl Into<Vec<Expr>>, line: u32) -> Expr {
        Operation::Form(form).on(operands, form.result, line)
    }

    /// A literal that is not a value.
    pub fn fixed(literal: Literal) -> Expr {
        Kind::Literal(literal).of(Repr::Any)
    }

    /// As the one operand of an operation that gives its value.
    pub fn inside(self, operation: Operation) -> Expr {
        let repr = self.repr;
        operation.on([self], repr, 0)
    }

    /// Runs `statements`, and then gives `value`.
    pub fn after(statements: Vec<Expr>, value: Expr) -> Expr {
        if statements.is_empty() {
            return value;
        }
        let repr = value.repr;
        Kind::Block(Block::ending_with(statements, value)).of(repr)
    }

    /// How it is spelt and its operands, if it is an operation from a table.
    pub fn as_form(&self) -> Option<(Spelling, &[Expr])> {
        match &self.kind {
            Kind::Apply(Operation::Form(form), operands) => Some((form.spelling, operands)),
            _ => None,
        }
    }

    /// Itself, before any boxing or unboxing.
    pub fn unconverted(&self) -> &Expr {
        match &self.kind {
            Kind::Apply(Operation::Convert, operands) => operands[0].unconverted(),
            _ => self,
        }
    }

    pub fn is_note(&self) -> bool {
        matches!(self.kind, Kind::Note(_))
    }

    /// Whether its form shows that it never completes normally.
    pub fn diverges(&self) -> bool {
        match &self.kind {
            Kind::Jump(_) | Kind::Return(_) | Kind::Throw(_) => true,
            Kind::Block(_) | Kind::If(_, Some(_)) | Kind::Match(..) | Kind::Try(..) => {
                self.blocks().into_iter().all(Block::diverges)
            }
            _ => false,
        }
    }

    /// Whether evaluating it can neither throw nor change anything.
    pub fn is_inert(&self) -> bool {
        use Operation::*;
        match &self.kind {
            Kind::Literal(_) | Kind::Var(_) => true,
            Kind::Apply(operation, operands) => {
                let is_pure = match operation {
                    Form(form) if matches!(form.spelling, Spelling::Peeking(_)) => true,
                    Form(form) => !form.throws && self.repr.is_copy(),
                    Library(call) => {
                        call.is_primitive()
                            && self.repr.is_copy()
                            && !call.function.marks.has("removes")
                    }
                    _ => {
                        matches!(
                            operation,
                            Convert
                                | Hold
                                | Step
                                | And
                                | Or
                                | Get(_)
                                | Array
                                | Map(_)
                                | Record(_)
                                | Cell(_)
                                | Lambda(_)
                        )
                    }
                };
                is_pure && operands.iter().all(Expr::is_inert)
            }
            _ => false,
        }
    }
}

/// Whether the items of an Array are many literals of one type, which go in a slice.
pub fn are_tabled(items: &[Expr]) -> bool {
    let is_constant = |item: &Expr| {
        matches!(item.kind, Kind::Literal(Literal::Num(_) | Literal::Str(_)))
            && item.repr == items[0].repr
    };
    items.len() > MAX_SPELT_OUT_ITEMS && items.iter().all(is_constant)
}

/// The position of the last statement that is not a note.
pub fn last_statement(statements: &[Expr]) -> Option<usize> {
    statements.iter().rposition(|statement| !statement.is_note())
}

impl Block {
    pub fn of(statements: Vec<Expr>) -> Block {
        Block { statements, value: None }
    }

    /// What has no value is a statement, even at the end.
    pub fn ending_with(mut statements: Vec<Expr>, last: Expr) -> Block {
        if last.repr != Repr::Null && !last.diverges() {
            return Block { statements, value: Some(Box::new(last)) };
        }
        statements.push(last);
        Block::of(statements)
    }

    /// Nothing but notes follows a statement that diverges.
    pub fn diverges(&self) -> bool {
        self.parts().rfind(|part| !part.is_note()).is_some_and(Expr::diverges)
    }
}
