//! Values to CBOR.

use std::convert::Infallible;

use minicbor::data::{Int, Tag};
use minicbor::encode::{Encoder, Error};
use zuzu_runtime::prelude::*;
use zuzu_std_codec::nesting::Trail;
use zuzu_std_codec::shape;
use zuzu_std_time::exports::Time;

use super::{SET_TAG, TAG, TIME_TAG, TaggedValue, VALUE};

type Output = Encoder<Vec<u8>>;

pub fn encode(value: &Value) -> Result<Vec<u8>> {
    let mut cbor = Output::new(Vec::new());
    write(&mut cbor, value, &Trail::default())?;
    Ok(cbor.into_writer())
}

/// The encoder's errors are those of its output, and a vector has none.
fn written(outcome: Result<&mut Output, Error<Infallible>>) -> Result<()> {
    outcome.map(drop).map_err(|error| Thrown::new(format!("encode failed: {error}")))
}

fn write(cbor: &mut Output, value: &Value, trail: &Trail) -> Result<()> {
    written(match value.kind() {
        Kind::Null => cbor.null(),
        Kind::Bool(truth) => cbor.bool(truth),
        Kind::Num(number) => match as_integer(number) {
            Some(integer) => cbor.int(integer),
            None if f64::from(number as f32) == number => cbor.f32(number as f32),
            None => cbor.f64(number),
        },
        Kind::Bytes(bytes) => cbor.bytes(bytes),
        Kind::Str(text) => cbor.str(text.as_str()),
        _ => return compound(cbor, value, trail),
    })
}

fn compound(cbor: &mut Output, value: &Value, outer: &Trail) -> Result<()> {
    let trail = &outer.enter(value)?;
    if let Some(items) = shape::items(value) {
        if value.unwrapped().as_set().is_some() {
            written(cbor.tag(Tag::new(SET_TAG)))?;
        }
        written(cbor.array(items.len() as u64))?;
        items.iter().try_for_each(|item| write(cbor, item, trail))
    } else if let Some(pairs) = shape::pairs(value) {
        written(cbor.map(pairs.len() as u64))?;
        pairs.iter().try_for_each(|(key, value)| {
            written(cbor.str(key.as_str()))?;
            write(cbor, value, trail)
        })
    } else if TaggedValue::class().includes(value) {
        let tag = value.field(TAG).get().to_num()?;
        let tag = as_integer(tag).and_then(|tag| u64::try_from(tag).ok()).ok_or_else(|| {
            Thrown::new(format!("a CBOR tag must be a whole number from 0 up, not {tag}"))
        })?;
        written(cbor.tag(Tag::new(tag)))?;
        write(cbor, &value.field(VALUE).get(), trail)
    } else if Time::class().includes(value) {
        written(cbor.tag(Tag::new(TIME_TAG)))?;
        write(cbor, &value.call(name!("epoch"), &[])?, trail)
    } else {
        Err(outer.refuse(value, format!("CBOR cannot encode value of type {}", value.type_name())))
    }
}

fn as_integer(number: f64) -> Option<Int> {
    Int::try_from(number as i128).ok().filter(|_| number.fract() == 0.0)
}
