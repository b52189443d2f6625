//! A Dict's operators and commonest methods, for code that is proven to have one.

use crate::collections::Dict;
use crate::key::Key;
use crate::raw::{DictRef, Handle, Str, Value};

impl DictRef {
    /// `{}`
    #[inline(never)]
    pub fn empty() -> Self {
        Self(Handle::new(Dict::default()))
    }

    /// `{ a: 1, b: 2 }`
    #[inline]
    pub fn of<const N: usize>(entries: [(Str, Value); N]) -> Self {
        Self::from_vec(entries.into())
    }

    #[inline(never)]
    fn from_vec(entries: Vec<(Str, Value)>) -> Self {
        Self(Handle::new(Dict::from_entries(entries)))
    }

    /// `self.length()`
    #[inline]
    pub fn length(&self) -> i64 {
        self.0.len() as i64
    }

    /// `self{key}`, for a key that the script spells out.
    #[inline]
    pub fn named(&self, key: &'static Key) -> Value {
        key.in_dict(&self.0)
    }

    /// `self{(key)}`
    #[inline(never)]
    pub fn get(&self, key: &Str) -> Value {
        self.0.get(key).unwrap_or_default()
    }

    /// `self.get(key, fallback)`
    #[inline(never)]
    pub fn get_or(&self, key: &Str, fallback: Value) -> Value {
        self.0.get(key).unwrap_or(fallback)
    }

    /// `self.exists(key)`
    #[inline(never)]
    pub fn exists(&self, key: &Str) -> bool {
        self.0.contains(key)
    }

    /// `self{key} := value`, for a key that the script spells out.
    #[inline]
    pub fn set_named(&self, key: &'static Key, value: Value) {
        key.set_in_dict(&self.0, value);
    }

    /// `self.set(key, value)`
    #[inline(never)]
    pub fn set(&self, key: &Str, value: Value) -> &Self {
        self.0.replace(key, value);
        self
    }
}
