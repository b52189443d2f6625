//! Dates in headers, read by the forgiving rules of RFC 6265, section 5.1.1.

use std::ops::RangeInclusive;

use cookie::time::{Date, Month, OffsetDateTime};

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// Each part is the first word that could be it. The zone is always UTC.
pub fn parse(text: &str) -> Option<OffsetDateTime> {
    let (mut time, mut day, mut month, mut year) = (None, None, None, None);
    for word in text.split(|c: char| c == '\t' || c == ' ' || c.is_ascii_punctuation() && c != ':')
    {
        let _ = fill(&mut time, time_of_day(word))
            || fill(&mut day, number(word, 1..=2))
            || fill(&mut month, month_named(word))
            || fill(&mut year, number(word, 2..=4));
    }
    let year = match year? {
        year @ 0..70 => year + 2000,
        year @ 70..100 => year + 1900,
        100..=1600 => return None,
        year => year,
    };
    let [hour, minute, second] = time?;
    let date = Date::from_calendar_date(year, month?, day?).ok()?;
    Some(date.with_hms(hour, minute, second).ok()?.assume_utc())
}

/// Says whether the part was missing, and has now been found.
fn fill<T>(part: &mut Option<T>, found: Option<T>) -> bool {
    part.is_none() && found.map(|found| *part = Some(found)).is_some()
}

/// The number that a word starts with, if it has so many digits.
fn number<T: std::str::FromStr>(word: &str, digits: RangeInclusive<usize>) -> Option<T> {
    let length = word.bytes().take_while(u8::is_ascii_digit).count();
    word[..length].parse().ok().filter(|_| digits.contains(&length))
}

fn time_of_day(word: &str) -> Option<[u8; 3]> {
    let mut fields = word.split(':').map(|field| number(field, 1..=2));
    Some([fields.next()??, fields.next()??, fields.next()??])
}

fn month_named(word: &str) -> Option<Month> {
    let start = word.get(..3)?;
    let (number, _) = (1_u8..).zip(MONTHS).find(|(_, name)| start.eq_ignore_ascii_case(name))?;
    number.try_into().ok()
}
