//! What a Rust program that hosts a script can call.
//!
//! The host is a caller that inference cannot see. So each way in is an *entry*: a function of the
//! script's module, made by the compiler, whose parameters have the types that the host will pass.

use super::{FunctionId, Type};
use crate::operations::Repr;
use crate::source::Span;

#[derive(Debug)]
pub enum Interface {
    /// The exports of each of its files.
    Library(Vec<Exports>),
    /// One piece of code. Its entry takes the value of each input.
    Snippet { entry: FunctionId, inputs: Vec<Input>, has_value: bool },
}

#[derive(Debug, Default)]
pub struct Exports {
    /// The Rust module for them, if the program has several files.
    pub name: Option<String>,
    pub functions: Vec<(Signature, FunctionId)>,
    pub constants: Vec<Constant>,
    pub classes: Vec<ExportedClass>,
}

/// The host has it as a function that takes nothing.
#[derive(Debug)]
pub struct Constant {
    pub signature: Signature,
    pub entry: FunctionId,
    /// Whether the host gets a copy, so that the script's own keeps its type.
    pub is_copied: bool,
}

/// A name that a snippet uses and does not declare.
#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    /// Its first use.
    pub span: Span,
}

/// A function or method as it is declared.
#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub name: String,
    pub comments: Vec<String>,
    /// The parameters that every call must give.
    pub params: Vec<(String, Option<Type>)>,
    /// Whether a call may give more. An entry takes those as an Array, after the others.
    pub takes_more: bool,
    /// Whether a call gives named arguments. An entry takes those last, as a PairList.
    pub takes_named: bool,
    pub result: Option<Type>,
    /// Whether a call gives a task, and `result` is what that comes to. An entry awaits it.
    pub is_async: bool,
}

#[derive(Debug)]
pub struct ExportedClass {
    pub name: String,
    pub comments: Vec<String>,
    /// The entry that gives the class.
    pub entry: FunctionId,
    /// These include what it is known to inherit.
    pub methods: Vec<Signature>,
    pub static_methods: Vec<Signature>,
}

impl Type {
    /// The unboxed type that holds exactly its values, if there is one.
    pub fn unboxed(&self) -> Option<Repr> {
        match self {
            Self::Builtin("Boolean") => Some(Repr::Bool),
            Self::Builtin("Number") => Some(Repr::Num),
            Self::Builtin("String") => Some(Repr::Str),
            _ => None,
        }
    }
}

type HostParams = [(String, Option<Type>)];

impl Interface {
    /// Each entry, with the parameters that are declared for the host.
    pub fn entries(&self) -> Vec<(FunctionId, &HostParams)> {
        match self {
            Interface::Snippet { entry, .. } => vec![(*entry, &[])],
            Interface::Library(files) => files.iter().flat_map(Exports::entries).collect(),
        }
    }

    /// Whether the host gets only a copy of what an entry gives.
    pub fn copies(&self, entry: FunctionId) -> bool {
        let Interface::Library(files) = self else { return false };
        files.iter().flat_map(|file| &file.constants).any(|it| it.entry == entry && it.is_copied)
    }
}

impl Exports {
    fn entries(&self) -> impl Iterator<Item = (FunctionId, &HostParams)> {
        let functions = self.functions.iter().map(|(it, entry)| (*entry, &it.params[..]));
        let others = self.classes.iter().map(|class| class.entry);
        let others = others.chain(self.constants.iter().map(|constant| constant.entry));
        functions.chain(others.map(|entry| (entry, &[][..])))
    }
}
