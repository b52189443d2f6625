//! The English names of months, weekdays and zones.

use super::zone::Zone;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// The short forms that have more than three letters.
const IRREGULAR: [&str; 5] = ["sept", "tues", "weds", "thur", "thurs"];

/// The hours east of UTC of the North American zones that old mail names.
const MAIL_ZONES: [(&str, i32); 8] = [
    ("EDT", -4),
    ("EST", -5),
    ("CDT", -5),
    ("CST", -6),
    ("MDT", -6),
    ("MST", -7),
    ("PDT", -7),
    ("PST", -8),
];

/// January is 1.
pub fn month(word: &str) -> Option<i8> {
    position(word, &MONTHS)
}

/// Monday is 1.
pub fn weekday(word: &str) -> Option<i8> {
    position(word, &WEEKDAYS)
}

fn position(word: &str, names: &[&str]) -> Option<i8> {
    let is_irregular = IRREGULAR.iter().any(|form| form.eq_ignore_ascii_case(word));
    let word = if is_irregular { &word[..3] } else { word };
    let is_spelt =
        |name: &str| word.eq_ignore_ascii_case(name) || word.eq_ignore_ascii_case(&name[..3]);
    (1..).zip(names).find(|(_, name)| is_spelt(name)).map(|(number, _)| number)
}

/// An offset, or one of the obsolete names of RFC 5322. The military letters skip J.
pub fn mail_zone(text: &str) -> Option<Zone> {
    Zone::from_offset(text).or_else(|| {
        let name = text.to_ascii_uppercase();
        let hours = match *name.as_bytes() {
            [letter @ b'A'..=b'I'] => i32::from(letter - b'A') + 1,
            [letter @ b'K'..=b'M'] => i32::from(letter - b'A'),
            [letter @ b'N'..=b'Y'] => -i32::from(letter - b'M'),
            _ => MAIL_ZONES.iter().find(|(zone, _)| *zone == name)?.1,
        };
        Zone::fixed(hours * 3600)
    })
}
