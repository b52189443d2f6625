//! An instant, seen from a time zone.

use jiff::civil::DateTime;
use jiff::{SignedDuration, Span};
use zuzu_runtime::prelude::*;

use super::Native;
use super::duration::Amounts;
use super::seconds::{self, out_of_range};
use super::zone::{EPOCH, Zone};

#[derive(Clone)]
pub struct Moment {
    pub since_epoch: SignedDuration,
    pub zone: Zone,
}

impl Moment {
    /// When clocks in `zone` show `wall`.
    pub fn showing(wall: DateTime, zone: Zone) -> Moment {
        Moment { since_epoch: zone.epoch_of(wall), zone }
    }

    pub fn seen_from(&self, zone: Zone) -> Moment {
        Moment { since_epoch: self.since_epoch, zone }
    }

    pub fn epoch(&self) -> f64 {
        seconds::to_number(self.since_epoch)
    }

    /// Rounded down, also before the epoch.
    pub fn whole_seconds(&self) -> i64 {
        self.since_epoch.as_secs().saturating_sub((self.since_epoch.subsec_nanos() < 0).into())
    }

    /// The seconds east of UTC.
    pub fn offset(&self) -> i32 {
        self.zone.offset_at(self.whole_seconds())
    }

    /// What clocks in the zone show.
    pub fn wall(&self) -> Result<DateTime> {
        let offset = SignedDuration::from_secs(self.offset().into());
        EPOCH.checked_add(self.since_epoch.saturating_add(offset)).map_err(|_| out_of_range())
    }

    pub fn later_by(&self, elapsed: SignedDuration) -> Result<Moment> {
        let since_epoch = self.since_epoch.checked_add(elapsed).ok_or_else(out_of_range)?;
        Ok(Moment { since_epoch, zone: self.zone.clone() })
    }

    pub fn seconds_until(&self, other: &Moment) -> f64 {
        seconds::to_number(other.since_epoch.saturating_sub(self.since_epoch))
    }

    /// Adds the elapsed time, then the months, then the days. The last two keep the time of day.
    pub fn plus(&self, duration: &Amounts) -> Result<Moment> {
        let later = self.later_by(duration.elapsed()?)?;
        let (months, days) = (duration.months()?, duration.days() as i64);
        if (months, days) == (0, 0) {
            return Ok(later);
        }
        let mut wall = later.wall()?;
        for span in [Span::new().try_months(months), Span::new().try_days(days)] {
            wall = span.and_then(|span| wall.checked_add(span)).map_err(|_| out_of_range())?;
        }
        Ok(Moment::showing(wall, later.zone))
    }
}

impl Native for Moment {
    const CLASS: &str = "Time";
    const FIELDS: &[&str] = &["epoch", "timezone"];

    fn show(&self) -> impl IntoIterator<Item = Value> {
        [self.epoch().into(), self.zone.name().clone().into()]
    }
}
