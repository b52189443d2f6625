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

use agreement::agreement_class;
use arguments::{Call, Methods};
use certificate::certificate_class;
use cipher::cipher_class;
use identity::identity_class;
use password::password_class;
use random::random_class;
use signing::{public_key_class, signing_key_class};
use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

zuzu_sources::hand_over!("std-crate/secure");

exports! {
    Secure = lazy(secure_class),
    SecureRandom = lazy(random_class),
    PasswordHash = lazy(password_class),
    KeyDerivation = lazy(derivation_class),
    Cipher = lazy(cipher_class),
    KeyAgreement = lazy(agreement_class),
    SigningKey = lazy(signing_key_class),
    PublicKey = lazy(public_key_class),
    Certificate = lazy(certificate_class),
    TlsIdentity = lazy(identity_class),
    PrivateKey = lazy(private_key_class),
    SealedBox = lazy(sealed_box_class),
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

fn secure_class() -> Value {
    Methods::of("Secure")
        .function("capabilities", 0, |_| Ok(capabilities()))
        .function("has", 2, |call| Ok(is_available(&capability(call)?).into()))
        .function("require", 2, |call| match capability(call)? {
            capability if is_available(&capability) => Ok(true.into()),
            [area, name] => Err(Thrown::new(format!(
                "Secure capability '{area}/{name}' is not available on host '{HOST}'"
            ))),
        })
        .build()
}

fn capability(call: &Call) -> Result<[Str; 2]> {
    let word = |index| call.given(index).map_or(Ok(Str::EMPTY), Value::render);
    Ok([word(0)?, word(1)?])
}

fn is_available([area, name]: &[Str; 2]) -> bool {
    let mut areas = CAPABILITIES.iter();
    areas.any(|(known, names)| *known == area.as_str() && names.contains(&name.as_str()))
}

fn capabilities() -> Value {
    let names = |names: &[&str]| names.iter().copied().map(Value::from).collect::<Array>();
    let report = Dict::from_iter(CAPABILITIES.map(|(area, all)| (area, names(all))));
    let areas = ["cipher", "kdf", "key_agreement", "password_hash", "signing"];
    report.insert("async_required", Dict::from_iter(areas.map(|area| (area, false))));
    report.insert("host", HOST);
    report.insert("random", true);
    report.into()
}

fn derivation_class() -> Value {
    Methods::of("KeyDerivation").function_and_task("hkdf_sha256", 4, hkdf_sha256).build()
}

fn hkdf_sha256(call: &Call) -> Result<Value> {
    const LONGEST: u64 = 255 * 32;
    let material = call.bytes(call.given(0), "input_key_material")?;
    let length = call.integer(call.given(1), 0..=LONGEST, "length between 0 and 8160")?;
    let salt = call.bytes_or_none(call.given(2), "salt")?;
    let info = call.bytes_or_none(call.given(3), "info")?;
    let mut key = vec![0; length as usize];
    let derivation = hkdf::Hkdf::<sha2::Sha256>::new(Some(salt), material);
    derivation.expand(info, &mut key).map_err(|error| call.failure(error))?;
    Ok(Value::bytes(key))
}

/// The module's documentation reserves this name, and gives it no methods.
fn private_key_class() -> Value {
    Methods::of("PrivateKey").build()
}

/// The module's documentation reserves this name, and gives it no methods.
fn sealed_box_class() -> Value {
    Methods::of("SealedBox").build()
}
