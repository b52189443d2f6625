//! Reads that the compiler fuses with what comes before or after them.
//!
//! Each gives what its parts would give one after the other. It looks at an Array or a Number
//! where that is stored, and so counts no reference that would be dropped at once. Those that end
//! in `_num` coerce the result to a Number.

use crate::ops::Operand;
use crate::raw::{Reading, Value};
use crate::thrown::Result;

/// The Number that a quick look has found, or else the coerced result of the whole read.
#[inline(always)]
pub(crate) fn number_or(found: Option<f64>, read: impl FnOnce() -> Result<Value>) -> Result<f64> {
    match found {
        Some(number) => Ok(number),
        None => read().and_then(Value::into_coerced_num).map(f64::from_bits),
    }
}

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// `self[index]`, coerced to a Number.
    #[inline(always)]
    pub fn index_num(&self, index: impl Operand) -> Result<f64> {
        let found = self.as_array().and_then(|array| array.read(index.position()?));
        number_or(found, move || self.aside(move |this| this.index_rarely(index.into_value())))
    }

    /// `self{key}`, for a key of any type.
    #[inline]
    pub fn lookup(&self, key: &Value) -> Result<Value> {
        match key.as_text() {
            Some(key) => self.key(key),
            None => self.key(&key.render()?),
        }
    }

    /// `self{key} := value`, for a key of any type.
    #[inline]
    pub fn store(&self, key: &Value, value: Value) -> Result<()> {
        match key.as_text() {
            Some(key) => self.set_key(key, value),
            None => self.set_key(&key.render()?, value),
        }
    }

    /// `self[outer][inner]`
    #[inline(always)]
    pub fn index_twice(&self, outer: impl Operand, inner: impl Operand) -> Result<Value> {
        match self.nested_item(outer, inner) {
            Some(item) => Ok(item),
            None => self.index_in_turn(outer, inner),
        }
    }

    /// `self[outer][inner]`, coerced to a Number.
    #[inline(always)]
    pub fn index_twice_num(&self, outer: impl Operand, inner: impl Operand) -> Result<f64> {
        match self.nested_item(outer, inner) {
            Some(number) => Ok(number),
            None => self.index_in_turn(outer, inner)?.into_coerced_num().map(f64::from_bits),
        }
    }

    #[inline(always)]
    fn nested_item<R: Reading>(&self, outer: impl Operand, inner: impl Operand) -> Option<R> {
        self.as_array()?.read_nested(outer.position()?, inner.position()?)
    }

    #[inline(always)]
    fn index_in_turn(&self, outer: impl Operand, inner: impl Operand) -> Result<Value> {
        let (outer, inner) = (outer.into_value(), inner.into_value());
        self.aside(move |this| this.index_twice_rarely(outer, inner))
    }

    #[cold]
    #[inline(never)]
    fn index_rarely(&self, index: Value) -> Result<Value> {
        self.index(&index)
    }

    #[cold]
    #[inline(never)]
    fn index_twice_rarely(&self, outer: Value, inner: Value) -> Result<Value> {
        self.index(&outer)?.index(&inner)
    }
}
