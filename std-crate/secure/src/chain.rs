//! `Certificate.verify_chain`

use std::time::Duration;

use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use webpki::{EndEntityCert, Error, ExtendedKeyUsageValidator, KeyPurposeIdIter, VerifiedPath};
use x509_parser::prelude::{FromDer, X509Certificate};
use zuzu_std_core::prelude::*;
use zuzu_std_time::exports::Time;
use zuzu_std_tls as tls;
use zuzu_std_tls::issuers;

use super::arguments::Call;
use super::certificate::Certificate;

const OPTIONS: &[&str] = &["hostname", "roots", "time", "use_system_roots"];

#[library::methods(CHAINS)]
impl Certificate {
    /// Whether the first certificate leads through the others to a trusted root, as a Dict that has
    /// `valid` and a `reason`.
    pub fn verify_chain(chain: Chain, #[options(OPTIONS)] options: Options) -> Result<DictRef> {
        let (call, Chain(chain)) = (Call("Certificate.verify_chain"), chain);
        let [leaf, intermediates @ ..] = &chain[..] else {
            return Err(call.expects("a non-empty certificate chain"));
        };
        let mut roots = tls::authorities(options.get("roots"))
            .ok_or_else(|| call.expects("roots to be Certificate, String PEM, Array, or null"))?;
        if options.flag("use_system_roots", false)? {
            roots.extend(tls::SYSTEM_ROOTS.iter().cloned());
        }
        let hostname = options.get("hostname");
        let name = hostname.as_ref().map(|name| call.text(Some(name), "hostname")).transpose()?;
        let now = moment(call, options.get("time"))?;

        let outcome = check(leaf, intermediates, &roots, name, now);
        let report = Dict::from_iter([
            ("valid", Value::from(outcome.is_ok())),
            ("reason", outcome.as_ref().map_or_else(reason, |()| "ok").into()),
            ("error", outcome.err().map(|error| Value::from(error.to_string())).into()),
            ("hostname", hostname.clone().into()),
            ("verified_at", (now.as_secs() as f64).into()),
            ("chain_length", (chain.len() as f64).into()),
        ]);
        Ok(report.into())
    }
}

struct Chain(Vec<CertificateDer<'static>>);

impl Parameter<'_> for Chain {
    const TAKES: &'static str = "Data<Array,Bag,Set>";

    fn take(value: &Value, call: &str) -> Result<Self> {
        let mistyped = |value: &Value, wanted| Call(call).mistyped(Some(value), wanted);
        let members = value.members().ok_or_else(|| mistyped(value, "Array chain"))?;
        let certificate =
            |it: &Value| it.native().cloned().ok_or_else(|| mistyped(it, "Certificate"));
        members.iter().map(certificate).collect::<Result<_>>().map(Self)
    }
}

fn moment(call: Call, time: Option<Value>) -> Result<UnixTime> {
    let seconds = match &time {
        None => return Ok(UnixTime::now()),
        Some(time) if Time::class().includes(time) => time.call(name!("epoch"), &[])?.to_num()?,
        Some(time) => match time.kind() {
            Kind::Num(seconds) => seconds,
            _ => return Err(call.mistyped(Some(time), "time to be Time, Number, or null")),
        },
    };
    Ok(UnixTime::since_unix_epoch(Duration::from_secs(seconds as u64)))
}

fn check(
    leaf: &CertificateDer,
    intermediates: &[CertificateDer],
    roots: &[CertificateDer],
    hostname: Option<&str>,
    now: UnixTime,
) -> Result<(), Error> {
    let end = EndEntityCert::try_from(leaf)?;
    let issues = |root: &CertificateDer| {
        // A certificate that is trusted itself needs no issuer, and may be an authority.
        if root != leaf {
            let anchor =
                [webpki::anchor_from_trusted_cert(root).map_err(|_| Error::UnknownIssuer)?];
            let algorithms = webpki::ALL_VERIFICATION_ALGS;
            let vet = |path: &VerifiedPath| expect_authorities(path, root);
            end.verify_for_usage(
                algorithms,
                &anchor,
                intermediates,
                now,
                AnyPurpose,
                None,
                Some(&vet),
            )?;
        }
        expect_current(root, now)
    };
    let mut outcome = Err(Error::UnknownIssuer);
    for attempt in roots.iter().map(issues).filter(|it| *it != Err(Error::UnknownIssuer)) {
        outcome = attempt;
        if outcome.is_ok() {
            break;
        }
    }
    outcome?;
    hostname.map_or(Ok(()), |name| {
        let name = ServerName::try_from(name).map_err(|_| Error::MalformedDnsIdentifier)?;
        end.verify_is_valid_for_subject_name(&name)
    })
}

/// Each certificate above the leaf must be allowed to issue what is below it.
fn expect_authorities(path: &VerifiedPath, root: &CertificateDer) -> Result<(), Error> {
    let mut below = 0;
    for issuer in path.intermediate_certificates().map(|it| it.der()).chain([root[..].into()]) {
        if !issuers::may_issue(&issuer, 0) {
            return Err(Error::EndEntityUsedAsCa);
        } else if !issuers::may_issue(&issuer, below) {
            return Err(Error::PathLenConstraintViolated);
        }
        below += usize::from(!issuers::is_self_issued(&issuer));
    }
    Ok(())
}

/// webpki takes no notice of a root's own dates.
fn expect_current(root: &CertificateDer, time: UnixTime) -> Result<(), Error> {
    let validity = X509Certificate::from_der(root).map_err(|_| Error::BadDer)?.1.validity().clone();
    let [not_before, not_after] = [validity.not_before, validity.not_after].map(|bound| {
        UnixTime::since_unix_epoch(Duration::from_secs(bound.timestamp().max(0).unsigned_abs()))
    });
    match time {
        _ if time < not_before => Err(Error::CertNotValidYet { time, not_before }),
        _ if time > not_after => Err(Error::CertExpired { time, not_after }),
        _ => Ok(()),
    }
}

fn reason(error: &Error) -> &'static str {
    match error {
        Error::CertExpired { .. } => "expired",
        Error::CertNotValidYet { .. } => "not-yet-valid",
        Error::UnknownIssuer => "untrusted-root",
        Error::CertNotValidForName(_) | Error::MalformedDnsIdentifier => "hostname-mismatch",
        _ => "invalid-chain",
    }
}

/// The caller does not say what the certificate is for.
#[derive(Clone, Copy)]
struct AnyPurpose;

impl ExtendedKeyUsageValidator for AnyPurpose {
    fn validate(&self, mut purposes: KeyPurposeIdIter<'_, '_>) -> Result<(), Error> {
        purposes.try_for_each(|purpose| purpose.map(drop))
    }
}
