//! Putting a class together.

use std::cell::RefCell;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::method::{Code, Source};
use super::{Class, Field, Lineage, MethodTable};
use crate::args::Args;
use crate::entry::{Entry, MethodEntry};
use crate::name;
use crate::raw::{Handle, Template, Value, Var};
use crate::symbol::intern;
use crate::thrown::{Result, Thrown};
use crate::types::Type;

/// An object's cell counts its fields in 16 bits.
const MAX_FIELDS: usize = u16::MAX as usize;

static CLASSES_MADE: AtomicU64 = AtomicU64::new(0);

/// Later parts override earlier ones, so the order is: parent, traits, methods, fields.
#[must_use]
pub struct ClassBuilder(Box<Class>);

impl ClassBuilder {
    /// `class name`, with no members yet.
    pub fn new(name: &str) -> Self {
        let id = CLASSES_MADE.fetch_add(1, Relaxed) + 1;
        Self(Box::new(Class {
            name: name.into(),
            id,
            is_trait: false,
            primitive: None,
            lineage: Lineage::of(id),
            lineage_names: Lineage::of(intern(name).into()),
            fields: Vec::new(),
            blank_fields: Template::default(),
            has_computed_defaults: false,
            methods: MethodTable::default(),
            static_methods: MethodTable::default(),
            direct_methods: Vec::new(),
            nested: Vec::new(),
            constructor: None,
            build_hook: None,
            has_demolisher: false,
            is_exception: false,
            is_plain: false,
            compiled_id: 0,
            mixins: RefCell::default(),
            blueprint: Var::new(Value::NULL),
        }))
    }

    /// `trait name`, with no members yet.
    pub fn new_trait(name: &str) -> Self {
        let mut builder = Self::new(name);
        builder.0.is_trait = true;
        builder
    }

    /// Lets type annotations call the class by a second name.
    pub fn also_named(mut self, name: &str) -> Self {
        self.0.lineage_names.add(intern(name).into());
        self
    }

    pub(crate) fn primitive(mut self, ty: Type) -> Self {
        self.0.primitive = Some(ty);
        self
    }

    pub(crate) fn exception(mut self) -> Self {
        self.0.is_exception = true;
        self
    }

    /// `extends parent`, which throws unless that is a class.
    pub fn extends(self, parent: &Value) -> Result<Self> {
        match parent.as_class() {
            Some(parent) if !parent.is_trait => Ok(self.child_of(parent)),
            _ => Err(Thrown::new(format!(
                "class '{}' extends {}, which is not a class",
                self.0.name,
                parent.type_name()
            ))),
        }
    }

    /// Inherits from `parent`. Call it before adding members, which it replaces.
    pub fn child_of(mut self, parent: &Class) -> Self {
        let class = &mut *self.0;
        class.fields.clone_from(&parent.fields);
        class.methods.clone_from(&parent.methods);
        class.static_methods.clone_from(&parent.static_methods);
        class.nested.clone_from(&parent.nested);
        class.constructor = parent.constructor;
        class.is_exception = parent.is_exception;
        self.descend_from(parent)
    }

    /// Composes traits. Where two have the same method, the first wins.
    pub fn with(mut self, traits: &[&Value]) -> Result<Self> {
        for &candidate in traits.iter().rev() {
            let Some(role) = candidate.as_class().filter(|role| role.is_trait) else {
                return Err(Thrown::new(format!(
                    "class '{}' composes {}, which is not a trait",
                    self.0.name,
                    candidate.type_name()
                )));
            };
            self.0.methods.compose(&role.methods);
            self.0.static_methods.compose(&role.static_methods);
            self = self.descend_from(role);
        }
        Ok(self)
    }

    fn descend_from(mut self, ancestor: &Class) -> Self {
        self.0.lineage.inherit(&ancestor.lineage);
        self.0.lineage_names.inherit(&ancestor.lineage_names);
        self.0.direct_methods.extend(&ancestor.direct_methods);
        self
    }

