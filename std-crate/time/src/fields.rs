//! The time that some fields mean. It is found from a few of them, and then must have them all.

use jiff::civil::{Date, DateTime, ISOWeekDate, Time, Weekday};
use jiff::{SignedDuration, ToSpan};

use super::moment::Moment;
use super::names;
use super::read::Reading;
use super::zone::Zone;

#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Epoch,
    Offset,
    Century,
    Year,
    ShortYear,
    Month,
    Day,
    DayOfYear,
    WeekYear,
    ShortWeekYear,
    Week,
    SundayWeek,
    MondayWeek,
    Weekday,
    WeekdayFromSunday,
    NamedWeekday,
    Hour,
    ClockHour,
    HalfOfDay,
    Minute,
    Second,
    Nanosecond,
}

impl Field {
    fn name(self) -> &'static str {
        match self {
            Field::Epoch => "epoch",
            Field::Offset => "offset",
            Field::Century => "century",
            Field::Year | Field::ShortYear | Field::WeekYear | Field::ShortWeekYear => "year",
            Field::Month => "month",
            Field::Day => "day",
            Field::DayOfYear => "day of the year",
            Field::Week | Field::SundayWeek | Field::MondayWeek => "week",
            Field::Weekday | Field::WeekdayFromSunday | Field::NamedWeekday => "weekday",
            Field::Hour | Field::ClockHour => "hour",
            Field::HalfOfDay => "AM or PM",
            Field::Minute => "minute",
            Field::Second => "second",
            Field::Nanosecond => "fraction",
        }
    }
}

#[derive(Default)]
pub struct Fields<'a> {
    pub numbers: Vec<(Field, i64)>,
    pub zone_name: Option<&'a str>,
}

