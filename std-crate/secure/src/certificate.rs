//! `Certificate`: what an X.509 certificate says.

use rustls::pki_types::CertificateDer;
use sha2::{Digest, Sha256};
use x509_parser::prelude::{ASN1Time, FromDer, X509Certificate};
use zuzu_std_core::prelude::*;
use zuzu_std_time::exports::Time;
use zuzu_std_tls as tls;

use super::arguments::{Algorithm, Call, Encoded};
use super::keys::Public;
use super::signing::PublicKey;

/// An X.509 certificate.
#[library::class(parts(CHAINS))]
impl Certificate {
    /// The first certificate in PEM text, or the one in DER bytes.
    pub fn parse(input: Encoded) -> Result<Certificate> {
        Ok(given(Call("Certificate.parse"), input)?.swap_remove(0).into())
    }

    /// Every certificate in PEM text, or the one in DER bytes.
    pub fn parse_chain(input: Encoded) -> Result<ArrayRef<Certificate>> {
        let chain = given(Call("Certificate.parse_chain"), input)?;
        Ok(chain.into_iter().map(Certificate::from).collect())
    }

    /// The distinguished name of its owner.
    pub fn subject(&self) -> Result<Str> {
        Ok(self.contents()?.subject().to_string().into())
    }

    /// The distinguished name of the authority that signed it.
    pub fn issuer(&self) -> Result<Str> {
        Ok(self.contents()?.issuer().to_string().into())
    }

    /// Its serial number, in upper-case hexadecimal.
    pub fn serial_number(&self) -> Result<Str> {
        let bytes = self.contents()?.serial.to_bytes_be();
        Ok(bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>().into())
    }

    /// When it becomes valid.
    pub fn not_before(&self) -> Result<Time> {
        time(self.contents()?.validity().not_before)
    }

    /// When it expires.
    pub fn not_after(&self) -> Result<Time> {
        time(self.contents()?.validity().not_after)
    }

    /// The digest of its DER bytes. The only algorithm is `sha256`.
    pub fn fingerprint(&self, algorithm: Option<Algorithm>) -> Result<BytesRef> {
        match Algorithm::name(algorithm).as_deref() {
            None | Some("sha256") => Ok(BytesRef::new(&Sha256::digest(self.der()?)[..])),
            Some(_) => Err(Call("Certificate.fingerprint").refusal("only supports sha256")),
        }
    }

    /// The certificate as DER bytes.
    pub fn to_der(&self) -> Result<BytesRef> {
        self.der().map(BytesRef::new)
    }

    /// The certificate as PEM text.
    pub fn to_pem(&self) -> Result<Str> {
        let lines = pem::EncodeConfig::new().set_line_ending(pem::LineEnding::LF);
        Ok(pem::encode_config(&pem::Pem::new("CERTIFICATE", self.der()?), lines).into())
    }

    /// Its owner's key. It throws unless that is for Ed25519, P-256 or P-384.
    pub fn public_key(&self) -> Result<PublicKey> {
        Public::from_der(self.contents()?.public_key().raw).map(PublicKey::from).ok_or_else(|| {
            Call("Certificate.public_key")
                .refusal("certificate public-key algorithm is unsupported")
        })
    }

    fn der(&self) -> Result<&[u8]> {
        Ok(self.expect_native::<CertificateDer>("Certificate")?)
    }

    fn contents(&self) -> Result<X509Certificate<'_>> {
        parse(Call("Certificate"), self.der()?)
    }
}

impl From<CertificateDer<'static>> for Certificate {
    fn from(der: CertificateDer<'static>) -> Self {
        Self::class().wrap_plain(der).cast()
    }
}

fn parse<'a>(call: Call, der: &'a [u8]) -> Result<X509Certificate<'a>> {
    match X509Certificate::from_der(der) {
        Ok(([], certificate)) => Ok(certificate),
        _ => Err(call.expects("DER X.509 certificate data")),
    }
}

/// There is at least one.
pub fn from_pem(call: Call, text: &str) -> Result<Vec<CertificateDer<'static>>> {
    let chain = tls::certificates_in(text).ok_or_else(|| call.expects("PEM certificate text"))?;
    chain.iter().try_for_each(|der| parse(call, der).map(drop)).map(|()| chain)
}

fn given(call: Call, Encoded(input): Encoded) -> Result<Vec<CertificateDer<'static>>> {
    match input.kind() {
        Kind::Str(text) => from_pem(call, text.as_str()),
        Kind::Bytes(der) => parse(call, der).map(|_| vec![der.to_vec().into()]),
        _ => Err(call.mistyped(Some(input), "String pem or BinaryString der")),
    }
}

fn time(moment: ASN1Time) -> Result<Time> {
    Time::new((moment.timestamp() as f64,))
}
