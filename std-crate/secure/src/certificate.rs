//! `Certificate`: what an X.509 certificate says.

use rustls::pki_types::CertificateDer;
use sha2::{Digest, Sha256};
use x509_parser::prelude::{ASN1Time, FromDer, X509Certificate};
use zuzu_runtime::prelude::*;
use zuzu_std_time::exports::Time;
use zuzu_std_tls as tls;

use super::keys::Public;
use super::{Call, Methods, chain, exports, signing};

pub fn certificate_class() -> Value {
    Methods::of("Certificate")
        .function("parse", 1, |call| Ok(certificate_value(given(call)?.swap_remove(0))))
        .function("parse_chain", 1, |call| {
            Ok(given(call)?.into_iter().map(certificate_value).collect::<Array>().into())
        })
        .function("verify_chain", 2, chain::verify)
        .method("subject", 0, |call| Ok(contents(call)?.subject().to_string().into()))
        .method("issuer", 0, |call| Ok(contents(call)?.issuer().to_string().into()))
        .method("serial_number", 0, |call| {
            let bytes = contents(call)?.serial.to_bytes_be();
            Ok(bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>().into())
        })
        .method("not_before", 0, |call| time(contents(call)?.validity().not_before))
        .method("not_after", 0, |call| time(contents(call)?.validity().not_after))
        .method("fingerprint", 1, |call| match call.word(call.given(0), "algorithm")?.as_deref() {
            None | Some("sha256") => Ok(Value::bytes(&Sha256::digest(der(call)?)[..])),
            Some(_) => Err(call.refusal("only supports sha256")),
        })
        .method("to_der", 0, |call| der(call).map(Value::bytes))
        .method("to_pem", 0, |call| {
            let lines = pem::EncodeConfig::new().set_line_ending(pem::LineEnding::LF);
            Ok(pem::encode_config(&pem::Pem::new("CERTIFICATE", der(call)?), lines).into())
        })
        .method("public_key", 0, |call| {
            let key = Public::from_der(contents(call)?.public_key().raw).map(signing::public_value);
            key.ok_or_else(|| call.refusal("certificate public-key algorithm is unsupported"))
        })
        .build()
}

pub fn certificate_value(der: CertificateDer<'static>) -> Value {
    exports::Certificate.class().wrap_plain(der)
}

pub fn parse<'a>(call: &Call, der: &'a [u8]) -> Result<X509Certificate<'a>> {
    match X509Certificate::from_der(der) {
        Ok(([], certificate)) => Ok(certificate),
        _ => Err(call.expects("DER X.509 certificate data")),
    }
}

/// There is at least one.
pub fn from_pem(call: &Call, text: &str) -> Result<Vec<CertificateDer<'static>>> {
    let chain = tls::certificates_in(text).ok_or_else(|| call.expects("PEM certificate text"))?;
    chain.iter().try_for_each(|der| parse(call, der).map(drop)).map(|()| chain)
}

fn given(call: &Call) -> Result<Vec<CertificateDer<'static>>> {
    match call.given(0).map(Value::kind) {
        Some(Kind::Str(text)) => from_pem(call, text.as_str()),
        Some(Kind::Bytes(der)) => parse(call, der).map(|_| vec![der.to_vec().into()]),
        _ => Err(call.mistyped(call.given(0), "String pem or BinaryString der")),
    }
}

fn der<'a>(call: &Call<'a>) -> Result<&'a [u8]> {
    Ok(call.this.expect_native::<CertificateDer>("Certificate")?)
}

fn contents<'a>(call: &Call<'a>) -> Result<X509Certificate<'a>> {
    parse(call, der(call)?)
}

fn time(moment: ASN1Time) -> Result<Value> {
    Time.invoke(&[&(moment.timestamp() as f64).into()])
}
