//! `KeyAgreement`: X25519.

use x25519_dalek::StaticSecret;
use zuzu_std_core::prelude::*;

use super::arguments::{Algorithm, Call, Key};
use super::signing::{KEY_OPTIONS, PublicKey};
use super::{random, settled};

/// A private X25519 key, with which two parties come to share a secret.
#[library::class]
impl KeyAgreement {
    /// A new private key. The only algorithm is `x25519`.
    pub fn generate(algorithm: Option<Algorithm>) -> Result<KeyAgreement> {
        generate(algorithm)
    }

    /// The same as `generate`, as a task.
    pub fn generate_async(algorithm: Option<Algorithm>) -> Result<Value> {
        generate(algorithm).map(settled)
    }

    /// The private key of these 32 bytes.
    pub fn import_private(
        key: Key,
        #[options(KEY_OPTIONS)] options: Options,
    ) -> Result<KeyAgreement> {
        import_private(key, &options)
    }

    /// The same as `import_private`, as a task.
    pub fn import_private_async(
        key: Key,
        #[options(KEY_OPTIONS)] options: Options,
    ) -> Result<Value> {
        import_private(key, &options).map(settled)
    }

    /// The public key of these 32 bytes.
    pub fn import_public(key: Key, #[options(KEY_OPTIONS)] options: Options) -> Result<PublicKey> {
        import_public(key, &options)
    }

    /// The same as `import_public`, as a task.
    pub fn import_public_async(
        key: Key,
        #[options(KEY_OPTIONS)] options: Options,
    ) -> Result<Value> {
        import_public(key, &options).map(settled)
    }

    /// The key to give to the other party.
    pub fn public_key(&self) -> Result<PublicKey> {
        Ok(x25519_dalek::PublicKey::from(self.secret()?).into())
    }

    /// The 32 bytes of the private key.
    pub fn export_private(&self, #[options(KEY_OPTIONS)] options: Options) -> Result<BytesRef> {
        expect_raw_x25519(Call("KeyAgreement.export_private"), &options)?;
        Ok(BytesRef::new(self.secret()?.as_bytes()))
    }

    /// The 32 bytes that it shares with the owner of a PublicKey. Make keys of them with
    /// `KeyDerivation`.
    pub fn derive(&self, peer: Peer) -> Result<BytesRef> {
        self.shared_with(peer)
    }

    /// The same as `derive`, as a task.
    pub fn derive_async(&self, peer: Peer) -> Result<Value> {
        self.shared_with(peer).map(settled)
    }

    fn from_raw(raw: [u8; 32]) -> KeyAgreement {
        KeyAgreement::class().wrap_plain(StaticSecret::from(raw)).cast()
    }

    fn secret(&self) -> Result<&StaticSecret> {
        self.expect_native("KeyAgreement")
    }

    fn shared_with(&self, peer: Peer) -> Result<BytesRef> {
        let shared = self.secret()?.diffie_hellman(peer.0);
        match shared.was_contributory() {
            true => Ok(BytesRef::new(shared.as_bytes())),
            false => Err(Call("KeyAgreement.derive")
                .failure("the peer's key is of low order, so anyone could know the secret")),
        }
    }
}

struct Peer<'a>(&'a x25519_dalek::PublicKey);

impl<'a> Parameter<'a> for Peer<'a> {
    const TAKES: &'static str = "Data<PublicKey>";

    fn take(value: &'a Value, call: &str) -> Result<Self> {
        value.native().map(Self).ok_or_else(|| Call(call).expects("an x25519 public key"))
    }
}

fn generate(algorithm: Option<Algorithm>) -> Result<KeyAgreement> {
    only(Call("KeyAgreement.generate"), Algorithm::name(algorithm), "x25519")?;
    random::array().map(KeyAgreement::from_raw)
}

fn import_private(key: Key, options: &Options) -> Result<KeyAgreement> {
    let raw = imported(Call("KeyAgreement.import_private"), key, options, "private");
    raw.map(KeyAgreement::from_raw)
}

fn import_public(key: Key, options: &Options) -> Result<PublicKey> {
    let raw = imported(Call("KeyAgreement.import_public"), key, options, "public")?;
    Ok(x25519_dalek::PublicKey::from(raw).into())
}

fn imported(call: Call, key: Key, options: &Options, half: &str) -> Result<[u8; 32]> {
    expect_raw_x25519(call, options)?;
    key.0.try_into().map_err(|_| call.expects(format_args!("a 32-byte raw {half} key")))
}

fn expect_raw_x25519(call: Call, options: &Options) -> Result<()> {
    only(call, call.option_word(options, "algorithm")?, "x25519")?;
    only(call, call.option_word(options, "format")?, "raw")
}

fn only(call: Call, given: Option<String>, supported: &str) -> Result<()> {
    match given.filter(|given| given != supported) {
        Some(other) => Err(call.refusal(format_args!("only supports {supported}, not '{other}'"))),
        None => Ok(()),
    }
}
