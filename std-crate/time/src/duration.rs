//! Amounts of time: the class `Duration`, and the methods that move a `Time` by one unit.

use jiff::SignedDuration;
use zuzu_std_core::arguments;
use zuzu_std_core::prelude::*;

use super::moment::Moment;
use super::{Native, Time, seconds};

const UNITS: [&str; 7] = ["seconds", "minutes", "hours", "days", "weeks", "months", "years"];

/// An amount of each of the [`UNITS`]. They stay apart because days and months vary in length.
#[derive(Default)]
pub struct Amounts([f64; UNITS.len()]);

impl Amounts {
    /// An amount of the unit at this position in [`UNITS`].
    fn single(unit: usize, amount: f64) -> Amounts {
        let mut amounts = Amounts::default();
        amounts.0[unit] = amount;
        amounts
    }

    pub fn times(&self, factor: f64) -> Amounts {
        Amounts(self.0.map(|amount| amount * factor))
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

impl Native for Amounts {
    const CLASS: &str = "Duration";
    const FIELDS: &[&str] = &UNITS;

    fn show(&self) -> impl IntoIterator<Item = Value> {
        self.0.map(Value::from)
    }
}

/// An amount of time. Its units stay apart, because days and months vary in length.
#[library::class(parts(BY_UNIT), setup = Amounts::add_fields)]
impl Duration {
    /// Some `seconds`, and the amounts that are named, as in `new Duration( days: 2, hours: 3 )`.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        seconds: Option<f64>,
        #[options(&[])] named: Named,
    ) -> Result<Value> {
        let mut amounts = Amounts::single(0, seconds.unwrap_or(0.0));
        for (unit, amount) in UNITS.iter().zip(&mut amounts.0) {
            *amount = arguments::named(named, unit).map_or(Ok(*amount), Value::to_num)?;
        }
        amounts.construct(class, named)
    }
}

/// Each row has a position in [`UNITS`], and the names of the methods for that unit.
macro_rules! units {
    ($($unit:literal $name:literal: $get:ident $make:ident $add:ident $subtract:ident;)*) => {
        #[library::methods(BY_UNIT)]
        impl Duration {$(
            #[doc = concat!("A Duration of this many ", $name, ".")]
            #[name($name)]
            pub fn $make(amount: f64) -> Duration {
                Amounts::single($unit, amount).into_instance(&Duration::class()).cast()
            }

            #[doc = concat!("The ", $name, " that it was given. Its other units do not count.")]
            pub fn $get(&self) -> Result<f64> {
                Ok(Amounts::of(self)?.0[$unit])
            }
        )*}

        #[library::methods(STEPS)]
        impl Time {$(
            #[doc = concat!("The time that is this many ", $name, " later.")]
            pub fn $add(&self, amount: f64) -> Result<Time> {
                Moment::of(self)?.plus(&Amounts::single($unit, amount)).map(Time::from)
            }

            #[doc = concat!("The time that is this many ", $name, " earlier.")]
            pub fn $subtract(&self, amount: f64) -> Result<Time> {
                self.$add(-amount)
            }
        )*}
    };
}

units! {
    0 "seconds": seconds of_seconds add_seconds subtract_seconds;
    1 "minutes": minutes of_minutes add_minutes subtract_minutes;
    2 "hours": hours of_hours add_hours subtract_hours;
    3 "days": days of_days add_days subtract_days;
    4 "weeks": weeks of_weeks add_weeks subtract_weeks;
    5 "months": months of_months add_months subtract_months;
    6 "years": years of_years add_years subtract_years;
}
