//! `CSVWriter`, which writes each row at once, so that none is lost if it is never closed.

use std::cell::RefCell;
use std::fs;
use std::io::Write;

use zuzu_runtime::prelude::*;
use zuzu_std_codec::file::File;

use super::printer::Printer;
use super::settings::{Settings, name_list, names};
use super::{chain, exports, output};

pub struct Writer {
    file: File,
    printer: Printer,
    stream: RefCell<Option<fs::File>>,
}

impl Writer {
    pub fn open(file: File, settings: Settings) -> Result<Value> {
        let (printer, stream) = output::open(&file, settings)?;
        let writer = Writer { file, printer, stream: RefCell::new(Some(stream)) };
        Ok(exports::CSVWriter.class().wrap_opaque(writer))
    }

    fn of(this: &Value) -> Result<&Writer> {
        this.expect_native("a CSVWriter from CSV.open_writer")
    }

    /// Writes what `print` prints, which may be a header even if it then refuses a row.
    fn write<T>(&self, print: impl FnOnce(&mut String) -> Result<T>) -> Result<T> {
        let closed = || Thrown::new("CSVWriter is closed");
        self.stream.borrow().as_ref().ok_or_else(closed)?;
        let (is_start, mut text) = (self.printer.is_at_start(), String::new());
        let result = print(&mut text);
        let bytes = output::encode(
            &text,
            is_start && !text.is_empty(),
            &self.printer.settings,
            &self.file,
        )?;
        let mut stream = self.stream.borrow_mut();
        let written = stream.as_mut().ok_or_else(closed)?.write_all(&bytes);
        written.map_err(|error| self.file.failure(error)).and(result)
    }
}

fn write_header(this: &Value, args: Args) -> Result<Value> {
    let writer = Writer::of(this)?;
    if !args.get(0).is_null() {
        writer.printer.choose_columns(names(&args.get(0)));
    }
    writer.write(|out| {
        writer.printer.header(out);
        Ok(())
    })?;
    Ok(chain::result(&CHAINED, this, name_list(&writer.printer.columns())))
}

fn write_row(this: &Value, args: Args) -> Result<Value> {
    let writer = Writer::of(this)?;
    let fields = writer.write(|out| writer.printer.row(out, &args.get(0)))?;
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
    ("columns", |this, _| Ok(name_list(&Writer::of(this)?.printer.columns()))),
    ("row_number", |this, _| Ok(Writer::of(this)?.printer.rows_printed().into())),
    ("close", |this, _| {
        Writer::of(this)?.stream.take();
        Ok(Value::NULL)
    }),
];
