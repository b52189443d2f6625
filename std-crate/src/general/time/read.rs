//! Text as times.

use std::sync::LazyLock;

use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::strtime::BrokenDownTime;
use regex::{Captures, Regex, RegexBuilder};
use zuzu_runtime::prelude::*;

use super::moment::Moment;
use super::zone::Zone;

static ISO_8601: LazyLock<Regex> = LazyLock::new(|| {
    form(
        r"^ (?<year>\d{4}) -? (?<month>\d{2}) -? (?<day>\d{2})
          ( [T\x20] (?<hour>\d{2}) :? (?<minute>\d{2})
            ( :? (?<second>\d{2}) ( [.,] (?<fraction>\d+) )? )? )?
          ( \s* (?<zone> Z | [+-]\d{2} (:?\d{2})? ) )? $",
    )
});

static RFC_5322: LazyLock<Regex> = LazyLock::new(|| {
    form(
        r"^ ( (?<weekday>[a-z]+) \.* , \s* )?
          (?<day>\d{1,2}) \s+ (?<month>[a-z]+) \.* \s+ (?<year> \d{2} | \d{4} ) \s+
          (?<hour>\d{1,2}) : (?<minute>\d{2}) ( : (?<second>\d{2}) )? \s+
          (?<zone> [a-z]{1,5} | [+-]\d{2}:?\d{2} ) $",
    )
});

/// `3rd Nov, 1943`, anywhere in the text.
static ORDINAL: LazyLock<Regex> = LazyLock::new(|| {
    form(r"(?<day>\d{1,2}) (st|nd|rd|th) \s+ (?<month>[a-z]{3}) , \s+ (?<year>\d{4})")
});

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

fn form(pattern: &str) -> Regex {
    let mut builder = RegexBuilder::new(pattern);
    builder.unicode(false).case_insensitive(true).ignore_whitespace(true);
    builder.build().expect("the pattern is valid")
}

/// What a text says, which may leave out the zone.
pub struct Reading {
    wall: DateTime,
    /// The fraction of a second, and any leap second, which the epoch does not count.
    extra_seconds: f64,
    zone: Option<Zone>,
}

impl Reading {
    /// The instant, seen from `zone` if there is one. That also stands in for a zone left out.
    pub fn place(self, zone: Option<Zone>) -> Result<Moment> {
        let moment = match (self.zone, zone) {
            (Some(own), Some(zone)) => Moment::showing(self.wall, own).seen_from(zone),
            (Some(zone), None) | (None, Some(zone)) => Moment::showing(self.wall, zone),
            (None, None) => return Err(Thrown::new("Time.parse() requires a timezone")),
        };
        Ok(Moment { epoch: moment.epoch + self.extra_seconds, ..moment })
    }

    fn of(wall: DateTime, zone: Option<Zone>) -> Reading {
        let extra_seconds = f64::from(wall.subsec_nanosecond()) / 1e9;
        let wall = wall.date().at(wall.hour(), wall.minute(), wall.second(), 0);
        Reading { wall, extra_seconds, zone }
    }
}

/// Reads ISO 8601 or RFC 5322, with or without a closing comment such as `(CEST)`.
pub fn standard(text: &str) -> Result<Reading> {
    let commented = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let text = commented.map_or(text, |(before, _)| before.trim_end());
    let parts = ISO_8601.captures(text).or_else(|| RFC_5322.captures(text));
    assemble(&parts.ok_or_else(unreadable)?)
}

pub fn ordinal(text: &str) -> Option<Reading> {
    assemble(&ORDINAL.captures(text)?).ok()
}

/// Reads by a `strptime` pattern. What it leaves out is taken from the start of the epoch.
pub fn by_pattern(pattern: &str, text: &str) -> Option<Reading> {
    let mut fields = BrokenDownTime::parse(pattern, text).ok()?;
    if let Some(instant) = fields.timestamp() {
        let wall = jiff::tz::Offset::UTC.to_datetime(instant);
        return Some(Reading::of(wall, Some(Zone::utc())));
    }
    // The date alone decides the day, as it does in mail.
    if fields.day().is_some() {
        fields.set_weekday(None);
    }
    let date = fields.to_date().or_else(|_| {
        let (year, month, day) = (fields.year(), fields.month(), fields.day());
        Date::new(year.unwrap_or(1970), month.unwrap_or(1), day.unwrap_or(1))
    });
    let time = fields.to_time().ok()?;
    let zone = match fields.offset() {
        Some(offset) => Some(Zone::fixed(offset.seconds())?),
        None => None,
    };
    Some(Reading::of(date.ok()?.to_datetime(time), zone))
}

fn assemble(parts: &Captures) -> Result<Reading> {
    let part = |name| parts.name(name).map(|part| part.as_str());
    let number = |name| part(name).and_then(|digits| digits.parse().ok()).unwrap_or(0);
    if part("weekday").is_some_and(|weekday| !is_weekday(weekday)) {
        return Err(Thrown::new("invalid weekday"));
    }
    let zone = part("zone")
        .map(|zone| mail_zone(zone).ok_or_else(|| Thrown::new("invalid time zone")))
        .transpose()?;
    let month = month(&parts["month"]).ok_or_else(unreadable)?;
    let leap = i8::from(number("second") == 60);
    let fraction = part("fraction").and_then(|digits| format!("0.{digits}").parse().ok());
    let time = Time::new(number("hour"), number("minute"), number("second") - leap, 0)
        .map_err(|_| Thrown::new("invalid time"))?;
    let date = Date::new(year(&parts["year"]), month, number("day"))
        .map_err(|_| Thrown::new("invalid date"))?;
    if date.year() == 0 && parts["month"].parse::<i8>().is_err() {
        return Err(Thrown::new("invalid year"));
    }
    let extra_seconds = f64::from(leap) + fraction.unwrap_or(0.0);
    Ok(Reading { wall: date.to_datetime(time), extra_seconds, zone })
}

fn unreadable() -> Thrown {
    Thrown::new("Error parsing time")
}

/// Two digits mean a year from 1950 to 2049.
fn year(digits: &str) -> i16 {
    match (digits.len(), digits.parse().unwrap_or_default()) {
        (2, year @ ..50) => 2000 + year,
        (2, year) => 1900 + year,
        (_, year) => year,
    }
}

fn month(text: &str) -> Option<i8> {
    text.parse().ok().or_else(|| {
        let name = text.to_ascii_lowercase();
        let name = if name == "sept" { "sep" } else { &name };
        (1..).zip(MONTHS).find(|(_, month)| is_spelling(name, month)).map(|(number, _)| number)
    })
}

fn is_weekday(text: &str) -> bool {
    let name = text.to_ascii_lowercase();
    matches!(&*name, "tues" | "weds" | "thur" | "thurs")
        || WEEKDAYS.iter().any(|weekday| is_spelling(&name, weekday))
}

fn is_spelling(text: &str, name: &str) -> bool {
    text == name || text == &name[..3]
}

/// An offset, or one of the obsolete names of RFC 5322. The military letters skip J.
fn mail_zone(text: &str) -> Option<Zone> {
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
