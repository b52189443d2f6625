//! `std/math/roman`

use zuzu_std_core::prelude::*;

module! {
    /// Roman numerals.
    functions: functions;
}

const THOUSANDS: [&str; 4] = ["", "M", "MM", "MMM"];
const HUNDREDS: [&str; 10] = ["", "C", "CC", "CCC", "CD", "D", "DC", "DCC", "DCCC", "CM"];
const TENS: [&str; 10] = ["", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC"];
const UNITS: [&str; 10] = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];
const HALVES: [&str; 2] = ["", "S"];
const TWELFTHS: [&str; 6] = ["", "·", ":", "∴", "∷", "⁙"];

#[library::functions]
pub mod functions {
    use super::*;

    /// A Number below 4000 in Roman numerals, to the nearest twelfth. Zero is `N`.
    pub fn roman(n: Number) -> Result<Str> {
        let Number(number) = n;
        let twelfths = (number.abs() * 12.0).round() as usize;
        let (whole, fraction) = (twelfths / 12, twelfths % 12);
        let Some(thousands) = THOUSANDS.get(whole / 1000).filter(|_| !number.is_nan()) else {
            return Err(Thrown::new("Roman integer part must be between 1 and 3999"));
        };
        let parts = [
            if number < 0.0 { "-" } else { "" },
            if twelfths == 0 { "N" } else { thousands },
            HUNDREDS[whole / 100 % 10],
            TENS[whole / 10 % 10],
            UNITS[whole % 10],
            HALVES[fraction / 6],
            TWELFTHS[fraction % 6],
        ];
        Ok(parts.concat().into())
    }
}

/// A Number and nothing else.
struct Number(f64);

impl Parameter<'_> for Number {
    const TAKES: &'static str = "Data<Number>";

    fn take(value: &Value, _: &str) -> Result<Self> {
        value.expect_num("n").map(Self)
    }
}
