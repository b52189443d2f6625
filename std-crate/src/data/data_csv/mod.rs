//! `std/data/csv`

mod chain;
mod database;
mod doubts;
mod reader;
mod records;
mod rows;
mod settings;
mod sniff;
mod source;
mod writer;

use zuzu_runtime::prelude::*;

use self::reader::class as reader_class;
use self::rows::Rows;
use self::settings::Settings;
use self::source::Source;
use self::writer::{Writer, class as writer_class};
use super::codec::class::with_options;
use super::codec::file::File;

exports! {
    CSV = lazy(class),
    CSVReader = lazy(reader_class),
    CSVWriter = lazy(writer_class),
}

/// Gets the text that the first argument of the named method holds, or leads to.
type Fetch = fn(&Value, &Settings, &str) -> Result<Source>;

/// Makes a method's result from that text.
type Use = fn(Source, Settings) -> Result<Value>;

const READING: [(&str, Fetch, Use); 9] = [
    ("decode", Source::string, decode),
    ("decode_binarystring", Source::binary, decode),
    ("load", Source::file, decode),
    ("decode_report", Source::string, report),
    ("decode_report_binarystring", Source::binary, report),
    ("load_report", Source::file, report),
    ("open", Source::file, reader::open),
    ("sniff", Source::string_or_file, sniff::sniff),
    ("sniff_binarystring", Source::binary, sniff::sniff),
];

fn class() -> Value {
    let mut class = with_options("CSV");
    for (name, fetch, make) in READING {
        class = class.method(name, move |this, args| {
            let settings = Settings::of(this, &Value::NULL)?;
            make(fetch(&args.get(0), &settings, &format!("CSV.{name}"))?, settings)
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

fn decode(source: Source, settings: Settings) -> Result<Value> {
    Rows::new(source, Settings { collects_errors: false, ..settings })?.all(Rows::next)
}

fn report(source: Source, settings: Settings) -> Result<Value> {
    let rows = Rows::new(source, Settings { collects_errors: true, ..settings })?;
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
