//! `std/data/csv`

mod database;
mod reader;
mod records;
mod rows;
mod settings;
mod sniff;
mod writer;

use zuzu_runtime::prelude::*;

use self::reader::class as reader_class;
use self::rows::Rows;
use self::settings::Settings;
use self::writer::{Writer, class as writer_class};
use super::codec::class::with_options;
use super::codec::file::File;
use super::codec::text;
use crate::system::io;

exports! {
    CSV = lazy(class),
    CSVReader = lazy(reader_class),
    CSVWriter = lazy(writer_class),
}

/// Gets the text that the first argument of the named method holds, or leads to.
type Source = fn(&Value, &Settings, &str) -> Result<Str>;

/// Makes a method's result from that text.
type Use = fn(&Str, Settings) -> Result<Value>;

const READING: [(&str, Source, Use); 9] = [
    ("decode", from_string, decode),
    ("decode_binarystring", from_binary, decode),
    ("load", from_file, decode),
    ("decode_report", from_string, report),
    ("decode_report_binarystring", from_binary, report),
    ("load_report", from_file, report),
    ("open", from_file, reader::open),
    ("sniff", from_string_or_file, sniff::sniff),
    ("sniff_binarystring", from_binary, sniff::sniff),
];

fn class() -> Value {
    let mut class = with_options("CSV");
    for (name, source, make) in READING {
        class = class.method(name, move |this, args| {
            let settings = Settings::of(this, &Value::NULL)?;
            make(&source(&args.get(0), &settings, &format!("CSV.{name}"))?, settings)
        });
    }
    class
        .method("encode", |this, args| encode(this, args).map(Value::from))
        .method("encode_binarystring", |this, args| encode(this, args).map(Value::bytes))
        .method("encode_row", |this, args| encode_row(this, args).map(Value::from))
        .method("encode_row_binarystring", |this, args| encode_row(this, args).map(Value::bytes))
        .method("dump", |this, args| {
            let file = File::named(&args.get(0), "CSV.dump")?;
            writer::dump(&file, &args.get(1), &Settings::of(this, &args.get(2))?)?;
            Ok(args.get(0))
        })
        .method("open_writer", |this, args| {
            let file = File::named(&args.get(0), "CSV.open_writer")?;
            Writer::open(file, Settings::of(this, &args.get(1))?)
        })
        .method("transpose", |_, args| Ok(transpose(&args.get(0))))
        .method("dump_table", database::dump_table)
        .method("dump_query", database::dump_query)
        .method("load_table", database::load_table)
        .build()
}

fn from_string(text: &Value, _: &Settings, method: &str) -> Result<Str> {
    text.as_text().cloned().ok_or_else(|| {
        Thrown::type_error(format!("{method} expects String, got {}", text.type_name()))
    })
}

fn from_binary(bytes: &Value, _: &Settings, method: &str) -> Result<Str> {
    text::of_binary(bytes, method)
}

/// A byte-order mark outranks the `encoding` option, as it does in a browser.
fn from_file(path: &Value, settings: &Settings, method: &str) -> Result<Str> {
    let file = File::named(path, method)?;
    let Some(encoding) = settings.encoding else { return file.read_text() };
    match encoding.decode(&file.read()?) {
        (text, _, false) => Ok(Str::new(&text)),
        (_, used, true) => Err(file.failure(format!("not valid in the encoding {}", used.name()))),
    }
}

fn from_string_or_file(source: &Value, settings: &Settings, method: &str) -> Result<Str> {
    let read = if io::path_of(source).is_some() { from_file } else { from_string };
    read(source, settings, method)
}

fn decode(text: &Str, settings: Settings) -> Result<Value> {
    Rows::new(text, Settings { collects_errors: false, ..settings })?.all(Rows::next)
}

fn report(text: &Str, settings: Settings) -> Result<Value> {
    let rows = Rows::new(text, Settings { collects_errors: true, ..settings })?;
    Ok(Dict::of([(text!("rows"), rows.all(Rows::next)?), (text!("errors"), rows.errors())]))
}

fn encode(this: &Value, args: Args) -> Result<String> {
    let settings = Settings::of(this, &Value::NULL)?;
    writer::table(&args.get(0), &settings, settings.headers)
}

fn encode_row(this: &Value, args: Args) -> Result<String> {
    writer::table(&Array::of([args.get(0)]), &Settings::of(this, &Value::NULL)?, false)
}

fn transpose(table: &Value) -> Value {
    let table = table.members().unwrap_or_default();
    let rows: Vec<&Array> = table.iter().filter_map(|row| row.unwrapped().as_array()).collect();
    let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let column = |index| rows.iter().map(|row| row.get(index)).collect::<Array>();
    (0..width).map(column).collect::<Array>().into()
}
