//! `std/digest/crc32`

use zuzu_std_core::prelude::*;

module! {
    /// CRC-32 checksums, as zip and gzip have them.
    functions: functions;
}

digests! {
    "CRC-32": crc32 crc32_hex crc32_b64(value: Input) = crc32fast::hash(value.0).to_be_bytes();
}

/// Upstream writes this module in ZuzuScript, so a wrong argument fails as a typed parameter does.
struct Input<'a>(&'a [u8]);

impl<'a> Parameter<'a> for Input<'a> {
    const TAKES: &'static str = "Data<BinaryString>";

    fn take(value: &'a Value, call: &str) -> Result<Self> {
        Type::BinaryString.check(value, "value")?;
        Parameter::take(value, call).map(Self)
    }
}
