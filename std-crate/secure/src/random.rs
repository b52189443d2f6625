//! `SecureRandom`, from the operating system.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use zuzu_std_core::prelude::*;

use super::arguments::{Call, Whole};

const MOST_BYTES: u64 = 1 << 30;
const TOKEN_BYTES: usize = 32;
/// Numbers hold every integer up to here.
const LARGEST_BOUND: u64 = 1 << 53;

/// Random values from the operating system, which are fit for secrets.
#[library::class]
impl SecureRandom {
    /// `length` random bytes. It throws without a length.
    pub fn bytes(length: Option<Whole>) -> Result<BytesRef> {
        bytes(checked(Call("SecureRandom.bytes"), length.unwrap_or_default())?).map(BytesRef::new)
    }

    /// `length` random bytes, or else 32, in the Base64 of URLs.
    pub fn token(length: Option<TokenLength>) -> Result<Str> {
        Ok(BASE64_URL_SAFE_NO_PAD.encode(bytes(length.map_or(TOKEN_BYTES, |it| it.0))?).into())
    }

    /// A whole Number from 0 to one less than `max`, each as likely as any other.
    pub fn int(max: Whole) -> Result<f64> {
        let call = Call("SecureRandom.int");
        let bound = call.integer(max, 1..=u64::MAX, "a positive integer")?;
        if bound > LARGEST_BOUND {
            return Err(call.refusal("maximum is too large"));
        }
        // A draw that is out of range is thrown away, so every result is as likely as any other.
        let mask = bound.next_power_of_two() - 1;
        loop {
            let draw = u64::from_le_bytes(array()?) & mask;
            if draw < bound {
                return Ok(draw as f64);
            }
        }
    }
}

struct TokenLength(usize);

impl Parameter<'_> for TokenLength {
    const TAKES: &'static str = "Data<Number,Null>";

    fn take(value: &Value, call: &str) -> Result<Self> {
        match value.is_null() {
            true => Ok(Self(TOKEN_BYTES)),
            false => checked(Call(call), Whole::of(value)).map(Self),
        }
    }
}

fn checked(call: Call, length: Whole) -> Result<usize> {
    match call.integer(length, 0..=u64::MAX, "a non-negative integer")? {
        length @ ..=MOST_BYTES => Ok(length as usize),
        _ => Err(call.refusal("length is too large")),
    }
}

pub fn bytes(length: usize) -> Result<Vec<u8>> {
    filled(vec![0; length])
}

pub fn array<const N: usize>() -> Result<[u8; N]> {
    filled([0; N])
}

fn filled<B: AsMut<[u8]>>(mut buffer: B) -> Result<B> {
    getrandom::fill(buffer.as_mut())
        .map_err(|error| Thrown::new(format!("Secure random failed: {error}")))?;
    Ok(buffer)
}
