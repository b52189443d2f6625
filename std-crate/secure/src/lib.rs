//! `std/secure`: an interface to the RustCrypto, dalek and webpki crates, which do all the work.

#![forbid(unsafe_code)]

mod agreement;
mod arguments;
mod certificate;
mod chain;
mod cipher;
mod identity;
mod keys;
mod password;
mod random;
mod signing;

use arguments::{Call, Info, KeyMaterial, Salt, Whole};
use zuzu_std_core::prelude::*;

zuzu_sources::hand_over!("std-crate/secure");

module! {
    /// Cryptography: random bytes, password hashes, ciphers, signatures and certificates.
    classes: Secure, random::SecureRandom, password::PasswordHash, KeyDerivation, cipher::Cipher,
        agreement::KeyAgreement, signing::SigningKey, signing::PublicKey, certificate::Certificate,
        identity::TlsIdentity, PrivateKey, SealedBox;
}

/// Scripts choose what to expect by this name, and the capabilities are those of zuzu-rust.
const HOST: &str = "rust";

const CAPABILITIES: [(&str, &[&str]); 8] = [
    ("random", &["bytes", "token", "int"]),
    ("password_hash", &["argon2id", "pbkdf2-sha256", "scrypt"]),
    ("kdf", &["hkdf-sha256"]),
    ("cipher", &cipher::ALGORITHMS),
    ("key_agreement", &["x25519"]),
    ("signing", &keys::ALGORITHMS),
    (
        "certificate",
        &["fingerprint-sha256", "parse-x509", "parse-x509-der", "public-key", "verify-chain"],
    ),
    ("tls_identity", &["pem", "pkcs12"]),
];

/// What this host can do.
#[library::class]
impl Secure {
    /// The algorithms that there are for each area, such as `cipher`, and the name of the `host`.
    pub fn capabilities() -> DictRef {
        let names = |names: &[&str]| names.iter().copied().map(Value::from).collect::<Array>();
        let report = Dict::from_iter(CAPABILITIES.map(|(area, all)| (area, names(all))));
        let areas = ["cipher", "kdf", "key_agreement", "password_hash", "signing"];
        report.insert("async_required", Dict::from_iter(areas.map(|area| (area, false))));
        report.insert("host", HOST);
        report.insert("random", true);
        report.into()
    }

    /// Whether an area, such as `cipher`, has the algorithm of this name.
    pub fn has(area: Option<&Data>, name: Option<&Data>) -> Result<bool> {
        Ok(is_available(&capability(area, name)?))
    }

    /// Throws unless an area has the algorithm of this name, and otherwise gives true.
    pub fn require(area: Option<&Data>, name: Option<&Data>) -> Result<bool> {
        match capability(area, name)? {
            capability if is_available(&capability) => Ok(true),
            [area, name] => Err(Thrown::new(format!(
                "Secure capability '{area}/{name}' is not available on host '{HOST}'"
            ))),
        }
    }
}

fn capability(area: Option<&Value>, name: Option<&Value>) -> Result<[Str; 2]> {
    let word = |given: Option<&Value>| {
        given.filter(|it| !it.is_null()).map_or(Ok(Str::EMPTY), Value::render)
    };
    Ok([word(area)?, word(name)?])
}

fn is_available([area, name]: &[Str; 2]) -> bool {
    let mut areas = CAPABILITIES.iter();
    areas.any(|(known, names)| *known == area.as_str() && names.contains(&name.as_str()))
}

/// Makes keys from a secret that is already strong. A password needs `PasswordHash` instead.
#[library::class]
impl KeyDerivation {
    /// A key of `length` bytes, by HKDF with SHA-256.
    pub fn hkdf_sha256(
        input_key_material: KeyMaterial,
        length: Whole,
        salt: Option<Salt>,
        info: Option<Info>,
    ) -> Result<BytesRef> {
        hkdf_sha256(input_key_material, length, salt, info)
    }

    /// The same as `hkdf_sha256`, as a task.
    pub fn hkdf_sha256_async(
        input_key_material: KeyMaterial,
        length: Whole,
        salt: Option<Salt>,
        info: Option<Info>,
    ) -> Result<Value> {
        hkdf_sha256(input_key_material, length, salt, info).map(settled)
    }
}

fn hkdf_sha256(
    material: KeyMaterial,
    length: Whole,
    salt: Option<Salt>,
    info: Option<Info>,
) -> Result<BytesRef> {
    const LONGEST: u64 = 255 * 32;
    let call = Call("KeyDerivation.hkdf_sha256");
    let mut key = vec![0; call.integer(length, 0..=LONGEST, "length between 0 and 8160")? as usize];
    let derivation = hkdf::Hkdf::<sha2::Sha256>::new(Some(salt.unwrap_or_default().0), material.0);
    derivation.expand(info.unwrap_or_default().0, &mut key).map_err(|error| call.failure(error))?;
    Ok(BytesRef::new(key))
}

/// A name that is reserved. It has no methods.
#[library::class]
impl PrivateKey {}

/// A name that is reserved. It has no methods.
#[library::class]
impl SealedBox {}

/// What a method that ends in `_async` gives, if its work is too quick to need a thread.
fn settled(result: impl Into<Value>) -> Value {
    task::settled(Ok(result.into()))
}
