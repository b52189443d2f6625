//! What a certificate's own extensions allow it to sign, which webpki does not ask of a root.

use x509_parser::prelude::{FromDer, X509Certificate, X509Version};

/// Whether it is an authority that may have so many others below it (RFC 5280, section 6.1.4).
pub fn may_issue(der: &[u8], authorities_below: usize) -> bool {
    let Ok((_, certificate)) = X509Certificate::from_der(der) else { return false };
    let is_authority = match certificate.basic_constraints() {
        Ok(Some(constraints)) => {
            let limit = constraints.value.path_len_constraint;
            constraints.value.ca && limit.is_none_or(|limit| authorities_below <= limit as usize)
        }
        // Version 1 has no extensions, so there a root is known by having issued itself.
        Ok(None) => certificate.version() == X509Version::V1 && is_self_issued(der),
        Err(_) => false,
    };
    is_authority
        && certificate
            .key_usage()
            .is_ok_and(|usage| usage.is_none_or(|it| it.value.key_cert_sign()))
}

pub fn is_self_issued(der: &[u8]) -> bool {
    X509Certificate::from_der(der)
        .is_ok_and(|(_, it)| it.subject().as_raw() == it.issuer().as_raw())
}
