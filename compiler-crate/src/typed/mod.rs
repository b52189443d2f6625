//! The typed IR: a program in which every value has a Rust type, every box, unbox and check is a
//! node, and every call names its target. It keeps the script's structure.

mod expr;
mod print;
mod visit;

use std::ops::{Index, IndexMut};

pub use expr::*;

pub use crate::infer::Storage;
use crate::ir::{self, ClassId, FunctionId, ModuleId, Note, VarId};
use crate::operations::Repr;

/// The ids of the `source` hold here too. Further ones follow them.
pub struct Program<'a> {
    pub source: &'a ir::Program,
    pub marks: ir::Marks<'a>,
    /// `None` for one that nothing refers to.
    pub functions: Vec<Option<Function>>,
    pub variables: Vec<Variable>,
    pub classes: Vec<Class<'a>>,
    pub records: Vec<Record<'a>>,
}

pub struct Variable {
    pub name: String,
    pub module: ModuleId,
    pub repr: Repr,
    pub storage: Storage,
    /// Whether it changes after its declaration.
    pub is_mutable: bool,
    pub is_read: bool,
    /// The variable that it takes over from, and whose name it can have.
    pub shadows: Option<VarId>,
    /// What stands before and after the declaration of a constant, and moves with it.
    pub notes: [Vec<Note>; 2],
}

pub struct Function {
    pub name: String,
    pub module: ModuleId,
    pub line: u32,
    pub comments: Vec<String>,
    pub home: Home,
    /// `self`, or a static method's class if it uses that.
    pub receiver: Option<VarId>,
    /// Its own value, or a method's row of captures.
    pub closure: Option<VarId>,
    pub captures: Vec<VarId>,
    pub params: Vec<Param>,
    /// Whether it takes `Args` after those.
    pub takes_args: bool,
    pub result: Repr,
    pub body: Block,

    pub throws: bool,
    /// Whether a cycle of direct calls relies on it to watch the stack.
    pub checks_stack: bool,
    /// How many statements come before that check, as they call nothing.
    pub base_cases: usize,
    /// Whether a dynamic call can reach it.
    pub has_entry: bool,
    /// Whether the script may need it. rustc skips the others, unless their own module needs them.
    pub is_public: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// It is the module's top level.
    TopLevel,
    Module,
    /// The same, for the rest of a long block. It must not be inlined again.
    Continuation,
    Class(ClassId),
    /// It is a Rust closure, where the script has it.
    Inline,
}

#[derive(Clone, Copy)]
pub struct Param {
    pub variable: VarId,
    pub passing: Passing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Lent,
    /// Lent, in an `Option`.
    Optional,
    /// For a function that stores it, and uses it just once.
    Owned,
}

pub struct Class<'a> {
    pub definition: Option<&'a ir::Class>,
    pub parent: Option<ClassId>,
    /// Whether its instances are told by their class's id.
    pub has_id: bool,
    pub has_constructor: bool,
    /// Whether code that inference cannot see may use it.
    pub is_open: bool,
    /// With the inherited ones.
    pub slot_count: usize,
    /// The fields that it is the first to declare.
    pub fields: Vec<Field<'a>>,
    /// The fields whose types a subclass that is made at run time must keep to.
    pub relied_on: Vec<&'a str>,
}

pub struct Field<'a> {
    pub slot: &'a ir::NamedSlot,
    pub repr: Repr,
    /// Whether it is edited as a place.
    pub is_place: bool,
}

pub struct Record<'a> {
    pub name: String,
    pub module: ModuleId,
    /// Of its first literal there.
    pub line: u32,
    /// Its keys, and the type of each one's value.
    pub entries: Vec<(&'a str, Repr)>,
}

impl Function {
    pub fn new(name: String, module: ModuleId, line: u32, home: Home, result: Repr) -> Function {
        Function {
            name,
            module,
            line,
            comments: Vec::new(),
            home,
            receiver: None,
            closure: None,
            captures: Vec::new(),
            params: Vec::new(),
            takes_args: false,
            result,
            body: Block::default(),
            throws: true,
            checks_stack: false,
            base_cases: 0,
            has_entry: false,
            is_public: true,
        }
    }
}

impl Program<'_> {
    pub fn functions(&self) -> impl Iterator<Item = (FunctionId, &Function)> {
        let numbered = self.functions.iter().enumerate();
        numbered.filter_map(|(id, function)| Some((FunctionId(id), function.as_ref()?)))
    }

    pub fn variables(&self) -> impl Iterator<Item = (VarId, &Variable)> {
        self.variables.iter().enumerate().map(|(id, variable)| (VarId(id), variable))
    }

    /// Whether a dynamic call can reach a function, which may have been left out.
    pub fn has_entry(&self, function: FunctionId) -> bool {
        self.functions[function.0].as_ref().is_some_and(|it| it.has_entry)
    }

    /// A local that the script does not have.
    pub fn new_variable(&mut self, name: &str, module: ModuleId, repr: Repr) -> VarId {
        self.variables.push(Variable {
            name: name.into(),
            module,
            repr,
            storage: Storage::Local,
            is_mutable: false,
            is_read: true,
            shadows: None,
            notes: Default::default(),
        });
        VarId(self.variables.len() - 1)
    }

    /// The class and its ancestors, nearest first.
    pub fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |class| self.classes[class.0].parent)
    }

    /// The field in a slot, unless that is one of `Exception`'s.
    pub fn field(&self, slot: ir::Slot) -> Option<&Field<'_>> {
        let fields = &self.classes[slot.class?.0].fields;
        fields.get(slot.index.checked_sub(fields.first()?.slot.index)?)
    }
}

impl Index<VarId> for Program<'_> {
    type Output = Variable;

    fn index(&self, id: VarId) -> &Variable {
        &self.variables[id.0]
    }
}

impl IndexMut<VarId> for Program<'_> {
    fn index_mut(&mut self, id: VarId) -> &mut Variable {
        &mut self.variables[id.0]
    }
}

impl Index<FunctionId> for Program<'_> {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        self.functions[id.0].as_ref().expect("a function that is referred to is there")
    }
}

impl IndexMut<FunctionId> for Program<'_> {
    fn index_mut(&mut self, id: FunctionId) -> &mut Function {
        self.functions[id.0].as_mut().expect("a function that is referred to is there")
    }
}
