//! JSON to values, with no tree in between.

use std::collections::HashMap;
use std::fmt;

use serde_core::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use zuzu_runtime::prelude::*;
use zuzu_std_codec::class::Options;
use zuzu_std_codec::nesting::Depth;
use zuzu_std_core::integer;

use super::literals::Literals;
use super::refusal::refusal;

/// Past this many, new keys are taken to be data, such as ids, which do not repeat.
const MAX_SHARED_KEYS: usize = 4096;

/// Where a host has turned on serde_json's `arbitrary_precision`, a number comes as a map from this
/// key to its digits.
const NUMBER_KEY: &str = "$serde_json::private::Number";

pub fn decode(text: &str, options: Options) -> Result<Value> {
    parse(text, options).map_err(|error| refusal(text, &error))
}

fn parse(text: &str, options: Options) -> serde_json::Result<Value> {
    let mut json = serde_json::Deserializer::from_str(text);
    json.disable_recursion_limit();
    let mut builder = Builder {
        source: text,
        literals: Literals(text),
        pairlists: options.pairlists,
        ..Builder::default()
    };
    let value = Next { builder: &mut builder, depth: Depth::default() }.deserialize(&mut json)?;
    json.end()?;
    Ok(value)
}

#[derive(Default)]
struct Builder<'de> {
    source: &'de str,
    literals: Literals<'de>,
    pairlists: bool,
    keys: HashMap<&'de str, Str, foldhash::fast::RandomState>,
    /// The contents so far of all the open arrays, so that each is allocated once, at its size.
    items: Vec<Value>,
    /// The same for objects.
    members: Vec<(Str, Value)>,
}

/// Reads one value.
struct Next<'a, 'de> {
    builder: &'a mut Builder<'de>,
    depth: Depth,
}

impl<'de> DeserializeSeed<'de> for Next<'_, 'de> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Value, D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Next<'_, 'de> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::NULL)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Value, E> {
        Ok(truth.into())
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(integer::value(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(integer::value(number.into()))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(self.builder.literals.exact(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Value, A::Error> {
        let (builder, depth) = (self.builder, self.depth.deeper().map_err(Error::custom)?);
        let start = builder.items.len();
        while let Some(item) = array.next_element_seed(Next { builder, depth })? {
            builder.items.push(item);
        }
        Ok(builder.items.drain(start..).collect::<Array>().into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Value, A::Error> {
        let builder = self.builder;
        let mut key = object.next_key_seed(Key(builder))?;
        if let Some(None) = key {
            let number = object.next_value_seed(Next { builder, depth: self.depth })?;
            let number = number.as_str().and_then(integer::parse);
            let number = number.filter(|it| it.as_num().is_none_or(f64::is_finite));
            return number.ok_or_else(|| Error::custom("number out of range"));
        }
        let (start, depth) = (builder.members.len(), self.depth.deeper().map_err(Error::custom)?);
        while let Some(Some(name)) = key {
            let value = object.next_value_seed(Next { builder, depth })?;
            builder.members.push((name, value));
            key = object.next_key_seed(Key(builder))?;
        }
        let members = builder.members.drain(start..);
        Ok(if builder.pairlists {
            members.collect::<PairList>().into()
        } else {
            members.collect::<Dict>().into()
        })
    }
}

/// Reads one key, and shares it with the objects that have had it before. It gives nothing for a
/// [`NUMBER_KEY`] that the source does not have.
struct Key<'a, 'de>(&'a mut Builder<'de>);

impl<'de> DeserializeSeed<'de> for Key<'_, 'de> {
    type Value = Option<Str>;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Option<Str>, D::Error> {
        json.deserialize_str(self)
    }
}

impl<'de> Visitor<'de> for Key<'_, 'de> {
    type Value = Option<Str>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Option<Str>, E> {
        let Builder { source, keys, .. } = self.0;
        if text == NUMBER_KEY && !source.as_bytes().as_ptr_range().contains(&text.as_ptr()) {
            return Ok(None);
        }
        Ok(Some(Str::short(text).or_else(|| keys.get(text).cloned()).unwrap_or_else(|| {
            let key = Str::new(text);
            if keys.len() < MAX_SHARED_KEYS {
                keys.insert(text, key.clone());
            }
            key
        })))
    }

    fn visit_str<E>(self, unescaped: &str) -> Result<Option<Str>, E> {
        Ok(Some(unescaped.into()))
    }
}
