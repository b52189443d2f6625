//! `std/config`

#![forbid(unsafe_code)]

mod files;
mod merge;
mod query;

use zuzu_runtime::prelude::*;
use zuzu_std_codec::nesting::Depth;
use zuzu_std_core::arguments::Options;
use zuzu_std_core::exports;

zuzu_sources::hand_over!("std-crate/config");

exports! {
    Config = lazy(class),
}

/// The slots of a Config's fields.
const DATA: usize = 0;
const SOURCE: usize = 1;
const FORMAT: usize = 2;
const LAYERS: usize = 3;

fn class() -> Value {
    let mut class = ClassBuilder::new("Config")
        .field(Field::new("raw").with_set())
        .field(Field::new("_source"))
        .field(Field::new("_format"))
        .field(Field::new("_layers"));
    let readers = [
        ("raw", DATA),
        ("to_data", DATA),
        ("source", SOURCE),
        ("format", FORMAT),
        ("layers", LAYERS),
    ];
    for (name, slot) in readers {
        class =
            class.method(name, move |this, args| args.exactly().map(|[]| this.field(slot).get()));
    }
    query::add_methods(class)
        .static_method("from_data", from_data)
        .static_method("parse", files::parse)
        .static_method("load", files::load)
        .static_method("detect_format", files::detect_format)
        .method("__build__", build)
        .method("clone", clone)
        .method("merge", merge::merge)
        .method("overlay", |this, args| this.send(name!("merge"), args))
        .method("merge_flat", merge::merge_flat)
        .method("merge_env", |this, args| this.send(name!("merge_flat"), args))
        .method("set", merge::set)
        .method("set_default", merge::set_default)
        .method("encode", files::encode)
        .method("save", files::save)
        .method("load_file", files::load_file)
        .build()
}

fn new(data: Value, source: Value, format: Value, layers: Value) -> Result<Value> {
    let fields = [(DATA, data), (SOURCE, source), (FORMAT, format), (LAYERS, layers)];
    exports::Config.value().instantiate(fields)
}

fn build(this: &Value, _: Args) -> Result<Value> {
    for (slot, empty) in [(DATA, Dict::of([])), (LAYERS, Array::of([]))] {
        if this.field(slot).get().is_null() {
            this.field(slot).set(empty);
        }
    }
    Ok(Value::NULL)
}

/// The data of a Config. Any other value is its own data.
fn data_of(value: &Value) -> Value {
    if exports::Config.class().includes(value) { value.field(DATA).get() } else { value.clone() }
}

fn from_data(_: &Value, args: Args) -> Result<Value> {
    let ([data], [options]) = args.with_optional()?;
    let options = Options::checked("Config.from_data", options, &["format", "layers", "source"])?;
    let format = files::format_named(&options.get("format").into())?;
    new(data_of(data), options.get("source").into(), format.into(), options.get("layers").into())
}

fn clone(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    let data = merge::copied(&this.field(DATA).get(), Depth::default())?;
    let layers = this.field(LAYERS).get().call(name!("copy"), &[])?;
    new(data, this.field(SOURCE).get(), this.field(FORMAT).get(), layers)
}
