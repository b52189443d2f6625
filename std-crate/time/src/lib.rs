//! `std/time`
//!
//! Every object here is immutable. It works from its Rust data, and has fields only so that
//! `std/dump` and `object{field}` can show what it holds.

#![forbid(unsafe_code)]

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

use duration::duration_class;
use layout::{format_class, parser_class};
use methods::time_class;
use zone::{Zone, zone_class};
use zuzu_runtime::Handle;
use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::{expect_named, expect_settings};
use zuzu_std_core::exports;

zuzu_sources::hand_over!("std-crate/time");

exports! {
    Duration = lazy(duration_class),
    Time = lazy(time_class),
    TimeFormat = lazy(format_class),
    TimeParser = lazy(parser_class),
    TimeZone = lazy(zone_class),
}

/// The Rust data behind one of the classes.
trait Native: Any + Sized {
    const CLASS: &str;
    const FIELDS: &[&str];

    /// Reads the arguments of `new`.
    fn from_args(args: Args) -> Result<Self>;

    /// What each of the [`FIELDS`](Self::FIELDS) holds.
    fn show(&self) -> impl IntoIterator<Item = Value>;

    fn class_builder() -> ClassBuilder {
        let class = ClassBuilder::new(Self::CLASS).constructor(|class, args| {
            let class = zuzu_runtime::library::class_of(class);
            args.unnamed().expect(0, 1)?;
            expect_settings(class, args.all_named().iter().map(|&(name, _)| name), &[])?;
            let is_subclass_field = |name| class.slot_of(name) >= Some(Self::FIELDS.len());
            let mut named = args.all_named().to_vec();
            named.retain(|&(name, _)| is_subclass_field(name));
            class.complete(Self::from_args(args)?.into_instance(class), &named)
        });
        Self::FIELDS.iter().map(|name| Field::new(name)).fold(class, ClassBuilder::field)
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

/// The positional arguments of a `method` whose one option is `timezone:`, and that zone.
fn with_zone<'a, const N: usize>(
    method: &str,
    args: Args<'a>,
) -> Result<([&'a Value; N], Option<Zone>)> {
    expect_named(method, args, &["timezone"])?;
    Ok((args.unnamed().exactly()?, Zone::option(args)?))
}

/// An argument that may be given by name, or as the first positional one.
fn first_or_named<'a>(args: Args<'a>, name: &str) -> Option<&'a Value> {
    args.named(name).or(args.positional().first().copied())
}
