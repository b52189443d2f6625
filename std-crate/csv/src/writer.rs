//! `CSVWriter`, which writes each row at once, so that none is lost if it is never closed.

use std::cell::RefCell;
use std::fs;
use std::io::Write;

use zuzu_std_codec::file::File;
use zuzu_std_core::prelude::*;

use super::encoding::Row;
use super::printer::Printer;
use super::settings::{Settings, name_list, names};
use super::{chain, output};

struct Writer {
    file: File,
    printer: Printer,
    stream: RefCell<Option<fs::File>>,
}

impl Writer {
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

static CHAINED: Definition =
    Definition::lazy(|| chain::result_class(CSVWriter::NAME, CSVWriter::OWN.entries));

/// Writes rows to a file, one at a time. `CSV.open_writer` makes one.
#[library::class]
impl CSVWriter {
    /// Writes the names of the columns, which it can be given. It gives them, as an Array that has
    /// this writer's methods too.
    #[extends_collection]
    pub fn write_header(&self, columns: Option<&Data>) -> Result<Value> {
        let writer = self.writer()?;
        if let Some(columns) = columns.filter(|columns| !columns.is_null()) {
            writer.printer.choose_columns(names(columns));
        }
        writer.write(|out| {
            writer.printer.header(out);
            Ok(())
        })?;
        Ok(chain::result(&CHAINED, self, name_list(&writer.printer.columns()).into()))
    }

    /// Writes an Array or a Dict. It gives the cells, as an Array that has this writer's methods too.
    #[name("write_row", "print_row")]
    #[extends_collection]
    pub fn write_row(&self, row: Row) -> Result<Value> {
        let writer = self.writer()?;
        let fields = writer.write(|out| writer.printer.row(out, row.0))?;
        Ok(chain::result(&CHAINED, self, Array::of(fields)))
    }

    /// The names of the columns.
    pub fn columns(&self) -> Result<ArrayRef<Str>> {
        Ok(name_list(&self.writer()?.printer.columns()))
    }

    /// How many rows have been written, without the header.
    pub fn row_number(&self) -> Result<f64> {
        Ok(self.writer()?.printer.rows_printed())
    }

    /// Closes the file.
    pub fn close(&self) -> Result<()> {
        self.writer()?.stream.take();
        Ok(())
    }

    pub(crate) fn open(file: File, settings: Settings) -> Result<Self> {
        let (printer, stream) = output::open(&file, settings)?;
        let writer = Writer { file, printer, stream: RefCell::new(Some(stream)) };
        Ok(Self::class().wrap_opaque(writer).cast())
    }

    fn writer(&self) -> Result<&Writer> {
        self.expect_native("a CSVWriter from CSV.open_writer")
    }
}