impl Fields<'_> {
    /// What the fields leave out is taken from the start of the epoch. `usual` is the zone of a
    /// text that has none.
    pub fn reading(&self, usual: Option<&Zone>) -> Result<Reading, String> {
        let zone = self.zone()?;
        let nanosecond = self.get(Field::Nanosecond).unwrap_or(0) as i32;
        let reading = match self.get(Field::Epoch) {
            Some(epoch) => {
                let zone = zone.or_else(|| usual.cloned()).unwrap_or_else(Zone::utc);
                let fraction = SignedDuration::from_nanos(nanosecond.into());
                let moment =
                    Moment { since_epoch: SignedDuration::from_secs(epoch) + fraction, zone };
                let wall = moment.wall().map_err(|_| "it is outside the years -9999 to 9999")?;
                Reading { wall, is_leap: false, zone: Zone::fixed(moment.offset()) }
            }
            None => {
                let wall = self.date()?.to_datetime(self.time(nanosecond)?);
                Reading { wall, is_leap: self.get(Field::Second) == Some(60), zone }
            }
        };
        match self.numbers.iter().find(|&&(field, value)| !self.agrees(field, value, reading.wall))
        {
            Some((field, _)) => Err(format!("its {} is impossible, given the rest", field.name())),
            None => Ok(reading),
        }
    }

    fn get(&self, wanted: Field) -> Option<i64> {
        self.numbers.iter().find(|(field, _)| *field == wanted).map(|&(_, value)| value)
    }

    /// A field of at most two digits.
    fn small(&self, field: Field) -> Option<i8> {
        self.get(field).map(|value| value as i8)
    }

    /// An offset decides, since most short names are those of several zones.
    fn zone(&self) -> Result<Option<Zone>, String> {
        match (self.get(Field::Offset), self.zone_name) {
            (Some(offset), _) => Ok(Zone::fixed(offset as i32)),
            (None, None) => Ok(None),
            (None, Some(name)) => {
                let zone = if name.contains('/') {
                    Zone::named(name).ok()
                } else {
                    names::mail_zone(name)
                };
                zone.map(Some).ok_or_else(|| format!("the zone '{name}' is unknown or ambiguous"))
            }
        }
    }

    /// Two digits and no century mean a year from 1969 to 2068.
    fn year(&self, long: Field, short: Field) -> Option<i16> {
        let year = self.get(long).or(match (self.get(Field::Century), self.get(short)) {
            (Some(century), year) => Some(century * 100 + year.unwrap_or(0)),
            (None, year) => year.map(|year| year + if year < 69 { 2000 } else { 1900 }),
        });
        year.map(|year| year as i16)
    }

    fn weekday(&self) -> Option<Weekday> {
        let fields = [Field::Weekday, Field::WeekdayFromSunday, Field::NamedWeekday];
        let days = fields.into_iter().find_map(|field| self.get(field))?;
        Some(Weekday::Sunday.wrapping_add(days))
    }

    fn date(&self) -> Result<Date, String> {
        let week_year = self.year(Field::WeekYear, Field::ShortWeekYear);
        let year = self.year(Field::Year, Field::ShortYear).or(week_year).unwrap_or(1970);
        let (month, day) = (self.small(Field::Month), self.small(Field::Day));
        let new_year = Date::new(year, 1, 1).map_err(|error| error.to_string())?;

        if month.is_none() || day.is_none() {
            if let Some(day) = self.get(Field::DayOfYear) {
                let date = new_year.with().day_of_year(day as i16).build();
                return date.map_err(|_| format!("{year} has no day {day}"));
            }
            if let Some(week) = self.small(Field::Week) {
                let weekday = self.weekday().unwrap_or(Weekday::Monday);
                let date = ISOWeekDate::new(week_year.unwrap_or(year), week, weekday);
                return date
                    .map(ISOWeekDate::date)
                    .map_err(|_| format!("{year} has no week {week}"));
            }
            for (field, first) in
                [(Field::SundayWeek, Weekday::Sunday), (Field::MondayWeek, Weekday::Monday)]
            {
                let Some(week) = self.get(field) else { continue };
                let start = i64::from(first.since(new_year.weekday())) + (week - 1) * 7;
                let days =
                    self.weekday().map_or(start.max(0), |it| start + i64::from(it.since(first)));
                let date = new_year.checked_add(days.days()).ok().filter(|it| it.year() == year);
                return date.ok_or_else(|| format!("{year} has no such day in week {week}"));
            }
        }
        let (month, first) = (month.unwrap_or(1), day.unwrap_or(1));
        match (Date::new(year, month, first), day, self.weekday()) {
            (Ok(date), None, Some(weekday)) => date.nth_weekday_of_month(1, weekday).ok(),
            (date, ..) => date.ok(),
        }
        .ok_or_else(|| format!("{year} has no day {first} in month {month}"))
    }

    fn time(&self, nanosecond: i32) -> Result<Time, String> {
        let [minute, second] = [Field::Minute, Field::Second].map(|it| self.small(it).unwrap_or(0));
        let half = self.small(Field::HalfOfDay);
        let hour = match (self.small(Field::Hour).or(self.small(Field::ClockHour)), half) {
            (Some(hour @ 1..=12), Some(half)) => hour % 12 + half * 12,
            (hour, _) => hour.unwrap_or(half.unwrap_or(0) * 12),
        };
        Time::new(hour, minute, second - i8::from(second == 60), nanosecond)
            .map_err(|_| format!("a day has no time {hour:02}:{minute:02}:{second:02}"))
    }

    fn agrees(&self, field: Field, value: i64, wall: DateTime) -> bool {
        let week_from =
            |first| (wall.day_of_year() + 6 - i16::from(wall.weekday().since(first))) / 7;
        let clock_hour = (wall.hour() + 11) % 12 + 1;
        let actual: i64 = match field {
            Field::Epoch | Field::Offset => return self.get(field) == Some(value),
            // The date alone decides the day, as it does in mail.
            Field::NamedWeekday if self.get(Field::Day).is_some() => return true,
            Field::Century => (wall.year() / 100).into(),
            Field::Year => wall.year().into(),
            Field::ShortYear => (wall.year() % 100).into(),
            Field::Month => wall.month().into(),
            Field::Day => wall.day().into(),
            Field::DayOfYear => wall.day_of_year().into(),
            Field::WeekYear => wall.iso_week_date().year().into(),
            Field::ShortWeekYear => (wall.iso_week_date().year() % 100).into(),
            Field::Week => wall.iso_week_date().week().into(),
            Field::SundayWeek => week_from(Weekday::Sunday).into(),
            Field::MondayWeek => week_from(Weekday::Monday).into(),
            Field::Weekday | Field::NamedWeekday => wall.weekday().to_monday_one_offset().into(),
            Field::WeekdayFromSunday => wall.weekday().to_sunday_zero_offset().into(),
            Field::Hour if (1..=12).contains(&value) && self.get(Field::HalfOfDay).is_some() => {
                clock_hour.into()
            }
            Field::Hour => wall.hour().into(),
            Field::ClockHour => clock_hour.into(),
            Field::HalfOfDay => (wall.hour() / 12).into(),
            Field::Minute => wall.minute().into(),
            Field::Second => return value.min(59) == i64::from(wall.second()),
            Field::Nanosecond => wall.subsec_nanosecond().into(),
        };
        value == actual
    }
}
