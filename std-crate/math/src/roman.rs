//! `std/math/roman`

use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

exports! {
    roman = function(roman),
}

const THOUSANDS: [&str; 4] = ["", "M", "MM", "MMM"];
const HUNDREDS: [&str; 10] = ["", "C", "CC", "CCC", "CD", "D", "DC", "DCC", "DCCC", "CM"];
const TENS: [&str; 10] = ["", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC"];
const UNITS: [&str; 10] = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"];
const HALVES: [&str; 2] = ["", "S"];
const TWELFTHS: [&str; 6] = ["", "·", ":", "∴", "∷", "⁙"];

/// Writes a number to the nearest twelfth, and zero as `N`.
fn roman(args: Args) -> Result<Value> {
    let [number] = args.exactly()?;
    let number = number.expect_num("n")?;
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
