//! An instant, seen from a time zone.

use std::time::{SystemTime, UNIX_EPOCH};

use jiff::civil::DateTime;
use jiff::{SignedDuration, Span};
use zuzu_runtime::prelude::*;

use super::duration::Duration;
use super::zone::{EPOCH, Zone};
use super::{Native, exports, first_or_named};

#[derive(Clone)]
pub struct Moment {
    pub epoch: f64,
    pub zone: Zone,
}

impl Moment {
    /// When clocks in `zone` show `wall`.
    pub fn showing(wall: DateTime, zone: Zone) -> Moment {
        Moment { epoch: zone.epoch_of(wall) as f64, zone }
    }

    pub fn seen_from(&self, zone: Zone) -> Moment {
        Moment { epoch: self.epoch, zone }
    }

    pub fn whole_seconds(&self) -> i64 {
        self.epoch.floor() as i64
    }

    pub fn fraction(&self) -> f64 {
        self.epoch - self.epoch.floor()
    }

    /// The seconds east of UTC.
    pub fn offset(&self) -> i32 {
        self.zone.offset_at(self.whole_seconds())
    }

    /// What clocks in the zone show, to the second.
    pub fn wall(&self) -> Result<DateTime> {
        let seconds = self.whole_seconds().saturating_add(self.offset().into());
        let wall = EPOCH.checked_add(SignedDuration::from_secs(seconds));
        wall.ok().filter(|_| !self.epoch.is_nan()).ok_or_else(out_of_range)
    }

    /// Adds the elapsed time, then the months, then the days. The last two keep the time of day.
    pub fn plus(&self, duration: &Duration) -> Result<Moment> {
        let later = Moment { epoch: self.epoch + duration.elapsed(), zone: self.zone.clone() };
        let (months, days) = (duration.months() as i64, duration.days() as i64);
        if (months, days) == (0, 0) {
            return Ok(later);
        }
        let mut wall = later.wall()?;
        for span in [Span::new().try_months(months), Span::new().try_days(days)] {
            wall = span.and_then(|span| wall.checked_add(span)).map_err(|_| out_of_range())?;
        }
        Ok(Moment { epoch: later.zone.epoch_of(wall) as f64 + later.fraction(), zone: later.zone })
    }

    pub fn into_value(self) -> Value {
        self.into_instance(&exports::Time.class())
    }
}

fn out_of_range() -> Thrown {
    Thrown::new("the time is outside the years -9999 to 9999")
}

impl Native for Moment {
    const CLASS: &str = "Time";
    const FIELDS: &[&str] = &["epoch", "timezone"];

    fn from_args(args: Args) -> Result<Moment> {
        let epoch = match first_or_named(args, "epoch") {
            Some(epoch) => epoch.to_num()?,
            None => SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64(),
        };
        Ok(Moment { epoch, zone: Zone::option(args)?.unwrap_or_else(Zone::utc) })
    }

    fn show(&self) -> impl IntoIterator<Item = Value> {
        [self.epoch.into(), self.zone.name().clone().into()]
    }
}
