//! A map from scalars to values, in the order of insertion.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};

use foldhash::fast::FixedState;
use indexmap::IndexMap;
use zuzu_runtime::prelude::*;
use zuzu_runtime::trace::{Trace, Tracer};

/// What tells keys apart. Equal numbers are one key, however they are written.
#[derive(Clone, PartialEq, Eq)]
enum Key {
    Null,
    Bool(bool),
    Int(i64),
    Float(u64),
    #[cfg(feature = "decimal")]
    Decimal(bigdecimal::BigDecimal),
    Text(Str),
}

impl Key {
    #[inline]
    fn of(value: &Value) -> Option<Key> {
        if let Some(text) = value.as_text() {
            return Some(Key::Text(text.clone()));
        }
        if let Some(int) = value.as_int().or_else(|| exact_int(value.as_num()?)) {
            return Some(Key::Int(int));
        }
        #[cfg(feature = "decimal")]
        if let Some(number) = value.native::<bigdecimal::BigDecimal>() {
            let int = super::decimal::to_int(value);
            return Some(int.map_or_else(|| Key::Decimal(number.normalized()), Key::Int));
        }
        let float = value.as_num().map(|float| Key::Float(float.to_bits()));
        float.or(value.as_bool().map(Key::Bool)).or(value.is_null().then_some(Key::Null))
    }
}

/// The integer that a float is equal to.
pub fn exact_int(float: f64) -> Option<i64> {
    let is_in_range = (i64::MIN as f64..i64::MAX as f64).contains(&float);
    (is_in_range && float.trunc() == float).then_some(float as i64)
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Key::Null => {}
            Key::Bool(truth) => truth.hash(state),
            Key::Int(int) => int.hash(state),
            Key::Float(bits) => bits.hash(state),
            #[cfg(feature = "decimal")]
            Key::Decimal(number) => number.as_bigint_and_scale().hash(state),
            Key::Text(text) => text.hash_code().hash(state),
        }
    }
}

#[derive(Clone, Default)]
pub struct Map(RefCell<IndexMap<Key, (Value, Value), FixedState>>);

impl Trace for Map {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.try_borrow().iter().flat_map(|map| map.values()).for_each(|it| it.trace(tracer));
    }

    fn release(&self) {
        self.clear();
    }
}

impl Map {
    pub fn can_hold(key: &Value) -> bool {
        Key::of(key).is_some()
    }

    /// Later entries replace earlier ones.
    pub fn of(entries: impl IntoIterator<Item = (Value, Value)>) -> Result<Map> {
        let map = Map::default();
        map.extend(entries).map(|()| map)
    }

    /// From keys and values by turns.
    pub fn of_alternating(items: &[&Value]) -> Result<Map> {
        Map::of(items.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())))
    }

    pub fn record<const N: usize>(fields: [(&str, Value); N]) -> Value {
        let entry = |(name, value): (&str, Value)| (Key::Text(name.into()), (name.into(), value));
        Map(RefCell::new(fields.into_iter().map(entry).collect())).into()
    }

    pub fn len(&self) -> usize {
        self.0.borrow().len()
    }

    pub fn get(&self, key: &Value) -> Option<Value> {
        self.0.borrow().get(&Key::of(key)?).map(|(_, value)| value.clone())
    }

    pub fn insert(&self, key: Value, value: Value) -> Result<()> {
        let Some(identity) = Key::of(&key) else {
            return fail!("a key must be a number, a string or a Boolean");
        };
        self.0.borrow_mut().insert(identity, (key, value));
        Ok(())
    }

    pub fn extend(&self, entries: impl IntoIterator<Item = (Value, Value)>) -> Result<()> {
        entries.into_iter().try_for_each(|(key, value)| self.insert(key, value))
    }

    pub fn remove(&self, key: &Value) -> Option<Value> {
        self.0.borrow_mut().shift_remove(&Key::of(key)?).map(|(_, value)| value)
    }

    pub fn clear(&self) {
        self.0.take();
    }

    pub fn entries(&self) -> Vec<(Value, Value)> {
        self.0.borrow().values().cloned().collect()
    }

    pub fn keys(&self) -> Vec<Value> {
        self.0.borrow().values().map(|(key, _)| key.clone()).collect()
    }

    pub fn values(&self) -> Vec<Value> {
        self.0.borrow().values().map(|(_, value)| value.clone()).collect()
    }

    /// A new map, where the entries of `other` win.
    pub fn merged(&self, other: &Map) -> Map {
        let merged = self.clone();
        merged.0.borrow_mut().extend(other.0.borrow().clone());
        merged
    }

    /// Whether both have the same keys, in any order, and `equal` holds for their values.
    pub fn equals(&self, other: &Map, equal: fn(&Value, &Value) -> Result<bool>) -> Result<bool> {
        stack::check()?;
        if self.len() != other.len() {
            return Ok(false);
        }
        for (key, value) in self.entries() {
            if !other.get(&key).map_or(Ok(false), |theirs| equal(&value, &theirs))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl From<Map> for Value {
    fn from(map: Map) -> Value {
        super::boxed(map)
    }
}
