//! Reading part of a value: `x[i]`, `x[start:length]` and `x{key}`.

use std::ops::Range;

use crate::bytes::Bytes;
use crate::collections::{Array, Pair};
use crate::function::Function;
use crate::ops::{Index, Operand};
use crate::raw::{Boxed, Kind, Nullable, Str, Value, truncate};
use crate::symbol::Symbol;
use crate::thrown::{Result, Thrown};

/// The position that `index` means among `len` items: a negative one counts from the end.
#[inline]
pub(crate) fn position(len: usize, index: f64) -> Option<usize> {
    match index as isize {
        from_end @ ..0 => len.checked_add_signed(from_end),
        index => Some(index as usize),
    }
}

/// The part of `len` items that `[start:length]` means. A negative length leaves that many off
/// the end, and null leaves none off.
pub(crate) fn span(len: usize, start: &Value, length: &Value) -> Result<Range<usize>> {
    let start = start.to_num()?;
    Ok(span_of(len, start, (!length.is_null()).then(|| length.to_num()).transpose()?))
}

#[inline]
fn span_of(len: usize, start: f64, length: Option<f64>) -> Range<usize> {
    let start = position(len, start).map_or(0, |start| start.min(len));
    let end = match length.map(|length| length as isize) {
        None => len,
        Some(from_end @ ..0) => len.saturating_add_signed(from_end),
        Some(length) => start.saturating_add_signed(length),
    };
    start..end.clamp(start, len)
}

impl Str {
    /// `self[index]`
    #[inline]
    pub fn at_index(&self, index: impl Index) -> Nullable<Str> {
        match index.position().and_then(|at| self.char_at(at)) {
            Some(character) => character.into(),
            None => self.aside(|this| this.index_other(index.to_f64())).unwrap_or_default().cast(),
        }
    }

    /// `self[start:length]`
    pub fn part_at(&self, start: impl Index, length: impl Index) -> Str {
        self.substring(span_of(self.char_count(), start.to_f64(), Some(length.to_f64())))
    }
}

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// `self[index]`, which is null outside the range.
    #[inline(always)]
    pub fn index(&self, index: impl Operand) -> Result<Value> {
        match self.as_array().and_then(|array| array.get(index.position()?)) {
            Some(item) => Ok(item),
            None => self.aside(|this| this.index_text(index.into_value())),
        }
    }

    #[cold]
    #[inline(never)]
    fn index_text(&self, index: Value) -> Result<Value> {
        let index = index.to_num()?;
        match self.as_text().and_then(|text| text.char_at(truncate(index) as usize)) {
            Some(character) => Ok(character.into()),
            None => self.index_other(index),
        }
    }

    #[inline(never)]
    fn index_other(&self, index: f64) -> Result<Value> {
        let at = |len| position(len, index).unwrap_or(usize::MAX);
        Ok(match self.unwrapped().kind() {
            Kind::Str(text) => text.char_at(at(text.char_count())).into(),
            Kind::Array(array) => array.get(at(array.len())).into(),
            Kind::Bag(bag) => bag.get(at(bag.len())).into(),
            Kind::Set(set) => set.get(at(set.len())).into(),
            Kind::PairList(list) => list.entry(at(list.len())).map(Pair::from).into(),
            Kind::Bytes(bytes) => {
                bytes.get(at(bytes.len())).map(|&byte| Value::bytes([byte])).into()
            }
            _ => {
                return Err(Thrown::new(format!(
                    "index access requires an indexable value, got {}",
                    self.type_name()
                )));
            }
        })
    }

    /// `self[start:length]`
    pub fn slice(&self, start: &Value, length: &Value) -> Result<Value> {
        if let Some(bytes) = self.downcast::<Bytes>() {
            return Ok(bytes.between(span(bytes.len(), start, length)?).into_value());
        }
        Ok(match self.unwrapped().kind() {
            Kind::Str(text) => text.substring(span(text.char_count(), start, length)?).into(),
            Kind::Array(array) => {
                let span = span(array.len(), start, length)?;
                Array::gather(span.map(|at| array.get(at).unwrap_or_default()))
            }
            _ => {
                let found = self.type_name();
                return Err(Thrown::new(format!(
                    "slice access requires an Array, String, or BinaryString value, got {found}"
                )));
            }
        })
    }

    /// `self{key}`, which is null for a missing key.
    pub fn key(&self, key: &Str) -> Result<Value> {
        if let Some(dict) = self.as_dict() {
            return Ok(dict.get(key).into());
        }
        match self.as_object().and_then(|object| object.slot(key)) {
            Some(value) => Ok(value),
            None => self.key_other(key),
        }
    }

    #[inline(never)]
    fn key_other(&self, key: &Str) -> Result<Value> {
        Ok(match self.kind() {
            Kind::PairList(list) => list.get(key).into(),
            Kind::Pair(pair) => (key.as_str() == "pair")
                .then(|| Array::of([pair.key.clone().into(), pair.value.clone()]))
                .into(),
            Kind::Object(object) => match self.keyed_collection() {
                Some(collection) => collection.key(key)?,
                None => object.member(self, key)?,
            },
            Kind::Class(class) => {
                let name = Symbol::computed(key.as_str());
                let receiver = class.static_method(&name).map(|_| self.clone());
                match class.method(&name).is_some() || receiver.is_some() {
                    true => Function::method(receiver, key.clone()),
                    false => class.nested(key).cloned().into(),
                }
            }
            _ => return Err(self.has_no_keys()),
        })
    }

    /// `self{key} := value`
    pub fn set_key(&self, key: &Str, value: Value) -> Result<()> {
        match self.kind() {
            Kind::Dict(dict) => drop(dict.replace(key, value)),
            Kind::PairList(list) => list.set(key, value),
            Kind::Object(object) => {
                match self.keyed_collection().filter(|_| object.class().slot_of(key).is_none()) {
                    Some(collection) => collection.set_key(key, value)?,
                    None => object.set_slot(key, value)?,
                }
            }
            _ => return Err(self.has_no_keys()),
        }
        Ok(())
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

    /// What the `position`th name of `let { … } := self` gets, if it has no default.
    pub fn unpacked(&self, position: usize, key: &Str) -> Result<Value> {
        self.unpack(position, key).map(Value::from)
    }

    /// Whether there is a [part](Self::unpacked) for that name, so that its default is not needed.
    pub fn has_part(&self, position: usize, key: &Str) -> Result<bool> {
        self.unpack(position, key).map(|part| part.is_some())
    }

    fn unpack(&self, position: usize, key: &Str) -> Result<Option<Value>> {
        match self.unwrapped().kind() {
            Kind::Array(array) => Ok(array.get(position)),
            Kind::Dict(dict) => Ok(dict.get(key)),
            Kind::PairList(list) => Ok(list.get(key)),
            _ => Err(Thrown::new(format!(
                "Declaration unpacking expects Dict, PairList, or Array, got {}",
                self.type_name()
            ))),
        }
    }

    #[inline]
    fn keyed_collection(&self) -> Option<&Value> {
        self.as_object()?
            .collection()
            .filter(|collection| matches!(collection.kind(), Kind::Dict(_) | Kind::PairList(_)))
    }

    #[cold]
    pub(crate) fn has_no_keys(&self) -> Thrown {
        Thrown::new(format!(
            "dict access requires a Dict or object value, got {}",
            self.type_name()
        ))
    }
}
