//! `std/digest/md5`

use ::md5::{Digest, Md5};
use zuzu_runtime::prelude::*;

use crate::digest_forms::input;

digests! {
    md5 md5_hex md5_b64 = digest,
}

fn digest(function: &str, args: Args) -> Result<Vec<u8>> {
    Ok(Md5::digest(input(function, args, 0)?).to_vec())
}
