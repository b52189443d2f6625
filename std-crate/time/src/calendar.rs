//! The methods of `Time` that give a part of its date or its time of day, as a Number or as text.

use jiff::civil::DateTime;
use zuzu_std_core::prelude::*;

use super::moment::Moment;
use super::zone::EPOCH;
use super::{Native, Time, write};

macro_rules! components {
    ($($(#[doc = $doc:literal])+ $name:ident: |$wall:ident| $component:expr;)*) => {
        #[library::methods(COMPONENTS)]
        impl Time {$(
            $(#[doc = $doc])+
            pub fn $name(&self) -> Result<f64> {
                let $wall = Moment::of(self)?.wall()?;
                Ok(f64::from($component))
            }
        )*}
    };
}

components! {
    /// The second, from 0 to 59.
    sec: |wall| wall.second();
    /// The minute, from 0 to 59.
    min: |wall| wall.minute();
    /// The hour, from 0 to 23.
    hour: |wall| wall.hour();
    /// The day of the month, from 1 to 31.
    day_of_month: |wall| wall.day();
    /// The month, where January is 1.
    mon: |wall| wall.month();
    /// The year, in full.
    year: |wall| wall.year();
    /// The day of the week, where Monday is 1 and Sunday is 7.
    day_of_week: |wall| wall.weekday().to_monday_one_offset();
    /// The day of the year, where the first of January is 0.
    day_of_year: |wall| wall.day_of_year() - 1;
    /// How many days its month has.
    month_last_day: |wall| wall.days_in_month();
    /// The week of the year by ISO 8601, from 1 to 53.
    week: |wall| wall.iso_week_date().week();
    /// The year that its `week` belongs to.
    week_year: |wall| wall.iso_week_date().year();
    /// The Julian day of its date and time of day, with a fraction.
    julian_day: |wall| julian_day(wall);
}

fn julian_day(wall: DateTime) -> f64 {
    const DAY: f64 = 86_400.0;
    /// The Julian day that began at noon on the first day of the epoch.
    const FIRST_NOON: f64 = 2_440_588.0;
    let seconds = wall.duration_since(EPOCH).as_secs_f64();
    let day = FIRST_NOON + seconds.div_euclid(DAY);
    day + seconds.rem_euclid(DAY) / DAY - 0.5
}

macro_rules! patterns {
    ($($(#[$attribute:meta])+ $name:ident: $pattern:expr;)*) => {
        #[library::methods(PATTERNS)]
        impl Time {$(
            $(#[$attribute])+
            pub fn $name(&self) -> Result<Str> {
                self.written($pattern)
            }
        )*}
    };
}

patterns! {
    /// The short name of the month, such as `Jan`.
    month: "%b";
    /// The short name of the day of the week, such as `Mon`.
    day: "%a";
    /// The last two digits of the year.
    yy: "%y";
    /// The date, such as `2024-01-15`.
    date: "%Y-%m-%d";
    /// The time of day, such as `09:30:00`.
    time: "%H:%M:%S";
    /// The date and the time of day without a zone, such as `2024-01-15T09:30:00`.
    #[name("datetime", "to_String")]
    datetime: "%Y-%m-%dT%H:%M:%S";
    /// The time as C's `ctime` writes it, such as `Mon Jan 15 09:30:00 2024`.
    cdate: "%a %b %e %H:%M:%S %Y";
    /// The time with its offset, such as `2024-01-15T09:30:00+00:00`.
    #[name("to_iso8601", "to_rfc3339")]
    to_iso8601: write::RFC_3339;
}

macro_rules! triples {
    ($($(#[doc = $doc:literal])+ $name:ident: $parts:tt, $usual:literal;)*) => {
        #[library::methods(TRIPLES)]
        impl Time {$(
            $(#[doc = $doc])+
            pub fn $name(&self, separator: Option<&Str>) -> Result<Str> {
                let separator = separator.map_or($usual, Str::as_str);
                self.written(&$parts.join(&separator.replace('%', "%%")))
            }
        )*}
    };
}

triples! {
    /// The hour, the minute and the second, with `separator` or else `:` between them.
    hms: ["%H", "%M", "%S"], ":";
    /// The year, the month and the day, with `separator` or else `-` between them.
    ymd: ["%Y", "%m", "%d"], "-";
    /// The month, the day and the year, with `separator` or else `-` between them.
    mdy: ["%m", "%d", "%Y"], "-";
    /// The day, the month and the year, with `separator` or else `-` between them.
    dmy: ["%d", "%m", "%Y"], "-";
}
