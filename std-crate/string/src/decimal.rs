//! The digits of `%f`, `%e` and `%g`, for a number that is finite and not negative.
//!
//! They are those of its exact value. An exact half rounds up, as in zuzu-rust and zuzu-js, where
//! Perl and Rust's own formatting round it to even.

/// Up to this many digits, an `f64` has room to spare below the last of them.
const SAFE_DIGITS: usize = 15;

/// No `f64` has a digit other than zero beyond this place.
const LAST_PLACE: usize = 1074;

/// `%f`
pub fn fixed(number: f64, places: usize) -> String {
    if places > SAFE_DIGITS || number >= u64::MAX as f64 {
        let exact = places.min(LAST_PLACE);
        return format!("{number:.exact$}") + &"0".repeat(places - exact);
    }
    let scale = 10_u64.pow(places as u32);
    let scaled = number.fract() * scale as f64;
    // The product is rounded, which can make a half of what is a little less.
    let is_short = scaled.fract() == 0.5 && number.fract().mul_add(scale as f64, -scaled) < 0.0;
    let fraction = scaled.round() as u64 - u64::from(is_short);
    let whole = number as u64 + fraction / scale;
    match places {
        0 => whole.to_string(),
        _ => format!("{whole}.{:0places$}", fraction % scale),
    }
}

/// `%f`, for a number that is given in decimal digits.
pub fn round(decimal: &str, places: usize) -> String {
    let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
    let kept = fraction.chars().chain(std::iter::repeat('0')).take(places);
    let mut digits: String = whole.chars().chain(kept).collect();
    if fraction.as_bytes().get(places).is_some_and(|&next| next >= b'5') {
        let length = digits.len();
        digits.truncate(digits.trim_end_matches('9').len());
        let zeros = "0".repeat(length - digits.len());
        let raised = digits.pop().map_or('1', |last| char::from(last as u8 + 1));
        digits = format!("{digits}{raised}{zeros}");
    }
    if places > 0 {
        digits.insert(digits.len() - places, '.');
    }
    digits
}

/// `%e`, as the digits and the power of ten.
pub fn exponential(number: f64, places: usize) -> (String, isize) {
    let exact = places.min(LAST_PLACE);
    let mut digits = format!("{number:.exact$e}");
    let at = digits.rfind('e').expect("the format has an exponent");
    let exponent: isize = digits[at + 1..].parse().expect("an exponent is an integer");
    if places < SAFE_DIGITS && is_half(number, places as i32 - exponent as i32) {
        return exponential(number.next_up(), places);
    }
    digits.truncate(at);
    (digits + &"0".repeat(places - exact), exponent)
}

/// `%g`, as the digits and the power of ten if it has one.
pub fn general(number: f64, significant: usize, keeps_zeros: bool) -> (String, Option<isize>) {
    let places = significant.max(1) - 1;
    let (mantissa, exponent) = exponential(number, places);
    let (mut digits, exponent) = match places.checked_add_signed(-exponent) {
        Some(places) if exponent >= -4 => (fixed(number, places), None),
        _ => (mantissa, Some(exponent)),
    };
    if !keeps_zeros && digits.contains('.') {
        digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len());
    }
    (digits, exponent)
}

/// Whether all that the number has beyond a decimal place is a 5.
fn is_half(number: f64, place: i32) -> bool {
    match place {
        0.. => number * 2_f64.powi(place + 1) % 2.0 == 1.0,
        -22.. => number % 10_f64.powi(-place) * 2.0 == 10_f64.powi(-place),
        // No `f64` is a multiple of so high a power of five.
        _ => false,
    }
}
