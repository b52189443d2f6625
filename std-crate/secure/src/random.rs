//! `SecureRandom`, from the operating system.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use zuzu_runtime::prelude::*;

use super::{Call, Methods};

const MOST_BYTES: u64 = 1 << 30;
const TOKEN_BYTES: usize = 32;
/// Numbers hold every integer up to here.
const LARGEST_BOUND: u64 = 1 << 53;

pub fn random_class() -> Value {
    Methods::of("SecureRandom")
        .function("bytes", 1, |call| bytes(length(call)?).map(Value::bytes))
        .function("token", 1, |call| {
            let length = call.given(0).map_or(Ok(TOKEN_BYTES), |_| length(call))?;
            Ok(BASE64_URL_SAFE_NO_PAD.encode(bytes(length)?).into())
        })
        .function("int", 1, below)
        .build()
}

fn length(call: &Call) -> Result<usize> {
    match call.integer(call.given(0), 0..=u64::MAX, "a non-negative integer")? {
        length @ ..=MOST_BYTES => Ok(length as usize),
        _ => Err(call.refusal("length is too large")),
    }
}

fn below(call: &Call) -> Result<Value> {
    let bound = call.integer(call.given(0), 1..=u64::MAX, "a positive integer")?;
    if bound > LARGEST_BOUND {
        return Err(call.refusal("maximum is too large"));
    }
    // A draw that is out of range is thrown away, so every result is as likely as any other.
    let mask = bound.next_power_of_two() - 1;
    loop {
        let draw = u64::from_le_bytes(array()?) & mask;
        if draw < bound {
            return Ok((draw as f64).into());
        }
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
