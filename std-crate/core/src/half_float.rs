//! CBOR's 16-bit floats. minicbor needs a procedural macro for them, which would slow a first build.

/// The value of the item that `cbor` starts with, unless it is cut short.
pub fn read(cbor: &[u8]) -> Option<f64> {
    let &[_, high, low, ..] = cbor else { return None };
    let bits = u16::from_be_bytes([high, low]);
    let fraction = f64::from(bits & 0x3FF) / 1024.0;
    let magnitude = match i32::from(bits >> 10 & 0x1F) {
        0 => fraction * 2_f64.powi(-14),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => (1.0 + fraction) * 2_f64.powi(exponent - 15),
    };
    Some(if bits >> 15 == 0 { magnitude } else { -magnitude })
}
