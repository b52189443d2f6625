//! `TlsIdentity`: a chain of certificates, with the private key of the first.

use p12_keystore::{KeyStore, Pkcs12ImportPolicy};
use pkcs8::EncryptedPrivateKeyInfoRef;
use rustls::pki_types::PrivateKeyDer;
use zuzu_runtime::prelude::*;
use zuzu_std_tls::Identity;

use super::certificate::{self, certificate_value};
use super::keys::Private;
use super::{Call, Methods, exports, signing};

pub fn identity_class() -> Value {
    Methods::of("TlsIdentity")
        .function("from_pem", 3, |call| {
            let chain = certificate::from_pem(call, call.text(call.given(0), "certificate_pem")?)?;
            let key = call.text(call.given(1), "private_key_pem")?;
            let key = private_key(call, key, password(call, 2)?)?;
            Ok(exports::TlsIdentity.class().wrap_plain(Identity { chain, key }))
        })
        .function("from_pkcs12", 2, from_pkcs12)
        .method("certificate", 0, |call| Ok(certificate_value(identity(call)?.chain[0].clone())))
        .method("private_key", 0, |call| {
            Private::from_der(&identity(call)?.key).map(signing::private_value).ok_or_else(|| {
                call.refusal("only supports Ed25519, ECDSA P-256, and ECDSA P-384 private keys")
            })
        })
        .build()
}

fn identity<'a>(call: &Call<'a>) -> Result<&'a Identity> {
    call.this.expect_native("TlsIdentity")
}

fn password<'a>(call: &Call<'a>, index: usize) -> Result<&'a str> {
    call.given(index).map_or(Ok(""), |given| call.text(Some(given), "password"))
}

/// The first private key in PEM text.
pub fn private_key(call: &Call, text: &str, password: &str) -> Result<PrivateKeyDer<'static>> {
    let mut blocks = pem::parse_many(text).unwrap_or_default().into_iter();
    let block = blocks.find(|block| block.tag().ends_with("PRIVATE KEY"));
    let block = block.ok_or_else(|| call.expects("PEM private key text"))?;
    if block.headers().get("DEK-Info").is_some() {
        return Err(call.refusal(
            "cannot read a private key with OpenSSL's old encryption: convert it with `openssl pkcs8 -topk8`",
        ));
    }
    let der = block.contents().to_vec();
    Ok(match block.tag() {
        "EC PRIVATE KEY" => PrivateKeyDer::Sec1(der.into()),
        "RSA PRIVATE KEY" => PrivateKeyDer::Pkcs1(der.into()),
        "ENCRYPTED PRIVATE KEY" => {
            let key =
                EncryptedPrivateKeyInfoRef::try_from(&der[..]).and_then(|it| it.decrypt(password));
            let key = key.map_err(|_| call.refusal("failed to decrypt the private key"))?;
            PrivateKeyDer::Pkcs8(key.as_bytes().to_vec().into())
        }
        _ => PrivateKeyDer::Pkcs8(der.into()),
    })
}

fn from_pkcs12(call: &Call) -> Result<Value> {
    let bytes = call.bytes(call.given(0), "bytes")?;
    let store = KeyStore::from_pkcs12(bytes, password(call, 1)?, Pkcs12ImportPolicy::Relaxed)
        .map_err(|error| call.refusal(format_args!("failed to read PKCS#12 data: {error}")))?;
    let entry = store.private_key_chain().filter(|(_, entry)| !entry.certs().is_empty());
    let (_, entry) =
        entry.ok_or_else(|| call.expects("PKCS#12 data with certificate and private key"))?;
    let chain =
        entry.certs().iter().map(|certificate| certificate.as_der().to_vec().into()).collect();
    let key = PrivateKeyDer::Pkcs8(entry.key().as_der().to_vec().into());
    Ok(exports::TlsIdentity.class().wrap_plain(Identity { chain, key }))
}
