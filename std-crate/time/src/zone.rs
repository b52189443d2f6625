//! Time zones, and the class `TimeZone`.

use jiff::civil::DateTime;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone as Rules};
use jiff::{SignedDuration, Timestamp};
use zuzu_std_core::prelude::*;
use zuzu_std_core::{arguments, environment};

use super::{Native, first_or_named};

/// What a clock in UTC showed when epoch seconds began.
pub const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

const SECONDS_PER_DAY: u32 = 86_400;

#[derive(Clone)]
pub struct Zone {
    /// An IANA name, or an offset such as `+05:30`.
    name: Str,
    rules: Rules,
}

impl Zone {
    pub fn utc() -> Zone {
        Zone { name: text!("+00:00"), rules: Rules::UTC }
    }

    /// The zone that `TZ` names, or else that of the machine. One that has none is in UTC.
    pub fn local() -> Result<Zone> {
        let (name, rules) = match environment::changes().remove("TZ").flatten() {
            Some(name) => {
                let rules = Rules::get(name.trim_start_matches(':'));
                let rules = rules.or_else(|_| Rules::posix(&name));
                (name, rules)
            }
            None => (std::env::var("TZ").unwrap_or_default(), Rules::try_system()),
        };
        let rules = match rules {
            Ok(rules) => rules,
            Err(_) if matches!(&*name, "" | ":/etc/localtime") => Rules::UTC,
            Err(_) => return Err(Thrown::new(format!("Unknown timezone '{name}' in TZ"))),
        };
        Ok(Zone { name: rules.iana_name().unwrap_or("local").into(), rules })
    }

    /// A zone that is less than a day east of UTC.
    pub fn fixed(seconds: i32) -> Option<Zone> {
        let offset = Offset::from_seconds(seconds).ok();
        let rules = Rules::fixed(offset.filter(|_| seconds.unsigned_abs() < SECONDS_PER_DAY)?);
        Some(Zone { name: write_offset(seconds, ":").into(), rules })
    }

    /// Reads a name for UTC, or a sign and `hh`, `hh:mm` or `hh:mm:ss`, with or without the colons.
    pub fn from_offset(text: &str) -> Option<Zone> {
        if ["Z", "UT", "UTC", "GMT"].iter().any(|name| name.eq_ignore_ascii_case(text)) {
            return Some(Zone::utc());
        }
        let (sign, digits) = text.split_at_checked(1)?;
        let pairs = match *digits.as_bytes() {
            [h1, h2] => [[h1, h2], *b"00", *b"00"],
            [h1, h2, m1, m2] | [h1, h2, b':', m1, m2] => [[h1, h2], [m1, m2], *b"00"],
            [h1, h2, m1, m2, s1, s2] | [h1, h2, b':', m1, m2, b':', s1, s2] => {
                [[h1, h2], [m1, m2], [s1, s2]]
            }
            _ => return None,
        };
        let seconds = pairs.into_iter().try_fold(0, |sum, pair| match pair {
            [tens @ b'0'..=b'5', units @ b'0'..=b'9'] => {
                Some(sum * 60 + i32::from((tens - b'0') * 10 + (units - b'0')))
            }
            _ => None,
        })?;
        match sign {
            "+" => Zone::fixed(seconds),
            "-" => Zone::fixed(-seconds),
            _ => None,
        }
    }

    pub fn named(name: &str) -> Result<Zone> {
        match name.trim() {
            "" => Ok(Zone::utc()),
            name if name.eq_ignore_ascii_case("local") => Zone::local(),
            name => Zone::from_offset(name)
                .or_else(|| {
                    let rules = Rules::get(name).ok()?;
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
    pub fn option(named: Named) -> Result<Option<Zone>> {
        arguments::named(named, "timezone").map(Zone::from_value).transpose()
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
    pub fn epoch_of(&self, wall: DateTime) -> SignedDuration {
        let with = |offset: Offset| wall.duration_since(EPOCH) - offset.duration_since(Offset::UTC);
        match self.rules.to_ambiguous_timestamp(wall).offset() {
            AmbiguousOffset::Unambiguous { offset } => with(offset),
            AmbiguousOffset::Fold { before, .. } => with(before),
            AmbiguousOffset::Gap { before, after } => {
                let early = with(after).as_secs() - 1;
                let seconds = SignedDuration::new(wall.second().into(), wall.subsec_nanosecond());
                let change = self.rules.following(timestamp(early)).next();
                change.map_or(with(before), |change| change.timestamp().as_duration() + seconds)
            }
        }
    }
}

/// The nearest instant that `jiff` has, whose range stops just short of 9999-12-31.
fn timestamp(epoch: i64) -> Timestamp {
    Timestamp::from_second(epoch).unwrap_or(if epoch < 0 { Timestamp::MIN } else { Timestamp::MAX })
}

pub fn write_offset(seconds: i32, separator: &str) -> String {
    let (sign, minutes) = (if seconds < 0 { '-' } else { '+' }, seconds.abs() / 60);
    let text = format!("{sign}{:02}{separator}{:02}", minutes / 60, minutes % 60);
    match seconds.abs() % 60 {
        0 => text,
        seconds => format!("{text}{separator}{seconds:02}"),
    }
}

impl Native for Zone {
    const CLASS: &str = "TimeZone";
    const FIELDS: &[&str] = &["name"];

    fn show(&self) -> impl IntoIterator<Item = Value> {
        [self.name.clone().into()]
    }
}

impl Parameter<'_> for Zone {
    const TAKES: &'static str = "Data";

    fn take(value: &Value, _: &str) -> Result<Zone> {
        Zone::from_value(value)
    }
}

/// The rules that say what clocks show in some place.
#[library::class(setup = Zone::add_fields)]
impl TimeZone {
    /// The zone of a name, as `TimeZone.named` finds it, or else UTC.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        name: Option<&Data>,
        #[options(&[])] named: Named,
    ) -> Result<Value> {
        let name = first_or_named(name, named, "name");
        name.map_or(Ok(Zone::utc()), Zone::from_value)?.construct(class, named)
    }

    /// UTC.
    pub fn utc() -> TimeZone {
        Zone { name: text!("UTC"), ..Zone::utc() }.into()
    }

    /// The zone that the environment variable `TZ` names, or else that of the machine.
    pub fn local() -> Result<TimeZone> {
        Zone::local().map(TimeZone::from)
    }

    /// The zone of an IANA name such as `Europe/London`, of an offset such as `+05:30`, or of
    /// `local`.
    pub fn named(name: Zone) -> Result<TimeZone> {
        Ok(name.into())
    }

    /// The zone that is always this many whole seconds ahead of UTC.
    pub fn offset(seconds: f64) -> Result<TimeZone> {
        let zone = Zone::fixed(seconds as i32).filter(|_| seconds.fract() == 0.0);
        zone.map(TimeZone::from).ok_or_else(|| {
            Thrown::new("a timezone offset must be less than a day, in whole seconds")
        })
    }

    /// Its name, or its offset if it has none.
    #[name("name", "to_String")]
    pub fn name(&self) -> Result<Str> {
        Ok(Zone::of(self)?.name.clone())
    }
}

impl From<Zone> for TimeZone {
    fn from(zone: Zone) -> TimeZone {
        zone.into_instance(&TimeZone::class()).cast()
    }
}
