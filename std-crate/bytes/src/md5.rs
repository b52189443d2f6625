//! `std/digest/md5`

use ::md5::{Digest, Md5};
use zuzu_std_core::prelude::*;

module! {
    /// MD5 digests, which are not safe against forgery.
    functions: functions;
}

digests! {
    "MD5 digest": md5 md5_hex md5_b64(data: &[u8]) = Md5::digest(data);
}
