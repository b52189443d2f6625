//! `std/config`

#![forbid(unsafe_code)]

mod files;
mod merge;
mod node;
mod query;

use zuzu_std_codec::nesting::Depth;
use zuzu_std_core::prelude::*;

zuzu_sources::hand_over!("std-crate/config");

module! {
    /// Settings in layers, from files, data and the environment.
    classes: Config;
}

/// The slots of a Config's fields.
const DATA: usize = 0;
const SOURCE: usize = 1;
const FORMAT: usize = 2;
const LAYERS: usize = 3;

/// Nested settings, which can be merged, and read and written by path.
#[library::class(parts(FILES, MERGING, BY_PATH, REQUIRING, NODE), setup = setup)]
impl Config {
    /// A Config of some data, or of another Config's. The data is not copied.
    pub fn from_data(
        data: &Value,
        #[options(&["format", "layers", "source"])] options: Options,
    ) -> Result<Config> {
        let format = files::format_named(&options.get("format").into())?;
        new(
            data_of(data),
            options.get("source").into(),
            format.into(),
            options.get("layers").into(),
        )
    }

    /// Starts the data and the layers empty, unless `new` was given them.
    #[name("__build__")]
    pub fn build(&self) {
        for (slot, empty) in [(DATA, Dict::of([])), (LAYERS, Array::of([]))] {
            if self.field(slot).get().is_null() {
                self.field(slot).set(empty);
            }
        }
    }

    /// The settings themselves, which are not copied.
    #[name("raw", "to_data")]
    pub fn raw(&self) -> Value {
        self.field(DATA).get()
    }

    /// Replaces all the settings.
    pub fn set_raw(&self, data: &Value) -> &Self {
        self.field(DATA).set(data.clone());
        self
    }

    /// Where the last layer came from, or null.
    pub fn source(&self) -> Value {
        self.field(SOURCE).get()
    }

    /// The format of the last layer, or null.
    pub fn format(&self) -> Value {
        self.field(FORMAT).get()
    }

    /// The `source` and the `format` of each layer, in the order that they were loaded.
    pub fn layers(&self) -> Value {
        self.field(LAYERS).get()
    }

    /// A Config with the same settings, which shares no Dict or Array of them with this one.
    #[name("clone")]
    pub fn copy(&self) -> Result<Config> {
        let data = merge::copied(&self.raw(), Depth::default())?;
        let layers = self.layers().call(name!("copy"), &[])?;
        new(data, self.source(), self.format(), layers)
    }
}

fn setup(class: ClassBuilder) -> ClassBuilder {
    let fields = ["raw", "_source", "_format", "_layers"].map(Field::new);
    fields.into_iter().fold(class.also_named("Node"), ClassBuilder::field)
}

fn new(data: Value, source: Value, format: Value, layers: Value) -> Result<Config> {
    let fields = [(DATA, data), (SOURCE, source), (FORMAT, format), (LAYERS, layers)];
    Config::CLASS.value().instantiate(fields).map(Boxed::cast)
}

/// The data of a Config. Any other value is its own data.
fn data_of(value: &Value) -> Value {
    if Config::class().includes(value) { value.field(DATA).get() } else { value.clone() }
}
