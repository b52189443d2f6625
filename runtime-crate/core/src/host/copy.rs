//! Copies of a script's data that share nothing with it, and can cross threads.

use super::{Error, Result};
use crate::collections::{Array, Bag, Dict, Pair, PairList, Set};
use crate::raw::{Kind, Str, Value};

/// Copies are made and dropped by recursion, and a script's data may contain itself.
const MAX_DEPTH: usize = 128;

/// Makes a collection of the kind that was copied.
type Maker<T> = fn(Vec<T>) -> Value;

/// A value, as Rust data.
pub(super) enum Plain {
    Null,
    Bool(bool),
    Num(f64),
    Text(String),
    Bytes(Vec<u8>),
    Items(Maker<Value>, Vec<Plain>),
    Entries(Maker<(Str, Value)>, Vec<(String, Plain)>),
}

/// Why there is none.
pub(super) type Refusal = &'static str;

impl Plain {
    /// A copy of at most `room` values, in which an object is a Dict of its fields.
    pub fn of(value: &Value, mut room: usize) -> Result<Self, Refusal> {
        Self::within(value, &mut room, 0)
    }

    fn within(value: &Value, room: &mut usize, depth: usize) -> Result<Self, Refusal> {
        *room = room.checked_sub(1).ok_or("it is too large")?;
        if depth == MAX_DEPTH {
            return Err("it holds itself, or is nested too deep");
        }
        let mut inner = |value: &Value| Self::within(value, room, depth + 1);
        let value = value.unwrapped();
        let mut items = |make| {
            let items = value.members().unwrap_or_default();
            Ok(Plain::Items(make, items.iter().map(&mut inner).collect::<Result<_, _>>()?))
        };
        let (make, entries): (Maker<_>, _) = match value.kind() {
            Kind::Null => return Ok(Plain::Null),
            Kind::Bool(truth) => return Ok(Plain::Bool(truth)),
            Kind::Num(number) => return Ok(Plain::Num(number)),
            Kind::Int(int) => return Ok(Plain::Num(int as f64)),
            Kind::Str(text) => return Ok(Plain::Text(text.as_str().into())),
            Kind::Bytes(bytes) => return Ok(Plain::Bytes(bytes.into())),
            Kind::Array(_) => return items(Array::of),
            Kind::Bag(_) => return items(Bag::of),
            Kind::Set(_) => return items(Set::of),
            Kind::Dict(dict) => (collect::<Dict>, dict.entries()),
            Kind::Object(object) => (collect::<Dict>, object.slots().entries()),
            Kind::PairList(list) => (collect::<PairList>, list.entries()),
            Kind::Pair(pair) => (only_pair, vec![(pair.key.clone(), pair.value.clone())]),
            Kind::Regexp(_) | Kind::Function(_) | Kind::Class(_) => {
                return Err("it holds a function, a class or a regexp");
            }
        };
        let entry = |(key, value): &(Str, Value)| Ok((key.as_str().into(), inner(value)?));
        Ok(Plain::Entries(make, entries.iter().map(entry).collect::<Result<_, Refusal>>()?))
    }

    pub fn to_value(&self) -> Value {
        match self {
            Plain::Null => Value::NULL,
            Plain::Bool(truth) => (*truth).into(),
            Plain::Num(number) => (*number).into(),
            Plain::Text(text) => text.into(),
            Plain::Bytes(bytes) => bytes.as_slice().into(),
            Plain::Items(make, items) => make(items.iter().map(Plain::to_value).collect()),
            Plain::Entries(make, entries) => {
                make(entries.iter().map(|(key, it)| (Str::new(key), it.to_value())).collect())
            }
        }
    }
}

fn collect<C: FromIterator<(Str, Value)> + Into<Value>>(entries: Vec<(Str, Value)>) -> Value {
    C::from_iter(entries).into()
}

fn only_pair(mut entries: Vec<(Str, Value)>) -> Value {
    entries.pop().map(Pair::from).into()
}

pub(super) fn refused(name: &str, why: Refusal) -> Error {
    Error::conversion(format_args!("'{name}' cannot be copied: {why}"))
}

/// A copy of the constant `name`. The script's own may have a type that the host could break.
pub fn copied(name: &str, constant: &Value) -> Result<Value> {
    if matches!(constant.kind(), Kind::Regexp(_)) {
        return Ok(constant.clone());
    }
    Plain::of(constant, usize::MAX).map(|copy| copy.to_value()).map_err(|why| refused(name, why))
}
