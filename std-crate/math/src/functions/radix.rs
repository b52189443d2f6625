//! `Math.hex2dec` and its kin, which go from text to text.

use zuzu_std_core::prelude::*;

use super::Math;

macro_rules! conversions {
    ($($(#[doc = $doc:literal])+ $name:ident: $from:ident to $to:ident;)*) => {
        #[library::methods(RADIXES)]
        impl Math {$(
            $(#[doc = $doc])+
            pub fn $name(number: &Str) -> Result<Str> {
                convert(number.as_str(), Radix::$from, Radix::$to)
            }
        )*}
    };
}

conversions! {
    /// The octal digits of a whole number that is written in binary.
    bin2oct: Binary to Octal;
    /// The decimal digits of a whole number that is written in binary.
    bin2dec: Binary to Decimal;
    /// The hexadecimal digits of a whole number that is written in binary.
    bin2hex: Binary to Hexadecimal;
    /// The binary digits of a whole number that is written in octal.
    oct2bin: Octal to Binary;
    /// The decimal digits of a whole number that is written in octal.
    oct2dec: Octal to Decimal;
    /// The hexadecimal digits of a whole number that is written in octal.
    oct2hex: Octal to Hexadecimal;
    /// The binary digits of a whole number that is written in decimal.
    dec2bin: Decimal to Binary;
    /// The octal digits of a whole number that is written in decimal.
    dec2oct: Decimal to Octal;
    /// The hexadecimal digits of a whole number that is written in decimal.
    dec2hex: Decimal to Hexadecimal;
    /// The binary digits of a whole number that is written in hexadecimal.
    hex2bin: Hexadecimal to Binary;
    /// The octal digits of a whole number that is written in hexadecimal.
    hex2oct: Hexadecimal to Octal;
    /// The decimal digits of a whole number that is written in hexadecimal.
    hex2dec: Hexadecimal to Decimal;
}

fn convert(number: &str, from: Radix, to: Radix) -> Result<Str> {
    let (sign, digits) = number.split_at(number.starts_with('-').into());
    from.read(digits)
        .map(|magnitude| to.write(sign, magnitude).into())
        .ok_or_else(|| Thrown::new(format!("invalid base-{} number '{number}'", from as u32)))
}

#[derive(Clone, Copy)]
enum Radix {
    Binary = 2,
    Octal = 8,
    Decimal = 10,
    Hexadecimal = 16,
}

impl Radix {
    fn read(self, text: &str) -> Option<u128> {
        let digits = match (self, text.as_bytes()) {
            (Radix::Binary, [b'0', b'b' | b'B', ..])
            | (Radix::Octal, [b'0', b'o' | b'O', ..])
            | (Radix::Hexadecimal, [b'0', b'x' | b'X', ..]) => &text[2..],
            _ => text,
        };
        u128::from_str_radix(digits, self as u32).ok()
    }

    fn write(self, sign: &str, magnitude: u128) -> String {
        match self {
            Radix::Binary => format!("{sign}{magnitude:b}"),
            Radix::Octal => format!("{sign}{magnitude:o}"),
            Radix::Decimal => format!("{sign}{magnitude}"),
            Radix::Hexadecimal => format!("{sign}{magnitude:x}"),
        }
    }
}
