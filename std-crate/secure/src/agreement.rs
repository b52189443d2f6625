//! `KeyAgreement`: X25519.

use x25519_dalek::{PublicKey, StaticSecret};
use zuzu_runtime::prelude::*;

use super::{Call, Methods, exports, random};

pub fn agreement_class() -> Value {
    Methods::of("KeyAgreement")
        .function_and_task("generate", 1, |call| {
            only(call, call.word(call.given(0), "algorithm")?, "x25519")?;
            random::array().map(secret_value)
        })
        .function_and_task("import_private", 2, |call| imported(call, "private").map(secret_value))
        .function_and_task("import_public", 2, |call| {
            Ok(public_value(imported(call, "public")?.into()))
        })
        .method("public_key", 0, |call| Ok(public_value(secret(call)?.into())))
        .method("export_private", 1, |call| {
            expect_raw_x25519(call, 0)?;
            Ok(Value::bytes(&secret(call)?.as_bytes()[..]))
        })
        .method_and_task("derive", 1, derive)
        .build()
}

fn secret_value(raw: [u8; 32]) -> Value {
    exports::KeyAgreement.class().wrap_plain(StaticSecret::from(raw))
}

fn public_value(key: PublicKey) -> Value {
    exports::PublicKey.class().wrap_plain(key)
}

fn secret<'a>(call: &Call<'a>) -> Result<&'a StaticSecret> {
    call.this.expect_native("KeyAgreement")
}

fn only(call: &Call, given: Option<String>, supported: &str) -> Result<()> {
    match given.filter(|given| given != supported) {
        Some(other) => Err(call.refusal(format_args!("only supports {supported}, not '{other}'"))),
        None => Ok(()),
    }
}

fn expect_raw_x25519(call: &Call, index: usize) -> Result<()> {
    let options = call.options(index, &["algorithm", "format"])?;
    only(call, call.option_word(&options, "algorithm")?, "x25519")?;
    only(call, call.option_word(&options, "format")?, "raw")
}

fn imported(call: &Call, half: &str) -> Result<[u8; 32]> {
    expect_raw_x25519(call, 1)?;
    let raw = call.bytes(call.given(0), "key")?;
    raw.try_into().map_err(|_| call.expects(format_args!("a 32-byte raw {half} key")))
}

fn derive(call: &Call) -> Result<Value> {
    let peer = call.given(0).and_then(Value::native::<PublicKey>);
    let shared =
        secret(call)?.diffie_hellman(peer.ok_or_else(|| call.expects("an x25519 public key"))?);
    match shared.was_contributory() {
        true => Ok(Value::bytes(&shared.as_bytes()[..])),
        false => {
            Err(call.failure("the peer's key is of low order, so anyone could know the secret"))
        }
    }
}
