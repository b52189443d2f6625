//! Time zones, and the class `TimeZone`.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use zuzu_runtime::prelude::*;

use super::{Native, exports, first_or_named};
use crate::system::environment;

/// What a clock in UTC showed when epoch seconds began.
pub const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

const MINUTES_PER_DAY: i32 = 24 * 60;

#[derive(Clone)]
pub struct Zone {
    /// An IANA name, or an offset such as `+05:30`.
    name: Str,
    rules: TimeZone,
}

impl Zone {
    pub fn utc() -> Zone {
        Zone { name: text!("+00:00"), rules: TimeZone::UTC }
    }

    /// The zone of the machine, or that which the script has put in `TZ`. It is UTC if that is not known.
    pub fn local() -> Zone {
        let rules = match environment::changes().remove("TZ").flatten() {
            Some(name) => {
                TimeZone::get(name.trim_start_matches(':')).or_else(|_| TimeZone::posix(&name))
            }
            None => TimeZone::try_system(),
        };
        let rules = rules.unwrap_or(TimeZone::UTC);
        Zone { name: rules.iana_name().unwrap_or("local").into(), rules }
    }

    /// A zone that is a whole number of minutes, and less than a day, east of UTC.
    pub fn fixed(seconds: i32) -> Option<Zone> {
        let minutes = Some(seconds / 60).filter(|minutes| minutes.abs() < MINUTES_PER_DAY)?;
        let rules = TimeZone::fixed(Offset::from_seconds(minutes * 60).ok()?);
        Some(Zone { name: write_offset(minutes * 60, ":").into(), rules })
    }

    /// Reads `+hhmm`, `-hh:mm` or a name for UTC.
    pub fn from_offset(text: &str) -> Option<Zone> {
        if ["Z", "UT", "UTC", "GMT"].iter().any(|name| name.eq_ignore_ascii_case(text)) {
            return Some(Zone::utc());
        }
        let [sign, h1, h2, m1, m2] = match *text.as_bytes() {
            [sign, h1, h2] => [sign, h1, h2, b'0', b'0'],
            [sign, h1, h2, m1, m2] | [sign, h1, h2, b':', m1, m2] => [sign, h1, h2, m1, m2],
            _ => return None,
        };
        let digit = |byte: u8| byte.is_ascii_digit().then(|| i32::from(byte - b'0'));
        let (hours, minutes) = (digit(h1)? * 10 + digit(h2)?, digit(m1)? * 10 + digit(m2)?);
        let seconds = (minutes < 60).then_some(hours * 3600 + minutes * 60)?;
        match sign {
            b'+' => Zone::fixed(seconds),
            b'-' => Zone::fixed(-seconds),
            _ => None,
        }
    }

    pub fn named(name: &str) -> Result<Zone> {
        match name.trim() {
            "" => Ok(Zone::utc()),
            name if name.eq_ignore_ascii_case("local") => Ok(Zone::local()),
            name => Zone::from_offset(name)
                .or_else(|| {
                    let rules = TimeZone::get(name).ok()?;
                    Some(Zone { name: rules.iana_name()?.into(), rules })
                })
                .ok_or_else(|| Thrown::new(format!("Unknown timezone '{name}'"))),
        }
    }

    /// Reads a `TimeZone` or a name. A `Time` calls UTC `+00:00`, however it was asked for.
    pub fn from_value(zone: &Value) -> Result<Zone> {
        match zone.native::<Zone>() {
            Some(zone) if zone.name == text!("UTC") => Ok(Zone::utc()),
            Some(zone) => Ok(zone.clone()),
            None => Zone::named(zone.render()?.as_str()),
        }
    }

    /// The argument `timezone:`, if there is one.
    pub fn option(args: Args) -> Result<Option<Zone>> {
        args.named("timezone").map(Zone::from_value).transpose()
    }

    pub fn name(&self) -> &Str {
        &self.name
    }

    /// The seconds east of UTC at an instant.
    pub fn offset_at(&self, epoch: i64) -> i32 {
        self.rules.to_offset(timestamp(epoch)).seconds()
    }

    /// When clocks show `wall`. Of a time that happens twice, this is the first. A time that is
    /// skipped moves to the first minute after the gap.
    pub fn epoch_of(&self, wall: DateTime) -> i64 {
        let with =
            |offset: Offset| wall.duration_since(EPOCH).as_secs() - i64::from(offset.seconds());
        match self.rules.to_ambiguous_timestamp(wall).offset() {
            AmbiguousOffset::Unambiguous { offset } => with(offset),
            AmbiguousOffset::Fold { before, .. } => with(before),
            AmbiguousOffset::Gap { before, after } => {
                let change = self.rules.following(timestamp(with(after))).next();
                change.map_or(with(before), |change| {
                    change.timestamp().as_second() + i64::from(wall.second())
                })
            }
        }
    }

    pub fn into_value(self) -> Value {
        self.into_instance(&exports::TimeZone.class())
    }
}

/// The nearest instant that `jiff` has, whose range stops just short of 9999-12-31.
fn timestamp(epoch: i64) -> Timestamp {
    Timestamp::from_second(epoch).unwrap_or(if epoch < 0 { Timestamp::MIN } else { Timestamp::MAX })
}

pub fn write_offset(seconds: i32, separator: &str) -> String {
    let (sign, minutes) = (if seconds < 0 { '-' } else { '+' }, seconds.abs() / 60);
    format!("{sign}{:02}{separator}{:02}", minutes / 60, minutes % 60)
}

impl Native for Zone {
    const CLASS: &str = "TimeZone";
    const FIELDS: &[&str] = &["name"];

    fn from_args(args: Args) -> Result<Zone> {
        first_or_named(args, "name").map_or(Ok(Zone::utc()), Zone::from_value)
    }

    fn show(&self) -> impl IntoIterator<Item = Value> {
        [self.name.clone().into()]
    }
}

pub fn zone_class() -> Value {
    Zone::class_builder()
        .static_method("utc", |_, args| {
            args.exactly().map(|[]| Zone { name: text!("UTC"), ..Zone::utc() }.into_value())
        })
        .static_method("local", |_, args| args.exactly().map(|[]| Zone::local().into_value()))
        .static_method("named", |_, args| {
            let [name] = args.exactly()?;
            Zone::from_value(name).map(Zone::into_value)
        })
        .static_method("offset", |_, args| {
            let [seconds] = args.exactly()?;
            let zone = Zone::fixed(seconds.to_num()? as i32).map(Zone::into_value);
            zone.ok_or_else(|| Thrown::new("a timezone offset must be less than a day"))
        })
        .method("name", zone_name)
        .method("to_String", zone_name)
        .build()
}

fn zone_name(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    Ok(Zone::of(this)?.name.clone().into())
}
