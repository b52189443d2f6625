//! Text in the standard forms as times.

use std::sync::LazyLock;

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};
use regex::{Captures, Regex, RegexBuilder};
use zuzu_runtime::prelude::*;

use super::moment::Moment;
use super::zone::Zone;
use super::{names, seconds};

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

/// `Wednesday 3rd Nov, 1943`
static ORDINAL: LazyLock<Regex> = LazyLock::new(|| {
    form(
        r"^ ( (?<weekday>[a-z]+) ,? \s+ )?
          (?<day>\d{1,2}) (st|nd|rd|th) \s+ (?<month>[a-z]+) , \s+ (?<year>\d{4}) $",
    )
});

fn form(pattern: &str) -> Regex {
    let mut builder = RegexBuilder::new(pattern);
    builder.unicode(false).case_insensitive(true).ignore_whitespace(true);
    builder.build().expect("the pattern is valid")
}

/// What a text says, which may leave out the zone.
pub struct Reading {
    pub wall: DateTime,
    /// Whether it is the second after `wall`, which the epoch does not count.
    pub is_leap: bool,
    pub zone: Option<Zone>,
}

impl Reading {
    /// The instant, seen from `zone` if there is one. That also stands in for a zone left out.
    pub fn place(self, zone: Option<Zone>) -> Result<Moment> {
        let moment = match (self.zone, zone) {
            (Some(own), Some(zone)) => Moment::showing(self.wall, own).seen_from(zone),
            (Some(zone), None) | (None, Some(zone)) => Moment::showing(self.wall, zone),
            (None, None) => return Err(Thrown::new("Time.parse() requires a timezone")),
        };
        moment.later_by(SignedDuration::from_secs(self.is_leap.into()))
    }
}

/// Reads ISO 8601 or RFC 5322, with or without a closing comment such as `(CEST)`.
pub fn standard(text: &str) -> Result<Reading> {
    let text = text.trim();
    let commented = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let text = commented.map_or(text, |(before, _)| before.trim_end());
    let parts = ISO_8601.captures(text).or_else(|| RFC_5322.captures(text));
    assemble(&parts.ok_or_else(unreadable)?)
}

pub fn ordinal(text: &str) -> Option<Reading> {
    assemble(&ORDINAL.captures(text.trim())?).ok()
}

fn assemble(parts: &Captures) -> Result<Reading> {
    let part = |name| parts.name(name).map(|part| part.as_str());
    let number = |name| part(name).and_then(|digits| digits.parse().ok()).unwrap_or(0);
    if part("weekday").is_some_and(|weekday| names::weekday(weekday).is_none()) {
        return Err(Thrown::new("invalid weekday"));
    }
    let zone = part("zone")
        .map(|zone| names::mail_zone(zone).ok_or_else(|| Thrown::new("invalid time zone")))
        .transpose()?;
    let month = parts["month"].parse().ok().or_else(|| names::month(&parts["month"]));
    let is_leap = number("second") == 60;
    let second = number("second") - i8::from(is_leap);
    let fraction = part("fraction").map_or(0, seconds::nanoseconds) as i32;
    let time = Time::new(number("hour"), number("minute"), second, fraction)
        .map_err(|_| Thrown::new("invalid time"))?;
    let date = Date::new(year(&parts["year"]), month.ok_or_else(unreadable)?, number("day"))
        .map_err(|_| Thrown::new("invalid date"))?;
    if date.year() == 0 && parts["month"].parse::<i8>().is_err() {
        return Err(Thrown::new("invalid year"));
    }
    Ok(Reading { wall: date.to_datetime(time), is_leap, zone })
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
