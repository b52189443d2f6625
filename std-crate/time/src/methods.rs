//! The class `Time`.

use std::cmp::Ordering;

use jiff::civil::DateTime;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::expect_named;

use super::duration::{Duration, UNITS};
use super::layout::Layout;
use super::moment::Moment;
use super::zone::{EPOCH, Zone};
use super::{Native, read, with_zone, write};

type Component = fn(DateTime) -> f64;
type Property = fn(&Moment) -> Result<Value>;
type Operation = fn(&Moment, &Value) -> Result<Value>;

const COMPONENTS: &[(&str, Component)] = &[
    ("sec", |wall| wall.second().into()),
    ("min", |wall| wall.minute().into()),
    ("hour", |wall| wall.hour().into()),
    ("day_of_month", |wall| wall.day().into()),
    ("mon", |wall| wall.month().into()),
    ("year", |wall| wall.year().into()),
    ("day_of_week", |wall| wall.weekday().to_monday_one_offset().into()),
    ("day_of_year", |wall| (wall.day_of_year() - 1).into()),
    ("month_last_day", |wall| wall.days_in_month().into()),
    ("week", |wall| wall.iso_week_date().week().into()),
    ("week_year", |wall| wall.iso_week_date().year().into()),
    ("julian_day", julian_day),
];

/// The methods that write the time by a fixed pattern.
const PATTERNS: &[(&str, &str)] = &[
    ("month", "%b"),
    ("day", "%a"),
    ("yy", "%y"),
    ("date", "%Y-%m-%d"),
    ("time", "%H:%M:%S"),
    ("datetime", "%Y-%m-%dT%H:%M:%S"),
    ("to_String", "%Y-%m-%dT%H:%M:%S"),
    ("cdate", "%a %b %e %H:%M:%S %Y"),
    ("to_iso8601", write::RFC_3339),
    ("to_rfc3339", write::RFC_3339),
];

/// The methods that write three components, with the separator that they use unless given one.
const TRIPLES: &[(&str, [&str; 3], &str)] = &[
    ("hms", ["%H", "%M", "%S"], ":"),
    ("ymd", ["%Y", "%m", "%d"], "-"),
    ("mdy", ["%m", "%d", "%Y"], "-"),
    ("dmy", ["%d", "%m", "%Y"], "-"),
];

/// The other methods that take no argument.
const PROPERTIES: &[(&str, Property)] = &[
    ("epoch", |moment| Ok(moment.epoch().into())),
    ("tzoffset", |moment| Ok(f64::from(moment.offset()).into())),
    ("is_leap_year", |moment| Ok(moment.wall()?.in_leap_year().into())),
    ("timezone", |moment| Ok(moment.zone.clone().into_value())),
    ("as_utc", |moment| Ok(moment.seen_from(Zone::utc()).into_value())),
    ("as_local", |moment| Ok(moment.seen_from(Zone::local()?).into_value())),
];

/// The methods that take one argument.
const OPERATIONS: &[(&str, Operation)] = &[
    ("with_timezone", |moment, zone| Ok(moment.seen_from(Zone::from_value(zone)?).into_value())),
    ("reinterpret_timezone", |moment, zone| {
        Ok(Moment::showing(moment.wall()?, Zone::from_value(zone)?).into_value())
    }),
    ("add", |moment, duration| Ok(moment.plus(Duration::of(duration)?)?.into_value())),
    ("subtract", |moment, duration| {
        Ok(moment.plus(&Duration::of(duration)?.times(-1.0))?.into_value())
    }),
    ("elapsed_seconds_until", |moment, other| Ok(moment.seconds_until(Moment::of(other)?).into())),
    ("compare", |moment, other| Ok(f64::from(order(moment, other)? as i8).into())),
    ("is_before", |moment, other| Ok(order(moment, other)?.is_lt().into())),
    ("is_after", |moment, other| Ok(order(moment, other)?.is_gt().into())),
    ("strftime", |moment, pattern| Ok(write::strftime(moment, pattern.render()?.as_str())?.into())),
    ("format", |moment, layout| Layout::of(layout)?.write(moment)),
];

pub fn time_class() -> Value {
    zuzu_std_core::time::CLASS.get_or_init(|| &crate::exports::Time);
    let mut class =
        Moment::class_builder().static_method("parse", parse).method("to_rfc5322", to_rfc5322);
    for &(name, component) in COMPONENTS {
        class = class.method(name, move |this, args| {
            let [] = args.exactly()?;
            Ok(component(Moment::of(this)?.wall()?).into())
        });
    }
    for &(name, pattern) in PATTERNS {
        class = class.method(name, move |this, args| {
            let [] = args.exactly()?;
            Ok(write::strftime(Moment::of(this)?, pattern)?.into())
        });
    }
    for &(name, parts, usual) in TRIPLES {
        class = class.method(name, move |this, args| {
            let ([], [separator]) = args.with_optional()?;
            let separator = separator.map_or(Ok(usual.into()), Value::render)?;
            let pattern = parts.join(&separator.as_str().replace('%', "%%"));
            Ok(write::strftime(Moment::of(this)?, &pattern)?.into())
        });
    }
    for &(name, property) in PROPERTIES {
        class = class.method(name, move |this, args| {
            let [] = args.exactly()?;
            property(Moment::of(this)?)
        });
    }
    for &(name, operation) in OPERATIONS {
        class = class.method(name, move |this, args| {
            let [operand] = args.exactly()?;
            operation(Moment::of(this)?, operand)
        });
    }
    for (verb, sign) in [("add", 1.0), ("subtract", -1.0)] {
        for (unit, name) in UNITS.iter().enumerate() {
            class = class.method(&format!("{verb}_{name}"), move |this, args| {
                let [amount] = args.exactly()?;
                let step = Duration::single(unit, sign * amount.to_num()?);
                Ok(Moment::of(this)?.plus(&step)?.into_value())
            });
        }
    }
    class.build()
}

fn order(moment: &Moment, other: &Value) -> Result<Ordering> {
    Ok(moment.since_epoch.cmp(&Moment::of(other)?.since_epoch))
}

fn julian_day(wall: DateTime) -> f64 {
    const DAY: f64 = 86_400.0;
    /// The Julian day that began at noon on the first day of the epoch.
    const FIRST_NOON: f64 = 2_440_588.0;
    let seconds = wall.duration_since(EPOCH).as_secs_f64();
    let day = FIRST_NOON + seconds.div_euclid(DAY);
    day + seconds.rem_euclid(DAY) / DAY - 0.5
}

fn parse(_: &Value, args: Args) -> Result<Value> {
    let ([text], zone) = with_zone("Time.parse", args)?;
    Ok(read::standard(text.render()?.as_str())?.place(zone)?.into_value())
}

fn to_rfc5322(this: &Value, args: Args) -> Result<Value> {
    let [] = args.unnamed().exactly()?;
    expect_named("Time.to_rfc5322", args, &["include_weekday"])?;
    let pattern = match args.named("include_weekday").map(Value::as_bool) {
        None | Some(Some(true)) => write::RFC_5322,
        Some(Some(false)) => write::RFC_5322_WITHOUT_WEEKDAY,
        Some(None) => {
            return Err(Thrown::new("to_rfc5322 option 'include_weekday' expects Boolean"));
        }
    };
    Ok(write::strftime(Moment::of(this)?, pattern)?.into())
}
