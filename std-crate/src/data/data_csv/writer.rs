//! Rows to text and to files, and `CSVWriter`.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::fs;
use std::io::Write;

use encoding_rs::{UTF_16BE, UTF_16LE};
use zuzu_runtime::prelude::*;

use super::settings::{Dialect, Settings, name_list, names};
use super::{chain, exports};
use crate::data::codec::file::File;
use crate::data::codec::shape;

/// The text of an Array of rows. Unless the columns are given, the first row with keys names them.
pub fn table(rows: &Value, settings: &Settings, with_header: bool) -> Result<String> {
    let rows = rows.unwrapped().as_array().ok_or_else(|| {
        Thrown::type_error(format!("CSV expects Array rows, got {}", rows.type_name()))
    })?;
    let rows = rows.to_vec();
    let columns = columns_for(&rows, &settings.columns);
    let mut out = String::new();
    if with_header && !columns.is_empty() {
        push_line(&mut out, columns.iter().cloned(), &settings.dialect);
    }
    for row in &rows {
        let fields = fields(row, &columns, settings)?;
        push_line(&mut out, fields.iter().map(Value::render_plain), &settings.dialect);
    }
    Ok(out)
}

pub fn dump(file: &File, rows: &Value, settings: &Settings) -> Result<()> {
    let is_start = starts_file(file, settings);
    let text = table(rows, settings, settings.headers && is_start)?;
    let bytes = encode(&text, is_start, settings, file)?;
    file.create(settings.append)?.write_all(&bytes).map_err(|error| file.failure(error))
}

fn columns_for(rows: &[Value], given: &[Str]) -> Vec<Str> {
    match rows.iter().find_map(shape::pairs) {
        Some(pairs) if given.is_empty() => pairs.into_iter().map(|(key, _)| key).collect(),
        _ => given.to_vec(),
    }
}

fn fields(row: &Value, columns: &[Str], settings: &Settings) -> Result<Vec<Value>> {
    let mut fields = match row.unwrapped().kind() {
        Kind::Array(array) => array.to_vec(),
        Kind::Dict(dict) => columns.iter().map(|name| dict.get(name).into()).collect(),
        Kind::PairList(list) => columns.iter().map(|name| list.get(name).into()).collect(),
        _ => {
            let found = row.type_name();
            return Err(Thrown::type_error(format!("CSV row expects Array or Dict, got {found}")));
        }
    };
    for (index, field) in fields.iter_mut().enumerate() {
        if let Some(formatter) = settings.formatters.get(columns.get(index), index) {
            let column = (text!("column"), columns.get(index).cloned().into());
            let place = Dict::of([column, (text!("index"), (index as f64).into())]);
            *field = formatter.invoke(&[field, &place])?;
        }
    }
    Ok(fields)
}

fn push_line(out: &mut String, fields: impl Iterator<Item = Str>, dialect: &Dialect) {
    let Dialect { separator, quote, escape, .. } = *dialect;
    let mut fields = fields.enumerate().peekable();
    while let Some((index, field)) = fields.next() {
        let (field, is_alone) = (field.as_str(), index == 0 && fields.peek().is_none());
        if index > 0 {
            out.push(separator);
        }
        let is_quoted = dialect.always_quote
            || field.is_empty() && (dialect.quote_empty || is_alone && dialect.skip_empty_rows)
            || dialect.quote_space && field.contains(' ')
            || dialect.allow_whitespace && field.trim_matches([' ', '\t']) != field
            || index == 0 && field.starts_with(|c| c == '\u{FEFF}' || Some(c) == dialect.comment)
            || field.contains([separator, quote, '\n', '\r']);
        if !is_quoted {
            out.push_str(field);
            continue;
        }
        out.push(quote);
        for c in field.chars() {
            if c == quote || c == escape {
                out.push(escape);
            }
            out.push(c);
        }
        out.push(quote);
    }
    out.push_str(dialect.eol.as_str());
}

