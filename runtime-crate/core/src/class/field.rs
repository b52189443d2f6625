//! The declaration of a field.

use super::method::{Code, Source};
use crate::raw::{Str, Value, Var};
use crate::thrown::{Result, Thrown};
use crate::traced;
use crate::types::Type;

/// The declaration of a field: its name, type, default and accessors.
#[derive(Clone)]
pub struct Field {
    name: Str,
    ty: Type,
    /// The type that an ancestor's compiled code relies on it to have.
    inherited: Type,
    is_relied_on: bool,
    is_weak: bool,
    is_const: bool,
    /// The default, if it is the same for every instance.
    pub(super) initial: Value,
    pub(super) computed_default: Option<Code>,
    pub(super) accessors: Vec<Accessor>,
}

traced! { Field { initial, computed_default } }

#[derive(Clone, Copy)]
pub(super) enum Accessor {
    Get,
    Set,
    Clear,
    Has,
}

impl Field {
    /// `let name`: a field of any type, which starts as null.
    pub fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            ty: Type::Any,
            inherited: Type::Any,
            is_relied_on: false,
            is_weak: false,
            is_const: false,
            initial: Value::NULL,
            computed_default: None,
            accessors: Vec::new(),
        }
    }

    /// Declares its type.
    pub fn typed(self, ty: Type) -> Self {
        Self { ty, ..self }
    }

    /// Makes its type hold in a subclass too, even one that declares the field again.
    pub fn relied_on(self) -> Self {
        Self { is_relied_on: true, ..self }
    }

    /// This declaration, in place of one that is inherited.
    pub(super) fn replacing(mut self, earlier: &Field) -> Self {
        self.inherited = if earlier.is_relied_on { earlier.ty } else { earlier.inherited };
        if !self.initial.is_null() && !self.inherited.includes(&self.initial) {
            // Only a computed default is checked.
            let initial = std::mem::take(&mut self.initial);
            self.computed_default =
                Some(Code::holding(initial, |initial, _, _| Ok(initial.clone())));
        }
        self
    }

    /// `but weak`
    pub fn weak(self) -> Self {
        Self { is_weak: true, ..self }
    }

    /// `const` in place of `let`.
    pub fn constant(self) -> Self {
        Self { is_const: true, ..self }
    }

    /// Sets a default that is a scalar of the field's type.
    pub fn initially(self, initial: impl Into<Value>) -> Self {
        Self { initial: initial.into(), ..self }
    }

    /// Sets a default that is computed for each instance, as a method of it.
    pub fn computed_by(self, default: Code) -> Self {
        Self { computed_default: Some(default), ..self }
    }

    /// `with get`
    pub fn with_get(self) -> Self {
        self.with(Accessor::Get)
    }

    /// `with set`
    pub fn with_set(self) -> Self {
        self.with(Accessor::Set)
    }

    /// `with clear`
    pub fn with_clear(self) -> Self {
        self.with(Accessor::Clear)
    }

    /// `with has`
    pub fn with_has(self) -> Self {
        self.with(Accessor::Has)
    }

    fn with(mut self, accessor: Accessor) -> Self {
        self.accessors.push(accessor);
        self
    }

    /// Its name in the script.
    #[inline]
    pub fn name(&self) -> &Str {
        &self.name
    }

    pub(super) fn starts_with_anything(&self) -> bool {
        matches!((self.ty, self.inherited), (Type::Any, Type::Any)) && !self.is_weak
    }

    /// Whether assigning to it is no more than storing.
    pub(crate) fn takes_anything(&self) -> bool {
        self.starts_with_anything() && !self.is_const
    }

    /// Gives the field its first value. Null suits a field of any type.
    #[inline(always)]
    pub fn initialise(&self, slot: &Var<Value>, value: Value) -> Result<()> {
        for ty in [self.ty, self.inherited] {
            if !matches!(ty, Type::Any) {
                ty.check_unless_null(&value, self.name.as_str())?;
            }
        }
        slot.set(if self.is_weak { value.weak() } else { value });
        Ok(())
    }

    /// Stores `value` in `slot`. Throws if the field is constant or the type is wrong.
    #[inline]
    pub fn assign(&self, slot: &Var<Value>, value: Value) -> Result<()> {
        if self.is_const {
            return Err(Thrown::new(format!("cannot assign to const field '{}'", self.name)));
        }
        self.initialise(slot, value)
    }

    /// The name and the code of an accessor for this field, which is in `slot`.
    pub(super) fn accessor(&self, accessor: Accessor, slot: usize) -> (String, Code) {
        let field = Field { computed_default: None, ..self.clone() };
        let (prefix, body): (&str, Code) = match accessor {
            Accessor::Get => ("get", Code(Source::Getter(slot))),
            Accessor::Has => (
                "has",
                Code::new(move |this, args| {
                    args.exactly().map(|[]| (!this.field(slot).get().is_null()).into())
                }),
            ),
            Accessor::Set => (
                "set",
                Code::holding(field, move |field, this, args| {
                    let [value] = args.exactly()?;
                    field.assign(this.field(slot), value.clone()).map(|()| this.clone())
                }),
            ),
            Accessor::Clear => (
                "clear",
                Code::holding(field, move |field, this, args| {
                    let [] = args.exactly()?;
                    field.assign(this.field(slot), Value::NULL).map(|()| this.clone())
                }),
            ),
        };
        (format!("{prefix}_{}", self.name), body)
    }
}
