//! Classes and traits.

mod builder;
mod construct;
mod field;
mod lineage;
mod method;

use std::cell::RefCell;
use std::rc::Rc;

pub use builder::ClassBuilder;
pub use field::Field;
use lineage::Lineage;
use method::MethodTable;
pub use method::{Code, Method};

use crate::entry::Entry;
use crate::raw::{Str, Template, Value, Var};
use crate::symbol::{self, Symbol};
use crate::traced;
use crate::types::Type;

/// A class or a trait. It never changes once it is built.
pub struct Class {
    name: Str,
    /// No other class of the process has had it. It is not 0.
    pub(crate) id: u64,
    is_trait: bool,
    /// For a built-in type such as `Number`, the values that are its instances.
    primitive: Option<Type>,
    /// The ids of this class, its ancestors and their traits.
    lineage: Lineage,
    /// The interned names of the same.
    lineage_names: Lineage,
    /// Inherited fields come first, so a field has the same slot in every subclass.
    fields: Vec<Field>,
    /// What each field holds before defaults are computed.
    blank_fields: Template,
    has_computed_defaults: bool,
    methods: MethodTable,
    static_methods: MethodTable,
    /// The numbers of the names of the methods that only direct calls reach.
    direct_methods: Vec<u32>,
    nested: Vec<(Str, Value)>,
    constructor: Option<Entry>,
    build_hook: Option<Rc<Method>>,
    has_demolisher: bool,
    is_exception: bool,
    /// Whether making an instance is only a matter of storing the fields.
    is_plain: bool,
    /// The `ID` of its struct, or 0. A subclass does not inherit it.
    compiled_id: u32,
    /// The classes that `new Class with Trait` has made of it and older parts, by the ids of all.
    mixins: RefCell<Vec<(Vec<u64>, Value)>>,
    pub(crate) blueprint: Var<Value>,
}

traced! { Class { fields, blank_fields, methods, static_methods, nested, build_hook, mixins, blueprint } }

impl Class {
    /// Its name in the script.
    pub fn name(&self) -> &Str {
        &self.name
    }

    /// Whether it is a trait.
    pub fn is_trait(&self) -> bool {
        self.is_trait
    }

    pub(crate) fn is_primitive(&self) -> bool {
        self.primitive.is_some()
    }

    /// Whether it is `Exception` or a subclass of that.
    pub fn is_exception(&self) -> bool {
        self.is_exception
    }

    #[inline]
    pub(crate) fn has_demolisher(&self) -> bool {
        self.has_demolisher
    }

    #[inline(always)]
    pub(crate) fn compiled_id(&self) -> u32 {
        self.compiled_id
    }

    /// Its fields, inherited ones included, in the order of their slots.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The slot of the field with this name.
    #[inline]
    pub fn slot_of(&self, field: &Str) -> Option<usize> {
        self.fields.iter().position(|candidate| candidate.name() == field)
    }

    /// The instance method with this name, which may be inherited.
    #[inline]
    pub fn method(&self, name: &Symbol) -> Option<&Method> {
        self.method_by_id(name.id())
    }

    #[inline(always)]
    pub(crate) fn method_by_id(&self, id: u32) -> Option<&Method> {
        self.methods.get(id).map(|method| &**method)
    }

    /// The static method with this name, which may be inherited.
    #[inline]
    pub fn static_method(&self, name: &Symbol) -> Option<&Method> {
        self.static_methods.get(name.id()).map(|method| &**method)
    }

    /// The names of all its methods, the static ones too.
    pub fn method_names(&self) -> Vec<Box<str>> {
        symbol::names_where(|id| {
            self.methods.get(id).or(self.static_methods.get(id)).is_some()
                || self.direct_methods.contains(&id)
        })
    }

    /// The nested class with this name, which may be inherited.
    pub fn nested(&self, name: &Str) -> Option<&Value> {
        self.nested.iter().find(|(candidate, _)| candidate == name).map(|(_, class)| class)
    }

    /// Whether this is `other`, extends it, or composes it.
    #[inline]
    pub fn descends_from(&self, other: &Class) -> bool {
        self.lineage.has(other.id)
    }

    /// Like [`descends_from`](Self::descends_from), by name, as type annotations go.
    #[inline]
    pub fn answers_to(&self, name: &Symbol) -> bool {
        self.lineage_names.has(name.id().into())
    }

    /// The same, but also false until the name has been interned.
    #[inline(always)]
    pub(crate) fn is_known_as(&self, name: &Symbol) -> bool {
        self.lineage_names.has(name.cached_id().into())
    }

    /// `value instanceof self`
    #[inline(always)]
    pub fn includes(&self, value: &Value) -> bool {
        match self.primitive {
            Some(ty) => ty.admits(value),
            None => value.as_object().is_some_and(|object| object.class().descends_from(self)),
        }
    }
}
