//! Deserialising from a value.

use serde_core::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde_core::de::{Deserializer, IntoDeserializer, Visitor};
use serde_core::forward_to_deserialize_any;

use crate::host::from_value::{entries, items};
use crate::host::{Error, FromValue, Result};
use crate::raw::{Kind, Value};

/// Rust's own data is built and dropped by recursion, and a script's may contain itself.
const MAX_DEPTH: usize = 128;

pub struct Reader {
    value: Value,
    depth: usize,
    /// A Dict's key is a String, even where it stands for a number.
    is_key: bool,
}

impl Reader {
    pub fn new(value: Value) -> Self {
        Self { value, depth: 0, is_key: false }
    }

    fn inner(&self, value: Value) -> Self {
        Self { value, depth: self.depth + 1, is_key: false }
    }

    fn check_depth(&self) -> Result<()> {
        if self.depth < MAX_DEPTH {
            return Ok(());
        }
        Err(Error::conversion(format_args!("the value is nested more than {MAX_DEPTH} deep")))
    }

    fn number<T: FromValue>(&self) -> Result<T> {
        let key = self.value.as_str().filter(|_| self.is_key);
        match key.and_then(|key| key.parse::<f64>().ok()) {
            Some(number) => Value::from(number).to(),
            None => self.value.to(),
        }
    }

    fn sequence(&self) -> Result<SeqDeserializer<impl Iterator<Item = Reader>, Error>> {
        self.check_depth()?;
        Ok(SeqDeserializer::new(items(&self.value)?.into_iter().map(|item| self.inner(item))))
    }

    fn map<'de>(
        &self,
    ) -> Result<MapDeserializer<'de, impl Iterator<Item = (Reader, Reader)>, Error>> {
        self.check_depth()?;
        let entries = match self.value.unwrapped().as_object() {
            Some(object) => object.slots().entries(),
            None => entries(&self.value)?,
        };
        Ok(MapDeserializer::new(entries.into_iter().map(|(key, value)| {
            (Reader { is_key: true, ..self.inner(key.into()) }, self.inner(value))
        })))
    }
}

impl IntoDeserializer<'_, Error> for Reader {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! numbers {
    ($($method:ident => $visit:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.number()?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value.unwrapped().kind() {
            Kind::Null => visitor.visit_unit(),
            Kind::Bool(truth) => visitor.visit_bool(truth),
            Kind::Num(number) if number == (number as i64) as f64 && number < i64::MAX as f64 => {
                visitor.visit_i64(number as i64)
            }
            Kind::Num(number) => visitor.visit_f64(number),
            Kind::Int(int) => visitor.visit_i64(int),
            Kind::Str(text) => visitor.visit_str(text.as_str()),
            Kind::Bytes(bytes) => visitor.visit_bytes(bytes),
            Kind::Array(_) | Kind::Bag(_) | Kind::Set(_) => {
                self.sequence()?.deserialize_any(visitor)
            }
            Kind::Dict(_) | Kind::PairList(_) | Kind::Object(_) => {
                self.map()?.deserialize_any(visitor)
            }
            _ => Err(Error::mismatch("data", &self.value)),
        }
    }

    numbers! {
        deserialize_i8 => visit_i8 deserialize_i16 => visit_i16 deserialize_i32 => visit_i32
        deserialize_u8 => visit_u8 deserialize_u16 => visit_u16 deserialize_u32 => visit_u32
        deserialize_i64 => visit_i64 deserialize_i128 => visit_i128 deserialize_f32 => visit_f32
        deserialize_u64 => visit_u64 deserialize_u128 => visit_u128 deserialize_f64 => visit_f64
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    /// To serde, a `Vec<u8>` is a sequence like any other.
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value.as_bytes() {
            Some(bytes) => SeqDeserializer::new(bytes.iter().copied()).deserialize_any(visitor),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        match (self.value.as_str(), self.value.item_count()) {
            (Some(variant), _) => visitor.visit_enum(variant.into_deserializer()),
            (_, Some(1)) => visitor.visit_enum(MapAccessDeserializer::new(self.map()?)),
            _ => Err(Error::mismatch("a variant's name, or a Dict with one key", &self.value)),
        }
    }

    /// A field that Rust has no use for may hold anything, even a function or a cycle.
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool char str string bytes byte_buf unit unit_struct tuple tuple_struct map struct identifier
    }
}