    /// Adds a field. One that a parent has too keeps its slot.
    pub fn field(mut self, mut field: Field) -> Self {
        let slot = self.0.slot_of(field.name()).unwrap_or(self.0.fields.len());
        assert!(slot < MAX_FIELDS, "class '{}' has too many fields", self.0.name);
        if let Some(earlier) = self.0.fields.get(slot) {
            field = field.replacing(earlier);
        }
        for &accessor in &field.accessors {
            let (name, body) = field.accessor(accessor, slot);
            self = self.def(&name, body);
        }
        match self.0.fields.get_mut(slot) {
            Some(inherited) => *inherited = field,
            None => self.0.fields.push(field),
        }
        self
    }

    /// Adds a method whose body is a Rust closure.
    #[inline]
    pub fn method(
        self,
        name: &str,
        body: impl Fn(&Value, Args) -> Result<Value> + 'static,
    ) -> Self {
        self.def(name, Code::new(body))
    }

    /// Adds one that `object{name}` calls too, so that it reads as a constant field does.
    pub(crate) fn property(
        self,
        name: &str,
        body: impl Fn(&Value, Args) -> Result<Value> + 'static,
    ) -> Self {
        self.def(name, Code::property(body))
    }

    /// Adds a static method whose body is a Rust closure.
    #[inline]
    pub fn static_method(
        self,
        name: &str,
        body: impl Fn(&Value, Args) -> Result<Value> + 'static,
    ) -> Self {
        self.def_static(name, Code::new(body))
    }

    /// Adds a `__demolish__` for scripts to call, where dropping the native data does the same. It
    /// is not called as an instance ends.
    pub fn demolished_on_request(self, body: Entry) -> Self {
        self.def("__demolish__", Code(Source::OnRequest(body)))
    }

    /// Adds the compiled methods that capture nothing.
    pub fn methods(self, table: &[MethodEntry]) -> Self {
        table.iter().fold(self, |class, &(name, is_static, entry)| {
            (if is_static { Self::def_static } else { Self::def })(class, name, Code::of(entry))
        })
    }

    /// Names the methods that no dynamic call reaches, for the sake of "did you mean".
    #[inline(never)]
    pub fn direct_methods(mut self, names: &str) -> Self {
        self.0.direct_methods.extend(names.split(' ').map(intern));
        self
    }

    /// Adds a compiled method.
    #[inline(never)]
    pub fn def(mut self, name: &str, body: Code) -> Self {
        self.0.methods.add(intern(name), self.0.id, body);
        self
    }

    /// Adds a compiled static method.
    #[inline(never)]
    pub fn def_static(mut self, name: &str, body: Code) -> Self {
        self.0.static_methods.add(intern(name), self.0.id, body);
        self
    }

    /// Adds a class that is declared inside this one.
    pub fn nested(mut self, name: &str, class: Value) -> Self {
        self.0.nested.insert(0, (name.into(), class));
        self
    }

    /// Lets compiled code tell the class's own instances by the `ID` of its struct.
    pub fn compiled_as(mut self, id: u32) -> Self {
        self.0.compiled_id = id;
        self
    }

    /// Replaces the usual constructor. It is given the class, or else a subclass of it.
    pub fn constructor(mut self, constructor: Entry) -> Self {
        self.0.constructor = Some(constructor);
        self
    }

    /// The finished class or trait.
    pub fn build(self) -> Value {
        let mut class = *self.0;
        class.blank_fields =
            Template::new(class.fields.iter().map(|it| it.initial.clone()).collect());
        class.has_computed_defaults =
            class.fields.iter().any(|field| field.computed_default.is_some());
        class.build_hook = class.methods.get(name!("__build__").id()).cloned();
        let demolisher = class.method(name!("__demolish__"));
        class.has_demolisher = demolisher.is_some_and(|method| !method.is_on_request());
        class.is_plain = !class.has_computed_defaults
            && class.build_hook.is_none()
            && class.fields.iter().all(Field::starts_with_anything);
        Handle::new(class).into_value()
    }
}
