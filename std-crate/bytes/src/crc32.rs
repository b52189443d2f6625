//! `std/digest/crc32`

use zuzu_runtime::prelude::*;

use crate::digest_forms::input;

digests! {
    crc32 crc32_hex crc32_b64 = checksum,
}

/// Upstream writes this module in ZuzuScript, so a wrong argument fails as a typed parameter does.
fn checksum(function: &str, args: Args) -> Result<Vec<u8>> {
    let [value] = args.exactly()?;
    Type::BinaryString.check(value, "value")?;
    Ok(crc32fast::hash(input(function, args, 0)?).to_be_bytes().to_vec())
}
