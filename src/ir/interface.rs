//! What a Rust program that hosts a script can call.
//!
//! The host is a caller that inference cannot see. So each way in is an *entry*: a function of the
//! script's module, made by the compiler, whose parameters have the types that the host will pass.

use super::{FunctionId, Program, Ty, Type, VarId};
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
    pub fn unboxed(&self) -> Option<Ty> {
        match self {
            Type::Builtin("Boolean") => Some(Ty::Bool),
            Type::Builtin("Number") => Some(Ty::Num),
            Type::Builtin("String") => Some(Ty::Str),
            _ => None,
        }
    }
}

impl Program {
    /// The parameters of the entries, each with the type of what the host passes.
    pub fn host_arguments(&self) -> Vec<(VarId, Ty)> {
        let arguments = |entry: FunctionId, declared: &[(String, Option<Type>)]| {
            let types = declared.iter().map(|(_, ty)| ty.as_ref().and_then(Type::unboxed));
            let types = types.chain(std::iter::repeat(None)).map(|ty| ty.unwrap_or(Ty::Any));
            self[entry].params.fixed().iter().copied().zip(types).collect()
        };
        match &self.interface {
            None => Vec::new(),
            Some(Interface::Snippet { entry, .. }) => arguments(*entry, &[]),
            Some(Interface::Library { functions, .. }) => functions
                .iter()
                .flat_map(|(signature, entry)| -> Vec<_> { arguments(*entry, &signature.params) })
                .collect(),
        }
    }
}
