//! `SigningKey` and `PublicKey`.

use rustls::pki_types::SubjectPublicKeyInfoDer;
use rustls::pki_types::pem::PemObject;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;

use super::keys::{self, ALGORITHMS, ED25519, P256, P384, Private, Public};
use super::{Call, Methods, exports, identity, random};

pub fn signing_key_class() -> Value {
    Methods::of("SigningKey")
        .function_and_task("generate", 1, generate)
        .function_and_task("import_private", 2, import_private)
        .function_and_task("import_public", 2, import_public)
        .method("public_key", 0, |call| Ok(public_value(private(call)?.public())))
        .method_and_task("sign", 1, |call| {
            Ok(Value::bytes(private(call)?.sign(call.bytes(call.given(0), "message")?)))
        })
        .method("export_private", 1, |call| {
            match is_pem(call, &call.options(0, &["format"])?, false)? {
                true => private(call)?.pem().map(Value::from).map_err(|error| call.failure(error)),
                false => Ok(Value::bytes(private(call)?.raw())),
            }
        })
        .build()
}

pub fn public_key_class() -> Value {
    Methods::of("PublicKey")
        .method_and_task("verify", 2, |call| {
            let key =
                call.this.native::<Public>().ok_or_else(|| call.expects("a signing public key"))?;
            let message = call.bytes(call.given(0), "message")?;
            Ok(key.verifies(message, call.bytes(call.given(1), "signature")?).into())
        })
        .method("export", 1, export_public)
        .build()
}

pub fn private_value(key: Private) -> Value {
    exports::SigningKey.class().wrap_plain(key)
}

pub fn public_value(key: Public) -> Value {
    exports::PublicKey.class().wrap_plain(key)
}

fn private<'a>(call: &Call<'a>) -> Result<&'a Private> {
    call.this.expect_native("SigningKey")
}

fn known(call: &Call, name: Option<String>) -> Result<Option<&'static str>> {
    let find = |name: String| {
        ALGORITHMS.into_iter().find(|known| *known == name).ok_or_else(|| {
            call.refusal(format_args!("only supports {ED25519}, {P256}, and {P384}"))
        })
    };
    name.map(find).transpose()
}

fn is_pem(call: &Call, options: &Options, default: bool) -> Result<bool> {
    match call.option_word(options, "format")?.as_deref() {
        None => Ok(default),
        Some("pem") => Ok(true),
        Some("raw") => Ok(false),
        Some(_) => Err(call.refusal("only supports raw and pem formats")),
    }
}

fn generate(call: &Call) -> Result<Value> {
    let algorithm = known(call, call.word(call.given(0), "algorithm")?)?.unwrap_or(ED25519);
    // A draw is refused only if it is zero, or is not below the order of the curve.
    loop {
        if let Some(key) = Private::from_raw(algorithm, &random::bytes(keys::lengths(algorithm).0)?)
        {
            return Ok(private_value(key));
        }
    }
}

enum Material<'a> {
    Pem(&'a str),
    Raw(&'a [u8]),
}

/// What an import was given, and the algorithm that it named.
fn material<'a>(call: &Call<'a>) -> Result<(Material<'a>, Option<&'static str>)> {
    let (key, options) = (call.given(0), call.options(1, &["algorithm", "format"])?);
    let material = match is_pem(call, &options, key.and_then(Value::as_str).is_some())? {
        true => Material::Pem(call.text(key, "PEM key")?),
        false => Material::Raw(call.bytes(key, "key")?),
    };
    Ok((material, known(call, call.option_word(&options, "algorithm")?)?))
}

fn expect_algorithm(call: &Call, key: &Public, asked: Option<&str>) -> Result<()> {
    match asked.filter(|asked| *asked != key.algorithm()) {
        Some(asked) => Err(call.refusal(format_args!("PEM key algorithm does not match {asked}"))),
        None => Ok(()),
    }
}

fn import_private(call: &Call) -> Result<Value> {
    let (material, asked) = material(call)?;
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
    expect_algorithm(call, &key.public(), asked).map(|()| private_value(key))
}

fn import_public(call: &Call) -> Result<Value> {
    let (material, asked) = material(call)?;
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
    expect_algorithm(call, &key, asked).map(|()| public_value(key))
}

fn export_public(call: &Call) -> Result<Value> {
    let is_pem = is_pem(call, &call.options(0, &["format"])?, false)?;
    match call.this.native::<x25519_dalek::PublicKey>() {
        Some(_) if is_pem => Err(call.refusal("only supports raw format for x25519 public keys")),
        Some(key) => Ok(Value::bytes(&key.as_bytes()[..])),
        None => match call.this.expect_native::<Public>("PublicKey")? {
            key if is_pem => key.pem().map(Value::from).map_err(|error| call.failure(error)),
            key => Ok(Value::bytes(key.raw())),
        },
    }
}
