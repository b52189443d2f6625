//! `std/digest/sha`

use ::sha1::Sha1;
use hmac::digest::block_api::BlockSizeUser;
use hmac::{KeyInit, Mac, SimpleHmac};
use sha2::{Digest, Sha224, Sha256, Sha384, Sha512};
use zuzu_runtime::prelude::*;

use crate::digest_forms::input;

digests! {
    sha1 sha1_hex sha1_b64 = plain::<Sha1>,
    sha224 sha224_hex sha224_b64 = plain::<Sha224>,
    sha256 sha256_hex sha256_b64 = plain::<Sha256>,
    sha384 sha384_hex sha384_b64 = plain::<Sha384>,
    sha512 sha512_hex sha512_b64 = plain::<Sha512>,
    hmac_sha1 hmac_sha1_hex hmac_sha1_b64 = keyed::<Sha1>,
    hmac_sha224 hmac_sha224_hex hmac_sha224_b64 = keyed::<Sha224>,
    hmac_sha256 hmac_sha256_hex hmac_sha256_b64 = keyed::<Sha256>,
    hmac_sha384 hmac_sha384_hex hmac_sha384_b64 = keyed::<Sha384>,
    hmac_sha512 hmac_sha512_hex hmac_sha512_b64 = keyed::<Sha512>,
}

fn plain<D: Digest>(function: &str, args: Args) -> Result<Vec<u8>> {
    Ok(D::digest(input(function, args, 0)?).to_vec())
}

fn keyed<D: Digest + BlockSizeUser>(function: &str, args: Args) -> Result<Vec<u8>> {
    let (data, key) = (input(function, args, 0)?, input(function, args, 1)?);
    let mac = SimpleHmac::<D>::new_from_slice(key).expect("HMAC takes a key of any length");
    Ok(mac.chain_update(data).finalize().into_bytes().to_vec())
}
