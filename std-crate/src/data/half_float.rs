//! CBOR's 16-bit floats. minicbor needs a procedural macro for them, which would slow a first build.

use minicbor::decode::{Decoder, Error};

pub fn read(cbor: &mut Decoder) -> Result<f64, Error> {
    let &[_, high, low, ..] = &cbor.input()[cbor.position()..] else {
        return Err(Error::end_of_input());
    };
    cbor.set_position(cbor.position() + 3);
    let bits = u16::from_be_bytes([high, low]);
    let fraction = f64::from(bits & 0x3FF) / 1024.0;
    let magnitude = match i32::from(bits >> 10 & 0x1F) {
        0 => fraction * 2_f64.powi(-14),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => (1.0 + fraction) * 2_f64.powi(exponent - 15),
    };
    Ok(if bits >> 15 == 0 { magnitude } else { -magnitude })
}
