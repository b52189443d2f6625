//! `std/time`
//!
//! Every object here is immutable. It works from its Rust data, and has fields only so that
//! `std/dump` and `object{field}` can show what it holds.

#![forbid(unsafe_code)]

mod calendar;
mod duration;
mod fields;
mod layout;
mod methods;
mod moment;
mod names;
mod read;
mod scan;
mod seconds;
mod write;
mod zone;

use std::any::Any;

use methods::Time;
use zuzu_std_core::arguments;
use zuzu_std_core::prelude::*;

zuzu_sources::hand_over!("std-crate/time");

module! {
    /// Instants, time zones and amounts of time, and their forms as text.
    classes: duration::Duration, methods::Time, layout::TimeFormat, layout::TimeParser,
        zone::TimeZone;
}

const ZONE_OPTION: &[&str] = &["timezone"];

/// The Rust data behind one of the classes.
trait Native: Any + Sized {
    const CLASS: &str;
    const FIELDS: &[&str];

    /// What each of the [`FIELDS`](Self::FIELDS) holds.
    fn show(&self) -> impl IntoIterator<Item = Value>;

    fn add_fields(class: ClassBuilder) -> ClassBuilder {
        Self::FIELDS.iter().map(|name| Field::new(name)).fold(class, ClassBuilder::field)
    }

    /// Ends a `new`, where some of the `named` arguments may be for the fields of a subclass.
    fn construct(self, class: &Handle<Class>, named: Named) -> Result<Value> {
        let mut named = named.to_vec();
        named.retain(|&(name, _)| class.slot_of(name) >= Some(Self::FIELDS.len()));
        class.complete(self.into_instance(class), &named)
    }

    fn into_instance(self, class: &Handle<Class>) -> Value {
        let instance = class.wrap_plain(self);
        let shown = instance.native().into_iter().flat_map(Self::show);
        shown.enumerate().for_each(|(slot, value)| instance.field(slot).set(value));
        instance
    }

    fn of(value: &Value) -> Result<&Self> {
        value.expect_native(Self::CLASS)
    }
}

/// Lets a parameter take the data of an instance, which promises that the instance is only read.
macro_rules! parameters {
    ($($data:ty: $takes:literal,)*) => {$(
        impl<'a> Parameter<'a> for &'a $data {
            const TAKES: &'static str = $takes;

            fn take(value: &'a Value, _: &str) -> Result<Self> {
                <$data>::of(value)
            }
        }
    )*};
}

parameters! {
    duration::Amounts: "Data<Duration>",
    layout::Layout: "Data<TimeFormat>",
    moment::Moment: "Data<Time>",
}

/// An argument that may be given by name, or as the `first` positional one.
fn first_or_named<'a>(first: Option<&'a Value>, named: Named<'a>, name: &str) -> Option<&'a Value> {
    arguments::named(named, name).or(first)
}
