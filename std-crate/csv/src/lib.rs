//! `std/data/csv`

#![forbid(unsafe_code)]

mod chain;
mod database;
mod decoding;
mod encoding;
mod headers;
mod layout;
mod output;
mod printer;
mod reader;
mod records;
mod rows;
mod sample;
mod settings;
mod source;
mod writer;

use zuzu_std_core::arguments::configured;
use zuzu_std_core::prelude::*;

use self::settings::OPTIONS;

zuzu_sources::hand_over!("std-crate/csv");

module! {
    /// Reading and writing tables as delimited text.
    classes: CSV, reader::CSVReader, writer::CSVWriter;
}

/// A codec for CSV. Its methods take options too, which are laid over its own for that call.
#[library::class(parts(DECODING, ENCODING, DATABASE))]
impl CSV {
    /// Makes a codec, with options by name or in a Dict.
    #[constructor]
    pub fn construct(
        class: &Handle<Class>,
        #[options(OPTIONS)] options: Options,
        #[options(OPTIONS)] named: Named,
    ) -> Result<Value> {
        configured(class, &options, named)
    }

    /// Makes each column of some rows a row. Nulls stand in for the cells that a short row lacks.
    pub fn transpose(&self, rows: Option<&Value>) -> ArrayRef<ArrayRef> {
        let table = rows.and_then(Value::members).unwrap_or_default();
        let rows: Vec<&Array> = table.iter().filter_map(|row| row.unwrapped().as_array()).collect();
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        let column = |index| rows.iter().map(|row| row.get(index)).collect::<Array>();
        Value::from((0..width).map(column).collect::<Array>()).cast()
    }
}
