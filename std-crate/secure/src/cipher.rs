//! `Cipher`: authenticated encryption, in envelopes.

use aes_gcm::Aes256Gcm;
use aes_gcm::aead::{Aead, KeyInit, Payload};
use chacha20poly1305::ChaCha20Poly1305;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;

use super::{Call, Methods, random};

pub const ALGORITHMS: [&str; 2] = [AES, "chacha20-poly1305"];
const AES: &str = "aes-256-gcm";
const OPTIONS: &[&str] = &["aad", "algorithm"];
const VERSION: f64 = 1.0;
const KEY_BYTES: usize = 32;
const NONCE_BYTES: usize = 12;
const TAG_BYTES: usize = 16;

pub fn cipher_class() -> Value {
    Methods::of("Cipher")
        .function("generate_key", 1, |call| {
            algorithm(call, call.word(call.given(0), "algorithm")?)?;
            random::bytes(KEY_BYTES).map(Value::bytes)
        })
        .function_and_task("encrypt", 3, encrypt)
        .function_and_task("decrypt", 3, decrypt)
        .build()
}

fn algorithm(call: &Call, name: Option<String>) -> Result<&'static str> {
    let name = name.as_deref().unwrap_or(AES);
    let known = ALGORITHMS.into_iter().find(|known| *known == name);
    known.ok_or_else(|| call.refusal(format_args!("cipher algorithm '{name}' is not available")))
}

fn key<'a>(call: &Call<'a>) -> Result<&'a [u8; KEY_BYTES]> {
    call.bytes(call.given(1), "key")?.try_into().map_err(|_| call.expects("a 32-byte key"))
}

fn encrypt(call: &Call) -> Result<Value> {
    let (msg, options) = (call.bytes(call.given(0), "plaintext")?, call.options(2, OPTIONS)?);
    let algorithm = algorithm(call, call.option_word(&options, "algorithm")?)?;
    let (key, nonce, aad) = (key(call)?, random::array::<NONCE_BYTES>()?, options.get("aad"));
    let payload = Payload { msg, aad: call.bytes_or_none(aad.as_ref(), "aad")? };
    let sealed = match algorithm {
        AES => Aes256Gcm::new(key.into()).encrypt(&nonce.into(), payload),
        _ => ChaCha20Poly1305::new(key.into()).encrypt(&nonce.into(), payload),
    };
    let sealed = sealed.map_err(|_| call.failure("the plaintext is too long"))?;
    let (ciphertext, tag) = sealed.split_at(msg.len());
    let envelope = Dict::from_iter([
        ("version", VERSION.into()),
        ("algorithm", algorithm.into()),
        ("nonce", Value::bytes(&nonce[..])),
        ("ciphertext", Value::bytes(ciphertext)),
        ("tag", Value::bytes(tag)),
    ]);
    Ok(envelope.into())
}

fn decrypt(call: &Call) -> Result<Value> {
    let (envelope, options) = (call.dict(0, "envelope")?, call.options(2, OPTIONS)?);
    if envelope.number("version")? != Some(VERSION) {
        return Err(call.expects("envelope.version 1"));
    }
    let algorithm =
        algorithm(call, Some(call.option_word(&envelope, "algorithm")?.unwrap_or_default()))?;
    if call.option_word(&options, "algorithm")?.is_some_and(|asked| asked != algorithm) {
        return Err(call.refusal("options.algorithm does not match envelope.algorithm"));
    }
    let nonce = sized::<NONCE_BYTES>(call, &envelope, "nonce")?;
    let tag = sized::<TAG_BYTES>(call, &envelope, "tag")?;
    let (key, ciphertext, aad) = (key(call)?, envelope.get("ciphertext"), options.get("aad"));
    let sealed = [call.bytes(ciphertext.as_ref(), "envelope.ciphertext")?, &tag].concat();
    let payload = Payload { msg: &sealed, aad: call.bytes_or_none(aad.as_ref(), "aad")? };
    let opened = match algorithm {
        AES => Aes256Gcm::new(key.into()).decrypt(&nonce.into(), payload),
        _ => ChaCha20Poly1305::new(key.into()).decrypt(&nonce.into(), payload),
    };
    opened.map(Value::bytes).map_err(|_| call.refusal("authentication failed"))
}

fn sized<const N: usize>(call: &Call, envelope: &Options, field: &str) -> Result<[u8; N]> {
    let (value, name) = (envelope.get(field), format!("envelope.{field}"));
    let bytes = call.bytes(value.as_ref(), &name)?;
    bytes.try_into().map_err(|_| call.expects(format_args!("{name} to be {N} bytes")))
}
