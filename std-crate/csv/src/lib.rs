//! `std/data/csv`

#![forbid(unsafe_code)]

mod chain;
mod database;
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

use zuzu_runtime::prelude::*;
use zuzu_std_codec::class::construct;
use zuzu_std_codec::file::File;
use zuzu_std_core::exports;

use self::printer::Printer;
use self::reader::class as reader_class;
use self::rows::Rows;
use self::settings::Settings;
use self::source::Source;
use self::writer::{Writer, class as writer_class};

zuzu_sources::hand_over!("std-crate/csv");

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
    ("sniff", Source::string_or_file, sniff),
    ("sniff_binarystring", Source::binary, sniff),
];

fn class() -> Value {
    let mut class = ClassBuilder::new("CSV").constructor(|class, args| {
        construct(zuzu_runtime::library::class_of(class), args, settings::OPTIONS)
    });
    for (name, fetch, make) in READING {
        let method = format!("CSV.{name}");
        class = class.method(name, move |this, args| {
            let settings = Settings::of(this, &method, &args.get(1))?;
            make(fetch(&args.get(0), &settings, &method)?, settings)
        });
    }
    class
        .method("encode", |this, args| encode(this, args).map(Value::from))
        .method("encode_binarystring", |this, args| encode(this, args).map(Value::bytes))
        .method("encode_row", |this, args| encode_row(this, args).map(Value::from))
        .method("encode_row_binarystring", |this, args| encode_row(this, args).map(Value::bytes))
        .method("dump", |this, args| {
            let file = File::named(&args.get(0), "CSV.dump")?;
            output::dump(&file, &args.get(1), Settings::of(this, "CSV.dump", &args.get(2))?)?;
            Ok(args.get(0))
        })
        .method("open_writer", |this, args| {
            let file = File::named(&args.get(0), "CSV.open_writer")?;
            Writer::open(file, Settings::of(this, "CSV.open_writer", &args.get(1))?)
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

fn sniff(source: Source, settings: Settings) -> Result<Value> {
    let layout =
        layout::find(&source.text, &Settings { separator: None, headers: true, ..settings });
    Ok(Dict::of([
        (text!("sep_char"), Str::from(layout.separator).into()),
        (text!("headers"), layout.has_header.into()),
    ]))
}

fn encode(this: &Value, args: Args) -> Result<String> {
    Printer::new(Settings::of(this, "CSV.encode", &args.get(1))?).table(&args.get(0))
}

fn encode_row(this: &Value, args: Args) -> Result<String> {
    let settings = Settings::of(this, "CSV.encode_row", &args.get(1))?;
    Printer::continuing(settings, Vec::new()).table(&Array::of([args.get(0)]))
}

fn transpose(table: &Value) -> Value {
    let table = table.members().unwrap_or_default();
    let rows: Vec<&Array> = table.iter().filter_map(|row| row.unwrapped().as_array()).collect();
    let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let column = |index| rows.iter().map(|row| row.get(index)).collect::<Array>();
    (0..width).map(column).collect::<Array>().into()
}
