//! Values to CBOR.

use zuzu_runtime::prelude::*;

use super::{SET_TAG, TAG, TIME_TAG, VALUE, exports, initial, major};
use crate::data::codec::nesting::Trail;
use crate::data::codec::shape;
use crate::general::time::exports::Time;

pub fn encode(value: &Value) -> Result<Vec<u8>> {
    let mut encoder = Encoder { out: Vec::new() };
    encoder.value(value, &Trail::default())?;
    Ok(encoder.out)
}

struct Encoder {
    out: Vec<u8>,
}

impl Encoder {
    fn value(&mut self, value: &Value, trail: &Trail) -> Result<()> {
        match value.kind() {
            Kind::Null => self.out.push(initial::NULL),
            Kind::Bool(false) => self.out.push(initial::FALSE),
            Kind::Bool(true) => self.out.push(initial::TRUE),
            Kind::Num(number) => self.number(number),
            Kind::Bytes(bytes) => self.string(major::BYTES, bytes),
            Kind::Str(text) => self.string(major::TEXT, text.as_str().as_bytes()),
            _ => self.compound(value, &trail.enter(value)?)?,
        }
        Ok(())
    }

    fn compound(&mut self, value: &Value, trail: &Trail) -> Result<()> {
        if let Some(items) = shape::items(value) {
            if value.unwrapped().as_set().is_some() {
                self.head(major::TAG, SET_TAG);
            }
            self.head(major::ARRAY, items.len() as u64);
            items.iter().try_for_each(|item| self.value(item, trail))
        } else if let Some(pairs) = shape::pairs(value) {
            self.head(major::MAP, pairs.len() as u64);
            pairs.iter().try_for_each(|(key, value)| {
                self.string(major::TEXT, key.as_str().as_bytes());
                self.value(value, trail)
            })
        } else if exports::TaggedValue.class().includes(value) {
            let tag = value.field(TAG).get().to_num()?;
            let tag = as_unsigned(tag).ok_or_else(|| {
                Thrown::new(format!("a CBOR tag must be a whole number from 0 up, not {tag}"))
            })?;
            self.head(major::TAG, tag);
            self.value(&value.field(VALUE).get(), trail)
        } else if Time.class().includes(value) {
            self.head(major::TAG, TIME_TAG);
            self.value(&value.call(name!("epoch"), &[])?, trail)
        } else {
            Err(Thrown::new(format!("CBOR cannot encode value of type {}", value.type_name())))
        }
    }

    fn number(&mut self, number: f64) {
        match as_unsigned(number.abs()) {
            Some(magnitude) if number < 0.0 => self.head(major::NEGATIVE, magnitude - 1),
            Some(magnitude) => self.head(major::UNSIGNED, magnitude),
            None if f64::from(number as f32) == number => {
                self.out.push(initial::FLOAT32);
                self.out.extend((number as f32).to_be_bytes());
            }
            None => {
                self.out.push(initial::FLOAT64);
                self.out.extend(number.to_be_bytes());
            }
        }
    }

    fn string(&mut self, major: u8, bytes: &[u8]) {
        self.head(major, bytes.len() as u64);
        self.out.extend(bytes);
    }

    /// Writes an item's type and its argument, in as few bytes as hold it.
    fn head(&mut self, major: u8, argument: u64) {
        let (minor, width) = match argument {
            0..24 => (argument as u8, 0),
            24..0x100 => (24, 1),
            0x100..0x1_0000 => (25, 2),
            0x1_0000..0x1_0000_0000 => (26, 4),
            _ => (27, 8),
        };
        self.out.push(major << 5 | minor);
        self.out.extend(&argument.to_be_bytes()[8 - width..]);
    }
}

fn as_unsigned(number: f64) -> Option<u64> {
    (number.fract() == 0.0 && (0.0..u64::MAX as f64).contains(&number)).then_some(number as u64)
}
