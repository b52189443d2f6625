//! Amounts of time, and the class `Duration`.

use jiff::SignedDuration;
use zuzu_runtime::prelude::*;

use super::{Native, exports, seconds};

pub const UNITS: [&str; 7] = ["seconds", "minutes", "hours", "days", "weeks", "months", "years"];

/// An amount of each of the [`UNITS`]. They stay apart because days and months vary in length.
#[derive(Default)]
pub struct Duration([f64; UNITS.len()]);

impl Duration {
    /// An amount of the unit at this position in [`UNITS`].
    pub fn single(unit: usize, amount: f64) -> Duration {
        let mut duration = Duration::default();
        duration.0[unit] = amount;
        duration
    }

    pub fn times(&self, factor: f64) -> Duration {
        Duration(self.0.map(|amount| amount * factor))
    }

    /// The part that has a fixed length, with any fraction of a day as that much of 24 hours.
    pub fn elapsed(&self) -> Result<SignedDuration> {
        let [seconds, minutes, hours, ..] = self.0;
        let parts = [(seconds, 1), (minutes, 60), (hours, 3600), (self.days().fract(), 86_400)];
        parts.into_iter().try_fold(SignedDuration::ZERO, |sum, (amount, unit)| {
            let part = seconds::from_number(amount * f64::from(unit))?;
            sum.checked_add(part).ok_or_else(seconds::out_of_range)
        })
    }

    pub fn days(&self) -> f64 {
        let [_, _, _, days, weeks, _, _] = self.0;
        days + weeks * 7.0
    }

    pub fn months(&self) -> Result<i64> {
        let [.., months, years] = self.0;
        match months + years * 12.0 {
            months if months.fract() == 0.0 => Ok(months as i64),
            months => Err(Thrown::new(format!(
                "a time can move only by whole months, which vary in length, not by {months}"
            ))),
        }
    }
}

impl Native for Duration {
    const CLASS: &str = "Duration";
    const FIELDS: &[&str] = &UNITS;

    fn from_args(args: Args) -> Result<Duration> {
        let mut duration = Duration::single(0, args.get(0).to_num()?);
        for (unit, amount) in UNITS.iter().zip(&mut duration.0) {
            *amount = args.named(unit).map_or(Ok(*amount), Value::to_num)?;
        }
        Ok(duration)
    }

    fn show(&self) -> impl IntoIterator<Item = Value> {
        self.0.map(Value::from)
    }
}

pub fn duration_class() -> Value {
    let add_unit = |class: ClassBuilder, (unit, name)| {
        class
            .static_method(name, move |_, args| {
                let [amount] = args.exactly()?;
                let duration = Duration::single(unit, amount.to_num()?);
                Ok(duration.into_instance(&exports::Duration.class()))
            })
            .method(name, move |this, args| {
                let [] = args.exactly()?;
                Ok(Duration::of(this)?.0[unit].into())
            })
    };
    UNITS.into_iter().enumerate().fold(Duration::class_builder(), add_unit).build()
}
