//! `Cipher`: authenticated encryption, in envelopes.

use aes_gcm::Aes256Gcm;
use aes_gcm::aead::{Aead, KeyInit, Payload};
use chacha20poly1305::ChaCha20Poly1305;
use zuzu_std_core::prelude::*;

use super::arguments::{Algorithm, Call, Key, Plaintext};
use super::{random, settled};

pub const ALGORITHMS: [&str; 2] = [AES, "chacha20-poly1305"];
const AES: &str = "aes-256-gcm";
const OPTIONS: &[&str] = &["aad", "algorithm"];
const VERSION: f64 = 1.0;
const KEY_BYTES: usize = 32;
const NONCE_BYTES: usize = 12;
const TAG_BYTES: usize = 16;

/// Authenticated encryption, with `aes-256-gcm` unless `chacha20-poly1305` is asked for.
#[library::class]
impl Cipher {
    /// A new key of 32 random bytes.
    pub fn generate_key(algorithm: Option<Algorithm>) -> Result<BytesRef> {
        known(Call("Cipher.generate_key"), Algorithm::name(algorithm))?;
        random::bytes(KEY_BYTES).map(BytesRef::new)
    }

    /// An envelope with the ciphertext, and all but the key and any `aad` that `decrypt` needs.
    pub fn encrypt(
        plaintext: Plaintext,
        key: Key,
        #[options(OPTIONS)] options: Options,
    ) -> Result<DictRef> {
        encrypt(plaintext, key, &options)
    }

    /// The same as `encrypt`, as a task.
    pub fn encrypt_async(
        plaintext: Plaintext,
        key: Key,
        #[options(OPTIONS)] options: Options,
    ) -> Result<Value> {
        encrypt(plaintext, key, &options).map(settled)
    }

    /// The plaintext of an envelope. It throws if that was altered, or if the key or `aad` is wrong.
    pub fn decrypt(
        envelope: Envelope,
        key: Key,
        #[options(OPTIONS)] options: Options,
    ) -> Result<BytesRef> {
        decrypt(envelope, key, &options)
    }

    /// The same as `decrypt`, as a task.
    pub fn decrypt_async(
        envelope: Envelope,
        key: Key,
        #[options(OPTIONS)] options: Options,
    ) -> Result<Value> {
        decrypt(envelope, key, &options).map(settled)
    }
}

/// What `encrypt` gave. Null counts as an empty one.
struct Envelope(Options);

impl Parameter<'_> for Envelope {
    const TAKES: &'static str = "Data<Dict,PairList>";

    fn take(value: &Value, call: &str) -> Result<Self> {
        let entries = Options::of(value).or_else(|| value.is_null().then(Options::default));
        entries.map(Self).ok_or_else(|| Call(call).mistyped(Some(value), "Dict envelope"))
    }
}

fn known(call: Call, name: Option<String>) -> Result<&'static str> {
    let name = name.as_deref().unwrap_or(AES);
    let known = ALGORITHMS.into_iter().find(|known| *known == name);
    known.ok_or_else(|| call.refusal(format_args!("cipher algorithm '{name}' is not available")))
}

fn whole_key<'a>(call: Call, key: Key<'a>) -> Result<&'a [u8; KEY_BYTES]> {
    key.0.try_into().map_err(|_| call.expects("a 32-byte key"))
}

fn encrypt(Plaintext(msg): Plaintext, key: Key, options: &Options) -> Result<DictRef> {
    let call = Call("Cipher.encrypt");
    let algorithm = known(call, call.option_word(options, "algorithm")?)?;
    let (key, nonce, aad) =
        (whole_key(call, key)?, random::array::<NONCE_BYTES>()?, options.get("aad"));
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

fn decrypt(Envelope(envelope): Envelope, key: Key, options: &Options) -> Result<BytesRef> {
    let call = Call("Cipher.decrypt");
    if envelope.number("version")? != Some(VERSION) {
        return Err(call.expects("envelope.version 1"));
    }
    let algorithm =
        known(call, Some(call.option_word(&envelope, "algorithm")?.unwrap_or_default()))?;
    if call.option_word(options, "algorithm")?.is_some_and(|asked| asked != algorithm) {
        return Err(call.refusal("options.algorithm does not match envelope.algorithm"));
    }
    let nonce = sized::<NONCE_BYTES>(call, &envelope, "nonce")?;
    let tag = sized::<TAG_BYTES>(call, &envelope, "tag")?;
    let (key, ciphertext, aad) =
        (whole_key(call, key)?, envelope.get("ciphertext"), options.get("aad"));
    let sealed = [call.bytes(ciphertext.as_ref(), "envelope.ciphertext")?, &tag].concat();
    let payload = Payload { msg: &sealed, aad: call.bytes_or_none(aad.as_ref(), "aad")? };
    let opened = match algorithm {
        AES => Aes256Gcm::new(key.into()).decrypt(&nonce.into(), payload),
        _ => ChaCha20Poly1305::new(key.into()).decrypt(&nonce.into(), payload),
    };
    opened.map(BytesRef::new).map_err(|_| call.refusal("authentication failed"))
}

fn sized<const N: usize>(call: Call, envelope: &Options, field: &str) -> Result<[u8; N]> {
    let (value, name) = (envelope.get(field), format!("envelope.{field}"));
    let bytes = call.bytes(value.as_ref(), &name)?;
    bytes.try_into().map_err(|_| call.expects(format_args!("{name} to be {N} bytes")))
}