/// The bytes of `text` in the file's encoding. UTF-16 starts with a byte-order mark.
fn encode<'a>(
    text: &'a str,
    is_start: bool,
    settings: &Settings,
    file: &File,
) -> Result<Cow<'a, [u8]>> {
    let units = || is_start.then_some(0xFEFF).into_iter().chain(text.encode_utf16());
    match settings.encoding {
        None => Ok(text.as_bytes().into()),
        Some(encoding) if encoding == UTF_16LE => Ok(units().flat_map(u16::to_le_bytes).collect()),
        Some(encoding) if encoding == UTF_16BE => Ok(units().flat_map(u16::to_be_bytes).collect()),
        Some(encoding) => match encoding.encode(text) {
            (bytes, _, false) => Ok(bytes),
            _ => Err(file.failure(format!("the encoding {} lacks a character", encoding.name()))),
        },
    }
}

/// Each row is written at once, so that none is lost if the script never closes the writer.
pub struct Writer {
    file: File,
    settings: Settings,
    output: RefCell<Option<fs::File>>,
    is_at_start: Cell<bool>,
    columns: RefCell<Vec<Str>>,
    rows_written: Cell<f64>,
}

impl Writer {
    pub fn open(file: File, settings: Settings) -> Result<Value> {
        Ok(exports::CSVWriter.class().wrap_opaque(Writer {
            is_at_start: Cell::new(starts_file(&file, &settings)),
            output: RefCell::new(Some(file.create(settings.append)?)),
            columns: RefCell::new(settings.columns.clone()),
            rows_written: Cell::new(0.0),
            file,
            settings,
        }))
    }

    fn of(this: &Value) -> Result<&Writer> {
        this.expect_native("a CSVWriter from CSV.open_writer")
    }

    fn write(&self, fields: impl Iterator<Item = Str>) -> Result<()> {
        let mut line = String::new();
        push_line(&mut line, fields, &self.settings.dialect);
        let bytes = encode(&line, self.is_at_start.take(), &self.settings, &self.file)?;
        let mut output = self.output.borrow_mut();
        let output = output.as_mut().ok_or_else(|| Thrown::new("CSVWriter is closed"))?;
        output.write_all(&bytes).map_err(|error| self.file.failure(error))
    }
}

fn starts_file(file: &File, settings: &Settings) -> bool {
    !settings.append || file.is_empty()
}

fn write_header(this: &Value, args: Args) -> Result<Value> {
    let writer = Writer::of(this)?;
    if !args.get(0).is_null() {
        writer.columns.replace(names(&args.get(0)));
    }
    let columns = writer.columns.borrow();
    writer.write(columns.iter().cloned())?;
    Ok(chain::result(&CHAINED, this, name_list(&columns)))
}

fn write_row(this: &Value, args: Args) -> Result<Value> {
    let (writer, row) = (Writer::of(this)?, [args.get(0)]);
    let columns = columns_for(&row, &writer.columns.borrow());
    let fields = fields(&row[0], &columns, &writer.settings)?;
    writer.write(fields.iter().map(Value::render_plain))?;
    writer.rows_written.set(writer.rows_written.get() + 1.0);
    Ok(chain::result(&CHAINED, this, Array::of(fields)))
}

pub fn class() -> Value {
    chain::class("CSVWriter", METHODS)
}

static CHAINED: Definition = Definition::lazy(|| chain::result_class(METHODS));

const METHODS: chain::Methods = &[
    ("write_header", write_header),
    ("write_row", write_row),
    ("print_row", write_row),
    ("columns", |this, _| Ok(name_list(&Writer::of(this)?.columns.borrow()))),
    ("row_number", |this, _| Ok(Writer::of(this)?.rows_written.get().into())),
    ("close", |this, _| {
        Writer::of(this)?.output.take();
        Ok(Value::NULL)
    }),
];
