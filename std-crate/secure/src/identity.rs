//! `TlsIdentity`: a chain of certificates, with the private key of the first.

use p12_keystore::{KeyStore, Pkcs12ImportPolicy};
use pkcs8::EncryptedPrivateKeyInfoRef;
use rustls::pki_types::PrivateKeyDer;
use zuzu_std_core::prelude::*;
use zuzu_std_tls::Identity;

use super::arguments::{Call, CertificatePem, Passphrase, Pkcs12, PrivateKeyPem};
use super::certificate::{self, Certificate};
use super::keys::Private;
use super::signing::SigningKey;

/// A chain of certificates with the private key of the first, by which one end of a TLS connection
/// proves who it is.
#[library::class]
impl TlsIdentity {
    /// The identity of certificates and a key in PEM text. An encrypted key needs its password.
    pub fn from_pem(
        certificate_pem: CertificatePem,
        private_key_pem: PrivateKeyPem,
        password: Option<Passphrase>,
    ) -> Result<TlsIdentity> {
        let call = Call("TlsIdentity.from_pem");
        let chain = certificate::from_pem(call, certificate_pem.0)?;
        let key = private_key(call, private_key_pem.0, password.unwrap_or_default().0)?;
        Ok(Self::class().wrap_plain(Identity { chain, key }).cast())
    }

    /// The identity in the bytes of a PKCS#12 file.
    pub fn from_pkcs12(bytes: Pkcs12, password: Option<Passphrase>) -> Result<TlsIdentity> {
        let (call, password) = (Call("TlsIdentity.from_pkcs12"), password.unwrap_or_default());
        let store = KeyStore::from_pkcs12(bytes.0, password.0, Pkcs12ImportPolicy::Relaxed)
            .map_err(|error| call.refusal(format_args!("failed to read PKCS#12 data: {error}")))?;
        let entry = store.private_key_chain().filter(|(_, entry)| !entry.certs().is_empty());
        let (_, entry) =
            entry.ok_or_else(|| call.expects("PKCS#12 data with certificate and private key"))?;
        let chain =
            entry.certs().iter().map(|certificate| certificate.as_der().to_vec().into()).collect();
        let key = PrivateKeyDer::Pkcs8(entry.key().as_der().to_vec().into());
        Ok(Self::class().wrap_plain(Identity { chain, key }).cast())
    }

    /// The first certificate of its chain.
    pub fn certificate(&self) -> Result<Certificate> {
        Ok(self.identity()?.chain[0].clone().into())
    }

    /// Its private key. It throws unless that is for Ed25519, P-256 or P-384.
    pub fn private_key(&self) -> Result<SigningKey> {
        Private::from_der(&self.identity()?.key).map(SigningKey::from).ok_or_else(|| {
            Call("TlsIdentity.private_key")
                .refusal("only supports Ed25519, ECDSA P-256, and ECDSA P-384 private keys")
        })
    }

    fn identity(&self) -> Result<&Identity> {
        self.expect_native("TlsIdentity")
    }
}

/// The first private key in PEM text.
pub fn private_key(call: Call, text: &str, password: &str) -> Result<PrivateKeyDer<'static>> {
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
