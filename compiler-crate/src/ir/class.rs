//! Classes and traits.

use super::{ClassId, Expr, FunctionId, Literal, ModuleId, Type};
use crate::source::Span;

/// The fields of the runtime's `Exception`, in the order of their slots.
pub const EXCEPTION_FIELDS: [&str; 4] = ["message", "file", "line", "code"];

/// What is known of a class before the program runs.
#[derive(Debug)]
pub struct Layout {
    pub name: String,
    pub module: ModuleId,
    pub span: Span,
    /// Its parent, if that is known to be a class of the program.
    pub parent: Option<ClassId>,
    /// Likewise for each of its traits.
    pub traits: Vec<Option<ClassId>>,
    /// The fields that it declares, where their slots are known.
    pub slots: Vec<NamedSlot>,
    pub comments: Vec<String>,
}

#[derive(Debug)]
pub struct NamedSlot {
    pub name: String,
    pub index: usize,
    pub comments: Vec<String>,
}

/// A field whose position in its objects is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    pub index: usize,
    /// The class that declares it, unless that is `Exception`.
    pub class: Option<ClassId>,
}

/// How to make a class.
#[derive(Clone, Debug)]
pub struct Class {
    pub id: ClassId,
    /// What `typeof` gives for its instances. For a nested class it differs from the layout's.
    pub full_name: String,
    pub is_trait: bool,
    pub parent: Option<Expr>,
    pub traits: Vec<Expr>,
    pub nested: Vec<(String, Expr)>,
    pub fields: Vec<Field>,
    pub methods: Vec<Method>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub ty: Option<Type>,
    pub is_const: bool,
    pub is_weak: bool,
    pub default: Option<FieldDefault>,
    pub accessors: Vec<Accessor>,
}

#[derive(Clone, Debug)]
pub enum FieldDefault {
    Constant(Literal),
    Computed(FunctionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Accessor {
    Get,
    Set,
    Clear,
    Has,
}

impl Accessor {
    pub fn method_name(self, field: &str) -> String {
        let prefix = match self {
            Accessor::Get => "get",
            Accessor::Set => "set",
            Accessor::Clear => "clear",
            Accessor::Has => "has",
        };
        format!("{prefix}_{field}")
    }
}

#[derive(Clone, Debug)]
pub struct Method {
    pub name: String,
    pub is_static: bool,
    pub function: FunctionId,
}

impl Class {
    /// Its computed defaults and its methods.
    pub fn functions(&self) -> impl Iterator<Item = FunctionId> {
        let defaults = self.fields.iter().filter_map(|field| match field.default {
            Some(FieldDefault::Computed(function)) => Some(function),
            _ => None,
        });
        defaults.chain(self.methods.iter().map(|method| method.function))
    }
}
