//! The three kinds of signing key, behind one interface.

use p256::ecdsa::signature::{Signer, Verifier};
use pkcs8::{DecodePrivateKey, DecodePublicKey, EncodePrivateKey, EncodePublicKey, LineEnding};
use rustls::pki_types::PrivateKeyDer;

pub const ALGORITHMS: [&str; 3] = [ED25519, P256, P384];
pub const ED25519: &str = "ed25519";
pub const P256: &str = "ecdsa-p256-sha256";
pub const P384: &str = "ecdsa-p384-sha384";

pub enum Private {
    Ed25519(Box<ed25519_dalek::SigningKey>),
    P256(p256::ecdsa::SigningKey),
    P384(p384::ecdsa::SigningKey),
}

pub enum Public {
    Ed25519(ed25519_dalek::VerifyingKey),
    P256(p256::ecdsa::VerifyingKey),
    P384(p384::ecdsa::VerifyingKey),
}

/// The lengths of an algorithm's raw private and public keys.
pub fn lengths(algorithm: &str) -> (usize, usize) {
    match algorithm {
        P256 => (32, 65),
        P384 => (48, 97),
        _ => (32, 32),
    }
}

impl Private {
    pub fn from_raw(algorithm: &str, raw: &[u8]) -> Option<Self> {
        Some(match algorithm {
            P256 => Self::P256(p256::ecdsa::SigningKey::from_bytes(raw.try_into().ok()?).ok()?),
            P384 => Self::P384(p384::ecdsa::SigningKey::from_bytes(raw.try_into().ok()?).ok()?),
            _ => Self::Ed25519(Box::new(raw.try_into().ok()?)),
        })
    }

    pub fn from_der(key: &PrivateKeyDer) -> Option<Self> {
        let der = key.secret_der();
        match key {
            PrivateKeyDer::Sec1(_) => None
                .or_else(|| Some(Self::P384(p384::SecretKey::from_sec1_der(der).ok()?.into())))
                .or_else(|| Some(Self::P256(p256::SecretKey::from_sec1_der(der).ok()?.into()))),
            _ => None
                .or_else(|| {
                    Some(Self::Ed25519(Box::new(DecodePrivateKey::from_pkcs8_der(der).ok()?)))
                })
                .or_else(|| DecodePrivateKey::from_pkcs8_der(der).ok().map(Self::P256))
                .or_else(|| DecodePrivateKey::from_pkcs8_der(der).ok().map(Self::P384)),
        }
    }

    pub fn raw(&self) -> Vec<u8> {
        match self {
            Self::Ed25519(key) => key.to_bytes().to_vec(),
            Self::P256(key) => key.to_bytes().to_vec(),
            Self::P384(key) => key.to_bytes().to_vec(),
        }
    }

    pub fn pem(&self) -> pkcs8::Result<String> {
        let text = match self {
            // OpenSSL cannot read the later form of PKCS#8, which has the public key in it too.
            Self::Ed25519(key) => {
                ed25519_dalek::pkcs8::KeypairBytes { secret_key: key.to_bytes(), public_key: None }
                    .to_pkcs8_pem(LineEnding::LF)
            }
            Self::P256(key) => key.to_pkcs8_pem(LineEnding::LF),
            Self::P384(key) => key.to_pkcs8_pem(LineEnding::LF),
        };
        Ok(text?.to_string())
    }

    pub fn public(&self) -> Public {
        match self {
            Self::Ed25519(key) => Public::Ed25519(key.verifying_key()),
            Self::P256(key) => Public::P256(*key.verifying_key()),
            Self::P384(key) => Public::P384(*key.verifying_key()),
        }
    }

    /// An ECDSA signature is in DER, and is deterministic, as RFC 6979 has it.
    pub fn sign(&self, message: &[u8]) -> Vec<u8> {
        match self {
            Self::Ed25519(key) => key.sign(message).to_bytes().to_vec(),
            Self::P256(key) => {
                Signer::<p256::ecdsa::DerSignature>::sign(key, message).as_bytes().to_vec()
            }
            Self::P384(key) => {
                Signer::<p384::ecdsa::DerSignature>::sign(key, message).as_bytes().to_vec()
            }
        }
    }
}

impl Public {
    pub fn from_raw(algorithm: &str, raw: &[u8]) -> Option<Self> {
        Some(match algorithm {
            P256 => Self::P256(p256::ecdsa::VerifyingKey::from_sec1_bytes(raw).ok()?),
            P384 => Self::P384(p384::ecdsa::VerifyingKey::from_sec1_bytes(raw).ok()?),
            _ => Self::Ed25519(raw.try_into().ok()?),
        })
    }

    /// Reads a SubjectPublicKeyInfo.
    pub fn from_der(der: &[u8]) -> Option<Self> {
        None.or_else(|| DecodePublicKey::from_public_key_der(der).ok().map(Self::Ed25519))
            .or_else(|| DecodePublicKey::from_public_key_der(der).ok().map(Self::P256))
            .or_else(|| DecodePublicKey::from_public_key_der(der).ok().map(Self::P384))
    }

    pub fn algorithm(&self) -> &'static str {
        match self {
            Self::Ed25519(_) => ED25519,
            Self::P256(_) => P256,
            Self::P384(_) => P384,
        }
    }

    pub fn raw(&self) -> Vec<u8> {
        match self {
            Self::Ed25519(key) => key.to_bytes().to_vec(),
            Self::P256(key) => key.to_sec1_point(false).as_bytes().to_vec(),
            Self::P384(key) => key.to_sec1_point(false).as_bytes().to_vec(),
        }
    }

    pub fn pem(&self) -> pkcs8::spki::Result<String> {
        match self {
            Self::Ed25519(key) => key.to_public_key_pem(LineEnding::LF),
            Self::P256(key) => key.to_public_key_pem(LineEnding::LF),
            Self::P384(key) => key.to_public_key_pem(LineEnding::LF),
        }
    }

    pub fn verifies(&self, message: &[u8], signature: &[u8]) -> bool {
        match self {
            Self::Ed25519(key) => ed25519_dalek::Signature::from_slice(signature)
                .and_then(|signature| key.verify_strict(message, &signature)),
            Self::P256(key) => p256::ecdsa::Signature::from_der(signature)
                .and_then(|signature| key.verify(message, &signature)),
            Self::P384(key) => p384::ecdsa::Signature::from_der(signature)
                .and_then(|signature| key.verify(message, &signature)),
        }
        .is_ok()
    }
}
