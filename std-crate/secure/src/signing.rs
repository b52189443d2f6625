//! `SigningKey` and `PublicKey`.

use rustls::pki_types::SubjectPublicKeyInfoDer;
use rustls::pki_types::pem::PemObject;
use zuzu_std_core::prelude::*;

use super::arguments::{Algorithm, Call, Encoded, Message, Signature};
use super::keys::{self, ALGORITHMS, ED25519, P256, P384, Private, Public};
use super::{identity, random, settled};

pub const KEY_OPTIONS: &[&str] = &["algorithm", "format"];

/// A private key that signs messages.
#[library::class]
impl SigningKey {
    /// A new key for `ed25519`, unless `ecdsa-p256-sha256` or `ecdsa-p384-sha384` is asked for.
    pub fn generate(algorithm: Option<Algorithm>) -> Result<SigningKey> {
        generate(algorithm)
    }

    /// The same as `generate`, as a task.
    pub fn generate_async(algorithm: Option<Algorithm>) -> Result<Value> {
        generate(algorithm).map(settled)
    }

    /// The private key in PEM text, or in raw bytes.
    pub fn import_private(
        key: Encoded,
        #[options(KEY_OPTIONS)] options: Options,
    ) -> Result<SigningKey> {
        import_private(key, &options)
    }

    /// The same as `import_private`, as a task.
    pub fn import_private_async(
        key: Encoded,
        #[options(KEY_OPTIONS)] options: Options,
    ) -> Result<Value> {
        import_private(key, &options).map(settled)
    }

    /// The public key in PEM text, or in raw bytes.
    pub fn import_public(
        key: Encoded,
        #[options(KEY_OPTIONS)] options: Options,
    ) -> Result<PublicKey> {
        import_public(key, &options)
    }

    /// The same as `import_public`, as a task.
    pub fn import_public_async(
        key: Encoded,
        #[options(KEY_OPTIONS)] options: Options,
    ) -> Result<Value> {
        import_public(key, &options).map(settled)
    }

    /// The key that verifies its signatures.
    pub fn public_key(&self) -> Result<PublicKey> {
        Ok(self.private()?.public().into())
    }

    /// The signature of some bytes. One of ECDSA is in DER.
    pub fn sign(&self, message: Message) -> Result<BytesRef> {
        self.signature(message)
    }

    /// The same as `sign`, as a task.
    pub fn sign_async(&self, message: Message) -> Result<Value> {
        self.signature(message).map(settled)
    }

    /// The key as raw bytes, or as text if the `format` is `pem`.
    pub fn export_private(
        &self,
        #[options(&["format"])] options: Options,
    ) -> Result<Either<Str, BytesRef>> {
        let call = Call("SigningKey.export_private");
        match is_pem(call, &options, false)? {
            true => self.private()?.pem().map(Value::from).map_err(|error| call.failure(error)),
            false => Ok(Value::bytes(self.private()?.raw())),
        }
    }

    fn private(&self) -> Result<&Private> {
        self.expect_native("SigningKey")
    }

    fn signature(&self, message: Message) -> Result<BytesRef> {
        Ok(BytesRef::new(self.private()?.sign(message.0)))
    }
}

/// The public half of a `SigningKey` or of a `KeyAgreement`.
#[library::class]
impl PublicKey {
    /// Whether the private half made this signature of this message.
    pub fn verify(&self, message: Message, signature: Signature) -> Result<bool> {
        self.verifies(message, signature)
    }

    /// The same as `verify`, as a task.
    pub fn verify_async(&self, message: Message, signature: Signature) -> Result<Value> {
        self.verifies(message, signature).map(settled)
    }

    /// The key as raw bytes, or as text if the `format` is `pem`, which X25519 does not have.
    pub fn export(
        &self,
        #[options(&["format"])] options: Options,
    ) -> Result<Either<Str, BytesRef>> {
        let call = Call("PublicKey.export");
        let is_pem = is_pem(call, &options, false)?;
        match self.native::<x25519_dalek::PublicKey>() {
            Some(_) if is_pem => {
                Err(call.refusal("only supports raw format for x25519 public keys"))
            }
            Some(key) => Ok(Value::bytes(&key.as_bytes()[..])),
            None => match self.expect_native::<Public>("PublicKey")? {
                key if is_pem => key.pem().map(Value::from).map_err(|error| call.failure(error)),
                key => Ok(Value::bytes(key.raw())),
            },
        }
    }

    fn verifies(&self, message: Message, signature: Signature) -> Result<bool> {
        let key = self.native::<Public>();
        let key = key.ok_or_else(|| Call("PublicKey.verify").expects("a signing public key"))?;
        Ok(key.verifies(message.0, signature.0))
    }
}

