//! What a Rust program that hosts a script can call.
//!
//! The host is a caller that inference cannot see. So each way in is an *entry*: a function of the
//! script's module, made by the compiler, whose parameters have the types that the host will pass.

use super::{FunctionId, Type};
use crate::operations::Repr;
use crate::source::Span;

#[derive(Debug)]
pub enum Interface {
    /// A module's exports.
    Library { functions: Vec<(Signature, FunctionId)>, classes: Vec<ExportedClass> },
    /// One piece of code. Its entry takes the value of each input.
    Snippet { entry: FunctionId, inputs: Vec<Input>, has_value: bool },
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
            Interface::Library { functions, classes } => {
                let functions = functions.iter().map(|(it, entry)| (*entry, &it.params[..]));
                functions.chain(classes.iter().map(|class| (class.entry, &[][..]))).collect()
            }
        }
    }
}
