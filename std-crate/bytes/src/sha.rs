//! `std/digest/sha`

use ::sha1::Sha1;
use hmac::digest::block_api::BlockSizeUser;
use hmac::{KeyInit, Mac, SimpleHmac};
use sha2::{Digest, Sha224, Sha256, Sha384, Sha512};
use zuzu_std_core::prelude::*;

module! {
    /// SHA-1 and SHA-2 digests, and the HMACs that are made with them.
    functions: functions;
}

digests! {
    "SHA-1 digest": sha1 sha1_hex sha1_b64(data: &[u8]) = Sha1::digest(data);
    "SHA-224 digest": sha224 sha224_hex sha224_b64(data: &[u8]) = Sha224::digest(data);
    "SHA-256 digest": sha256 sha256_hex sha256_b64(data: &[u8]) = Sha256::digest(data);
    "SHA-384 digest": sha384 sha384_hex sha384_b64(data: &[u8]) = Sha384::digest(data);
    "SHA-512 digest": sha512 sha512_hex sha512_b64(data: &[u8]) = Sha512::digest(data);
    "HMAC-SHA-1": hmac_sha1 hmac_sha1_hex hmac_sha1_b64(data: &[u8], key: Key) =
        keyed::<Sha1>(data, key);
    "HMAC-SHA-224": hmac_sha224 hmac_sha224_hex hmac_sha224_b64(data: &[u8], key: Key) =
        keyed::<Sha224>(data, key);
    "HMAC-SHA-256": hmac_sha256 hmac_sha256_hex hmac_sha256_b64(data: &[u8], key: Key) =
        keyed::<Sha256>(data, key);
    "HMAC-SHA-384": hmac_sha384 hmac_sha384_hex hmac_sha384_b64(data: &[u8], key: Key) =
        keyed::<Sha384>(data, key);
    "HMAC-SHA-512": hmac_sha512 hmac_sha512_hex hmac_sha512_b64(data: &[u8], key: Key) =
        keyed::<Sha512>(data, key);
}

fn keyed<D: Digest + BlockSizeUser>(data: &[u8], Key(key): Key) -> Vec<u8> {
    let mac = SimpleHmac::<D>::new_from_slice(key).expect("HMAC takes a key of any length");
    mac.chain_update(data).finalize().into_bytes().to_vec()
}

struct Key<'a>(&'a [u8]);

impl<'a> Parameter<'a> for Key<'a> {
    const TAKES: &'static str = "Data<BinaryString>";

    fn take(value: &'a Value, call: &str) -> Result<Self> {
        value.as_bytes().map(Self).ok_or_else(|| library::expected(call, "BinaryString key", value))
    }
}