impl From<Private> for SigningKey {
    fn from(key: Private) -> Self {
        Self::class().wrap_plain(key).cast()
    }
}

impl From<Public> for PublicKey {
    fn from(key: Public) -> Self {
        Self::class().wrap_plain(key).cast()
    }
}

impl From<x25519_dalek::PublicKey> for PublicKey {
    fn from(key: x25519_dalek::PublicKey) -> Self {
        Self::class().wrap_plain(key).cast()
    }
}

fn known(call: Call, name: Option<String>) -> Result<Option<&'static str>> {
    let find = |name: String| {
        ALGORITHMS.into_iter().find(|known| *known == name).ok_or_else(|| {
            call.refusal(format_args!("only supports {ED25519}, {P256}, and {P384}"))
        })
    };
    name.map(find).transpose()
}

fn is_pem(call: Call, options: &Options, default: bool) -> Result<bool> {
    match call.option_word(options, "format")?.as_deref() {
        None => Ok(default),
        Some("pem") => Ok(true),
        Some("raw") => Ok(false),
        Some(_) => Err(call.refusal("only supports raw and pem formats")),
    }
}

fn generate(algorithm: Option<Algorithm>) -> Result<SigningKey> {
    let algorithm =
        known(Call("SigningKey.generate"), Algorithm::name(algorithm))?.unwrap_or(ED25519);
    // A draw is refused only if it is zero, or is not below the order of the curve.
    loop {
        if let Some(key) = Private::from_raw(algorithm, &random::bytes(keys::lengths(algorithm).0)?)
        {
            return Ok(key.into());
        }
    }
}

enum Material<'a> {
    Pem(&'a str),
    Raw(&'a [u8]),
}

/// What an import was given, and the algorithm that it named.
fn material<'a>(
    call: Call,
    Encoded(key): Encoded<'a>,
    options: &Options,
) -> Result<(Material<'a>, Option<&'static str>)> {
    let material = match is_pem(call, options, key.as_str().is_some())? {
        true => Material::Pem(call.text(Some(key), "PEM key")?),
        false => Material::Raw(call.bytes(Some(key), "key")?),
    };
    Ok((material, known(call, call.option_word(options, "algorithm")?)?))
}

fn expect_algorithm(call: Call, key: &Public, asked: Option<&str>) -> Result<()> {
    match asked.filter(|asked| *asked != key.algorithm()) {
        Some(asked) => Err(call.refusal(format_args!("PEM key algorithm does not match {asked}"))),
        None => Ok(()),
    }
}

fn import_private(key: Encoded, options: &Options) -> Result<SigningKey> {
    let call = Call("SigningKey.import_private");
    let (material, asked) = material(call, key, options)?;
    let key = match material {
        Material::Pem(text) => Private::from_der(&identity::private_key(call, text, "")?)
            .ok_or_else(|| call.expects("an Ed25519, P-256, or P-384 PEM private key"))?,
        Material::Raw(raw) => {
            let by_length = if raw.len() == keys::lengths(P384).0 { P384 } else { ED25519 };
            let algorithm = asked.unwrap_or(by_length);
            Private::from_raw(algorithm, raw).ok_or_else(|| {
                let length = keys::lengths(algorithm).0;
                call.expects(format_args!("a {length}-byte raw private key for {algorithm}"))
            })?
        }
    };
    expect_algorithm(call, &key.public(), asked).map(|()| key.into())
}

fn import_public(key: Encoded, options: &Options) -> Result<PublicKey> {
    let call = Call("SigningKey.import_public");
    let (material, asked) = material(call, key, options)?;
    let key = match material {
        Material::Pem(text) => SubjectPublicKeyInfoDer::from_pem_slice(text.as_bytes())
            .ok()
            .and_then(|der| Public::from_der(&der))
            .ok_or_else(|| call.expects("an Ed25519, P-256, or P-384 PEM public key"))?,
        Material::Raw(raw) => {
            let fits = |algorithm: &&str| keys::lengths(algorithm).1 == raw.len();
            let algorithm = asked.or(ALGORITHMS.into_iter().find(fits)).unwrap_or(ED25519);
            let key = Public::from_raw(algorithm, raw).filter(|_| fits(&algorithm));
            key.ok_or_else(|| {
                let length = keys::lengths(algorithm).1;
                call.expects(format_args!(
                    "a {length}-byte raw public key for {algorithm}, uncompressed"
                ))
            })?
        }
    };
    expect_algorithm(call, &key, asked).map(|()| key.into())
}
