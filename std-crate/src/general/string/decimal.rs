//! The digits of `%f`, `%e` and `%g`, for a number that is finite and not negative.

/// Up to this many places, a scaled fraction is a whole number that an `f64` holds exactly.
const SCALED_PLACES: usize = 15;

/// No `f64` has a digit other than zero beyond this place.
const LAST_PLACE: usize = 1074;

/// `%f`. Halves round up, as they do in zuzu-rust, where Rust's own formatting rounds to even.
pub fn fixed(number: f64, places: usize) -> String {
    if places > SCALED_PLACES {
        let exact = places.min(LAST_PLACE);
        return format!("{number:.exact$}") + &"0".repeat(places - exact);
    }
    let scale = 10_u64.pow(places as u32);
    let fraction = (number.fract() * scale as f64).round() as u64;
    let whole = number.trunc() + (fraction / scale) as f64;
    match places {
        0 => whole.to_string(),
        _ => format!("{whole}.{:0places$}", fraction % scale),
    }
}

/// `%e`
pub fn exponential(number: f64, places: usize) -> String {
    let (mantissa, exponent) = normalise(number, places);
    format!("{mantissa}e{exponent:+03}")
}

/// `%g`
pub fn general(number: f64, significant: usize) -> String {
    let places = significant.clamp(1, LAST_PLACE) - 1;
    let (mantissa, exponent) = normalise(number, places);
    match places.checked_add_signed(-exponent) {
        Some(places) if exponent >= -4 => without_zeros(&fixed(number, places)).to_owned(),
        _ => format!("{}e{exponent:+03}", without_zeros(&mantissa)),
    }
}

/// A mantissa with one digit before the point and `places` after it, and its power of ten.
fn normalise(number: f64, places: usize) -> (String, isize) {
    let exact = places.min(LAST_PLACE);
    let is_scaled = places <= SCALED_PLACES;
    let written = if is_scaled { format!("{number:e}") } else { format!("{number:.exact$e}") };
    let (mantissa, exponent) = written.split_once('e').expect("the format has an exponent");
    let exponent = exponent.parse().expect("an exponent is an integer");
    if !is_scaled {
        return (mantissa.to_owned() + &"0".repeat(places - exact), exponent);
    }
    match fixed(mantissa.parse().expect("a mantissa is a number"), places) {
        carried if carried.starts_with("10") => (fixed(1.0, places), exponent + 1),
        rounded => (rounded, exponent),
    }
}

fn without_zeros(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}
