//! CBOR to values. Nothing is allocated on the word of a length, only for bytes that are there.

use zuzu_runtime::prelude::*;

use super::{SET_TAG, TAG, TIME_TAG, VALUE, exports, initial, major};
use crate::data::codec::class::Options;
use crate::data::codec::malformed;
use crate::data::codec::nesting::Depth;
use crate::general::time::exports::Time;

pub fn decode(bytes: &[u8], options: Options) -> Result<Value> {
    let mut decoder = Decoder { rest: bytes, pairlists: options.pairlists };
    let value = decoder.value(Depth::default())?;
    if decoder.rest.is_empty() {
        Ok(value)
    } else {
        Err(Thrown::new("Trailing bytes after CBOR value"))
    }
}

struct Decoder<'a> {
    rest: &'a [u8],
    pairlists: bool,
}

impl<'a> Decoder<'a> {
    fn take(&mut self, count: u64) -> Result<&'a [u8]> {
        let taken = usize::try_from(count).ok().and_then(|count| self.rest.split_off(..count));
        taken.ok_or_else(|| malformed("the CBOR data ends in the middle of a value"))
    }

    /// An item's first byte, and its argument. A length that is left open has no argument.
    fn head(&mut self) -> Result<(u8, Option<u64>)> {
        let first = self.take(1)?[0];
        let argument = match first & 0x1F {
            small @ 0..24 => Some(small.into()),
            wide @ 24..28 => {
                let bytes = self.take(1 << (wide - 24))?;
                Some(bytes.iter().fold(0, |high, &low| high << 8 | u64::from(low)))
            }
            31 => None,
            _ => return Err(unexpected(first)),
        };
        Ok((first, argument))
    }

    fn value(&mut self, depth: Depth) -> Result<Value> {
        let (first, argument) = self.head()?;
        let deeper = || depth.deeper().map_err(malformed);
        Ok(match (first >> 5, argument) {
            (major::UNSIGNED, Some(number)) => (number as f64).into(),
            (major::NEGATIVE, Some(number)) => ((-1 - i128::from(number)) as f64).into(),
            (major::BYTES, len) => Value::bytes(self.string(major::BYTES, len)?),
            (major::TEXT, len) => String::from_utf8(self.string(major::TEXT, len)?)
                .map_err(|_| malformed("invalid UTF-8 in a CBOR text string"))?
                .into(),
            (major::ARRAY, len) => {
                let depth = deeper()?;
                Array::of(self.repeat(len, |decoder| decoder.value(depth))?)
            }
            (major::MAP, len) => self.map(len, deeper()?)?,
            (major::TAG, Some(tag)) => tagged(tag, self.value(deeper()?)?)?,
            (_, Some(bits)) => simple(first, bits)?,
            (_, None) => return Err(unexpected(first)),
        })
    }

    /// Reads `len` parts, or as many as come before a break.
    fn repeat<T>(
        &mut self,
        len: Option<u64>,
        part: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut parts = Vec::new();
        while len != Some(parts.len() as u64) {
            if let (None, [initial::BREAK, rest @ ..]) = (len, self.rest) {
                self.rest = rest;
                break;
            }
            parts.push(part(self)?);
        }
        Ok(parts)
    }

    fn string(&mut self, major: u8, len: Option<u64>) -> Result<Vec<u8>> {
        if let Some(len) = len {
            return self.take(len).map(<[u8]>::to_vec);
        }
        let chunks = self.repeat(None, |decoder| match decoder.head()? {
            (first, Some(len)) if first >> 5 == major => decoder.take(len),
            (first, _) => Err(unexpected(first)),
        });
        Ok(chunks?.concat())
    }

    fn map(&mut self, len: Option<u64>, depth: Depth) -> Result<Value> {
        let pairs = self
            .repeat(len, |decoder| Ok((decoder.value(depth)?.render()?, decoder.value(depth)?)))?;
        // Of a repeated key, a Dict keeps the first.
        Ok(if self.pairlists {
            PairList::of(pairs)
        } else {
            Dict::from_iter(pairs.into_iter().rev()).into()
        })
    }
}

fn tagged(tag: u64, value: Value) -> Result<Value> {
    match (tag, value.kind()) {
        (TIME_TAG, Kind::Num(_)) => Time.invoke(&[&value]),
        (SET_TAG, Kind::Array(items)) => Ok(Set::of(items.iter())),
        _ => exports::TaggedValue.value().instantiate([(TAG, (tag as f64).into()), (VALUE, value)]),
    }
}

fn simple(first: u8, bits: u64) -> Result<Value> {
    Ok(match first {
        initial::FALSE => false.into(),
        initial::TRUE => true.into(),
        initial::NULL | initial::UNDEFINED => Value::NULL,
        initial::FLOAT16 => half_float(bits as u16).into(),
        initial::FLOAT32 => f64::from(f32::from_bits(bits as u32)).into(),
        initial::FLOAT64 => f64::from_bits(bits).into(),
        _ => return Err(unexpected(first)),
    })
}

fn half_float(bits: u16) -> f64 {
    let fraction = f64::from(bits & 0x3FF) / 1024.0;
    let magnitude = match i32::from(bits >> 10 & 0x1F) {
        0 => fraction * 2_f64.powi(-14),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => (1.0 + fraction) * 2_f64.powi(exponent - 15),
    };
    if bits >> 15 == 0 { magnitude } else { -magnitude }
}

fn unexpected(first: u8) -> Thrown {
    malformed(format!("unexpected byte 0x{first:02X} at the start of a CBOR item"))
}
