//! Arguments here are never coerced: a key that is silently made from the wrong type is a weak key.

use std::fmt::Display;
use std::ops::RangeInclusive;

use zuzu_std_core::prelude::*;

/// The name of a method, with which its refusals begin.
#[derive(Clone, Copy)]
pub struct Call<'a>(pub &'a str);

impl Call<'_> {
    pub fn refusal(self, complaint: impl Display) -> Thrown {
        Thrown::new(format!("{} {complaint}", self.0))
    }

    pub fn expects(self, what: impl Display) -> Thrown {
        self.refusal(format_args!("expects {what}"))
    }

    pub fn failure(self, cause: impl Display) -> Thrown {
        self.refusal(format_args!("failed: {cause}"))
    }

    pub fn mistyped(self, value: Option<&Value>, what: impl Display) -> Thrown {
        let found = value.cloned().unwrap_or_default().type_name();
        Thrown::type_error(format!("{} expects {what}, got {found}", self.0))
    }

    pub fn bytes<'v>(self, value: Option<&'v Value>, name: &str) -> Result<&'v [u8]> {
        match value.map(Value::kind) {
            Some(Kind::Bytes(bytes)) => Ok(bytes),
            _ => Err(self.mistyped(value, format_args!("BinaryString {name}"))),
        }
    }

    pub fn bytes_or_none<'v>(self, value: Option<&'v Value>, name: &str) -> Result<&'v [u8]> {
        value.map_or(Ok(&[]), |_| self.bytes(value, name))
    }

    pub fn text<'v>(self, value: Option<&'v Value>, name: &str) -> Result<&'v str> {
        let text = value.and_then(Value::as_str);
        text.ok_or_else(|| self.mistyped(value, format_args!("String {name}")))
    }

    fn text_or_none<'v>(self, value: Option<&'v Value>, name: &str) -> Result<&'v str> {
        value.map_or(Ok(""), |_| self.text(value, name))
    }

    /// The name of an algorithm or a format, in lower case.
    fn word(self, value: Option<&Value>, name: &str) -> Result<Option<String>> {
        value.map(|_| self.text(value, name).map(str::to_ascii_lowercase)).transpose()
    }

    pub fn option_word(self, options: &Options, name: &str) -> Result<Option<String>> {
        self.word(options.get(name).as_ref(), name)
    }

    pub fn integer(self, given: Whole, range: RangeInclusive<u64>, what: &str) -> Result<u64> {
        given.0.filter(|number| range.contains(number)).ok_or_else(|| self.expects(what))
    }
}

fn unless_null(value: &Value) -> Option<&Value> {
    (!value.is_null()).then_some(value)
}

/// Declares parameters that borrow their argument. A refusal says what the argument was for.
macro_rules! borrowed {
    ($takes:literal as $ty:ty, by $read:ident: $($name:ident $role:literal),+) => {$(
        #[derive(Default)]
        pub struct $name<'a>(pub &'a $ty);

        impl<'a> Parameter<'a> for $name<'a> {
            const TAKES: &'static str = $takes;

            fn take(value: &'a Value, call: &str) -> Result<Self> {
                Call(call).$read(unless_null(value), $role).map(Self)
            }
        }
    )+};
}

borrowed!("Data<BinaryString>" as [u8], by bytes:
    Key "key", KeyMaterial "input_key_material", Message "message", Pkcs12 "bytes",
    Plaintext "plaintext", Signature "signature");
borrowed!("Data<BinaryString,Null>" as [u8], by bytes_or_none: Info "info", Salt "salt");
borrowed!("Data<String>" as str, by text:
    CertificatePem "certificate_pem", EncodedHash "encoded_hash", Password "password",
    PrivateKeyPem "private_key_pem");
borrowed!("Data<String,Null>" as str, by text_or_none: Passphrase "password");

/// The name of an algorithm in lower case, unless it is null.
pub struct Algorithm(Option<String>);

impl Algorithm {
    pub fn name(given: Option<Self>) -> Option<String> {
        given?.0
    }
}

impl Parameter<'_> for Algorithm {
    const TAKES: &'static str = "Data<String,Null>";

    fn take(value: &Value, call: &str) -> Result<Self> {
        Call(call).word(unless_null(value), "algorithm").map(Self)
    }
}

/// A Number, if it is whole and not negative. [`Call::integer`] refuses anything else.
#[derive(Default)]
pub struct Whole(Option<u64>);

impl Whole {
    pub fn of(value: &Value) -> Self {
        Self(value.as_num().filter(|it| *it >= 0.0 && it.fract() == 0.0).map(|it| it as u64))
    }
}

impl Parameter<'_> for Whole {
    const TAKES: &'static str = "Data<Number>";

    fn take(value: &Value, _: &str) -> Result<Self> {
        Ok(Self::of(value))
    }
}

/// Something that is either PEM text or bytes. What reads it refuses any other type.
pub struct Encoded<'a>(pub &'a Value);

impl<'a> Parameter<'a> for Encoded<'a> {
    const TAKES: &'static str = "Data<String,BinaryString>";

    fn take(value: &'a Value, _: &str) -> Result<Self> {
        Ok(Self(value))
    }
}
