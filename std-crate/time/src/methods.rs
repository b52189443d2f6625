//! The class `Time`.

use std::cmp::Ordering;

use jiff::{SignedDuration, Timestamp};
use zuzu_std_core::arguments;
use zuzu_std_core::prelude::*;

use super::duration::Amounts;
use super::layout::Layout;
use super::moment::Moment;
use super::zone::{TimeZone, Zone};
use super::{Native, ZONE_OPTION, first_or_named, read, seconds, write};

/// An instant, seen from a time zone. It never changes: its methods give new ones.
#[library::class(parts(COMPONENTS, PATTERNS, TRIPLES, STEPS), setup = setup)]
impl Time {
    /// The instant `epoch` seconds after 1970 began, or else the present. It is seen from
    /// `timezone:`, or else from UTC.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        epoch: Option<&Data>,
        #[options(&[])] named: Named,
    ) -> Result<Value> {
        let since_epoch = match first_or_named(epoch, named, "epoch") {
            Some(epoch) => seconds::from_number(epoch.to_num()?)?,
            // A Number holds no finer part of the present, and `epoch` is to give all of it.
            None => SignedDuration::from_micros(Timestamp::now().as_microsecond()),
        };
        let zone = Zone::option(named)?.unwrap_or_else(Zone::utc);
        Moment { since_epoch, zone }.construct(class, named)
    }

    /// Reads ISO 8601 or RFC 5322. The result is seen from `timezone:`, which a text that has no
    /// zone of its own needs.
    pub fn parse(text: &Str, #[options(ZONE_OPTION)] named: Named) -> Result<Time> {
        let zone = Zone::option(named)?;
        read::standard(text.as_str())?.place(zone).map(Time::from)
    }

    /// The seconds since 1970 began in UTC, with any fraction.
    pub fn epoch(&self) -> Result<f64> {
        Moment::of(self).map(Moment::epoch)
    }

    /// How many seconds its clock is ahead of UTC.
    pub fn tzoffset(&self) -> Result<f64> {
        Ok(Moment::of(self)?.offset().into())
    }

    /// Whether its year has 366 days.
    pub fn is_leap_year(&self) -> Result<bool> {
        Ok(Moment::of(self)?.wall()?.in_leap_year())
    }

    /// The zone that it is seen from.
    pub fn timezone(&self) -> Result<TimeZone> {
        Ok(Moment::of(self)?.zone.clone().into())
    }

    /// The same instant, seen from UTC.
    pub fn as_utc(&self) -> Result<Time> {
        Ok(Moment::of(self)?.seen_from(Zone::utc()).into())
    }

    /// The same instant, seen from the local zone.
    pub fn as_local(&self) -> Result<Time> {
        Ok(Moment::of(self)?.seen_from(Zone::local()?).into())
    }

    /// The same instant, seen from a TimeZone or from the zone of that name.
    pub fn with_timezone(&self, zone: Zone) -> Result<Time> {
        Ok(Moment::of(self)?.seen_from(zone).into())
    }

    /// The instant when clocks in `zone` show this date and time of day.
    pub fn reinterpret_timezone(&self, zone: Zone) -> Result<Time> {
        Ok(Moment::showing(Moment::of(self)?.wall()?, zone).into())
    }

    /// The time that is a Duration later.
    pub fn add(&self, duration: &Amounts) -> Result<Time> {
        Moment::of(self)?.plus(duration).map(Time::from)
    }

    /// The time that is a Duration earlier.
    pub fn subtract(&self, duration: &Amounts) -> Result<Time> {
        Moment::of(self)?.plus(&duration.times(-1.0)).map(Time::from)
    }

    /// The seconds from this time to `other`, which are negative if that is earlier.
    pub fn elapsed_seconds_until(&self, other: &Moment) -> Result<f64> {
        Ok(Moment::of(self)?.seconds_until(other))
    }

    /// -1, 0 or 1, as this is earlier than `other`, the same instant, or later.
    pub fn compare(&self, other: &Moment) -> Result<f64> {
        Ok((self.order(other)? as i8).into())
    }

    /// Whether this is earlier than `other`.
    pub fn is_before(&self, other: &Moment) -> Result<bool> {
        self.order(other).map(Ordering::is_lt)
    }

    /// Whether this is later than `other`.
    pub fn is_after(&self, other: &Moment) -> Result<bool> {
        self.order(other).map(Ordering::is_gt)
    }

    /// The pattern, with its directives such as `%Y` filled in. Names are in English.
    pub fn strftime(&self, pattern: &Str) -> Result<Str> {
        self.written(pattern.as_str())
    }

    /// The time as a TimeFormat writes it: in the format's zone, or else in its own.
    pub fn format(&self, format: &Layout) -> Result<Str> {
        format.write(Moment::of(self)?)
    }

    /// The time as mail has it, such as `Mon, 15 Jan 2024 09:30:00 +0000`.
    pub fn to_rfc5322(&self, #[options(&["include_weekday"])] named: Named) -> Result<Str> {
        match arguments::named(named, "include_weekday").map(Value::as_bool) {
            None | Some(Some(true)) => self.written(write::RFC_5322),
            Some(Some(false)) => self.written(write::RFC_5322_WITHOUT_WEEKDAY),
            Some(None) => Err(Thrown::new("to_rfc5322 option 'include_weekday' expects Boolean")),
        }
    }

    pub(crate) fn written(&self, pattern: &str) -> Result<Str> {
        write::strftime(Moment::of(self)?, pattern).map(Str::from)
    }

    fn order(&self, other: &Moment) -> Result<Ordering> {
        Ok(Moment::of(self)?.since_epoch.cmp(&other.since_epoch))
    }
}

fn setup(class: ClassBuilder) -> ClassBuilder {
    zuzu_std_core::time::CLASS.get_or_init(|| Time::CLASS);
    Moment::add_fields(class)
}

impl From<Moment> for Time {
    fn from(moment: Moment) -> Time {
        moment.into_instance(&Time::class()).cast()
    }
}
