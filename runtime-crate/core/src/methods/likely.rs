//! The commonest method calls on a receiver of any type. Each first tries the likely one.

use crate::raw::Value;
use crate::thrown::Result;
use crate::{library, name};

#[library::methods(LIKELY)]
#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// `self.length()`
    #[shortcut]
    #[name("length")]
    #[inline]
    pub fn call_length(&self) -> Result<Value> {
        match self.as_array() {
            Some(array) => Ok((array.len() as i64 as f64).into()),
            None => self.aside(Self::length_of_other),
        }
    }

    #[inline(never)]
    fn length_of_other(&self) -> Result<Value> {
        self.call(name!("length"), &[])
    }

    /// `self.push(item)`
    #[shortcut]
    #[name("push")]
    #[inline(never)]
    pub fn call_push(&self, item: library::Item) -> Result<Value> {
        match self.as_array() {
            Some(array) => array.push(item),
            None => return self.call(name!("push"), &[&item]),
        }
        Ok(self.clone())
    }

    /// `self.get(key)`
    #[shortcut]
    #[name("get")]
    #[inline(never)]
    pub fn call_get(&self, key: &Value) -> Result<Value> {
        match (self.as_dict(), key.as_text()) {
            (Some(dict), Some(key)) => Ok(dict.get(key).into()),
            _ => self.call(name!("get"), &[key]),
        }
    }

    /// `self.get(key, fallback)`
    #[shortcut]
    #[name("get")]
    #[inline(never)]
    pub fn call_get_or(&self, key: &Value, fallback: &Value) -> Result<Value> {
        match (self.as_dict(), key.as_text()) {
            (Some(dict), Some(key)) => Ok(dict.get(key).unwrap_or_else(|| fallback.clone())),
            _ => self.call(name!("get"), &[key, fallback]),
        }
    }

    /// `self.exists(key)`
    #[shortcut]
    #[name("exists")]
    #[inline(never)]
    pub fn call_exists(&self, key: &Value) -> Result<Value> {
        match (self.as_dict(), key.as_text()) {
            (Some(dict), Some(key)) => Ok(dict.contains(key).into()),
            _ => self.call(name!("exists"), &[key]),
        }
    }
}
