//! `x{key}` where the key is written in the script, so that each such place can remember where it
//! found the key last time.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::class::{Class, Method};
use crate::collections::{Dict, DictHint};
use crate::raw::{Reading, Str, Value, Var};
use crate::symbol::Symbol;
use crate::thrown::Result;

/// A `&'static` [`Key`] for a string literal.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! key {
    ($name:literal) => {{
        static KEY: $crate::key::Key = $crate::key::Key::new($name);
        &KEY
    }};
}

/// A literal key, as in `x{name}`, which remembers where it was last found.
pub struct Key {
    literal: crate::Literal,
    symbol: Symbol<'static>,
    /// The id of the last class that had the field, above the field's slot in the low 16 bits.
    field: AtomicU64,
    entry: DictHint,
}

impl Key {
    /// The key for `text`. The [`key!`] macro puts one in a static.
    pub const fn new(text: &'static str) -> Self {
        Self {
            literal: crate::Literal::new(text),
            symbol: Symbol::new(text),
            field: AtomicU64::new(0),
            entry: DictHint::new(),
        }
    }

    fn text(&'static self) -> Str {
        self.literal.get(Str::short(self.symbol.name()))
    }

    /// The field, if `value` is of the class that was remembered.
    #[inline(always)]
    fn remembered_field<'a>(&self, value: &'a Value) -> Option<&'a Var<Value>> {
        let object = value.as_object()?;
        // For any other class this leaves high bits set, and so is no slot.
        let slot = self.field.load(Relaxed) ^ object.class().id << 16;
        object.fields.get(usize::try_from(slot).ok()?)
    }

    /// Reads the field or the entry, if it is where it was last found.
    #[inline(always)]
    pub(crate) fn read_as_remembered<R: Reading>(&self, value: &Value) -> Option<R> {
        let in_dict = || value.as_dict()?.read_hinted(&self.entry);
        self.remembered_field(value).map_or_else(in_dict, Var::read)
    }

    #[inline(always)]
    pub(crate) fn in_dict(&'static self, dict: &Dict) -> Value {
        dict.read_hinted(&self.entry).unwrap_or_else(|| self.in_new_dict(dict))
    }

    #[inline(never)]
    fn in_new_dict(&'static self, dict: &Dict) -> Value {
        dict.get_and_hint(&self.text(), &self.entry).into()
    }

    #[inline(never)]
    pub(crate) fn set_in_dict(&'static self, dict: &Dict, value: Value) {
        dict.set_hinted(&self.entry, || self.text(), value);
    }

    fn remember(&self, class: &Class, slot: usize) {
        self.field.store(class.id << 16 | slot as u64, Relaxed);
    }
}

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// `self{key}`
    #[inline(always)]
    pub fn at_key(&self, key: &'static Key) -> Result<Value> {
        match key.remembered_field(self) {
            Some(field) => Ok(field.get()),
            None => self.aside(|this| this.at_dict_key(key)),
        }
    }

    #[cold]
    #[inline(never)]
    fn at_dict_key(&self, key: &'static Key) -> Result<Value> {
        match self.as_dict().and_then(|dict| dict.read_hinted(&key.entry)) {
            Some(value) => Ok(value),
            None => self.at_new_key(key),
        }
    }

    #[cold]
    #[inline(never)]
    fn at_new_key(&self, key: &'static Key) -> Result<Value> {
        if let Some(dict) = self.as_dict() {
            return Ok(key.in_new_dict(dict));
        }
        let text = key.text();
        if let Some(class) = self.as_object().map(|object| object.class())
            && let Some(slot) = class.slot_of(&text)
        {
            key.remember(class, slot);
        }
        self.key(&text)
    }

    /// `self.name()`, where the method is likely to be a `get` accessor.
    #[inline(always)]
    pub fn call_getter(&self, name: &'static Key) -> Result<Value> {
        match name.remembered_field(self) {
            Some(field) => Ok(field.get()),
            None => self.aside(|this| this.call_new_getter(name)),
        }
    }

    #[cold]
    #[inline(never)]
    fn call_new_getter(&self, name: &'static Key) -> Result<Value> {
        if let Some(class) = self.as_object().map(|object| object.class())
            && let Some(slot) = class.method(&name.symbol).and_then(Method::gets)
        {
            name.remember(class, slot);
        }
        self.call(&name.symbol, &[])
    }

    /// `self{key} := value`
    #[inline(always)]
    pub fn set_at_key(&self, key: &'static Key, value: Value) -> Result<()> {
        match key.remembered_field(self) {
            Some(field) => field.set(value),
            None => self.aside(|this| this.set_at_new_key(key, value))?,
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn set_at_new_key(&self, key: &'static Key, value: Value) -> Result<()> {
        if let Some(dict) = self.as_dict() {
            key.set_in_dict(dict, value);
            return Ok(());
        }
        let text = key.text();
        if let Some(class) = self.as_object().map(|object| object.class())
            && let Some(slot) =
                class.slot_of(&text).filter(|&slot| class.fields()[slot].takes_anything())
        {
            key.remember(class, slot);
        }
        self.set_key(&text, value)
    }
}
