//! The methods of `CSV` that write.
//!
//! Their rows are not `Data`, as each cell may be handed to one of the script's `formatters`.

use zuzu_std_codec::file::{File, Target};
use zuzu_std_core::prelude::*;

use super::printer::Printer;
use super::settings::{OPTIONS, Settings};
use super::writer::CSVWriter;
use super::{CSV, output};

/// An Array of rows. The printer refuses anything else.
struct Table<'a>(&'a Value);

impl<'a> Parameter<'a> for Table<'a> {
    const TAKES: &'static str = "Table<Array>";

    fn take(rows: &'a Value, _: &str) -> Result<Self> {
        Ok(Self(rows))
    }
}

/// Cells in order, or by the names of their columns. The printer refuses anything else.
pub struct Row<'a>(pub &'a Value);

impl<'a> Parameter<'a> for Row<'a> {
    const TAKES: &'static str = "Row<Array,Dict,PairList>";

    fn take(row: &'a Value, _: &str) -> Result<Self> {
        Ok(Self(row))
    }
}

#[library::methods(ENCODING)]
impl CSV {
    /// The text of an Array of rows, each of which is an Array or a Dict.
    pub fn encode(&self, rows: Table, #[options(OPTIONS)] options: Options) -> Result<Str> {
        self.table(rows, &options).map(Str::from)
    }

    /// The same text as `encode` gives, in UTF-8.
    pub fn encode_binarystring(
        &self,
        rows: Table,
        #[options(OPTIONS)] options: Options,
    ) -> Result<BytesRef> {
        self.table(rows, &options).map(|text| BytesRef::new(text.into_bytes()))
    }

    /// The line for one row, with no header before it.
    pub fn encode_row(&self, row: Row, #[options(OPTIONS)] options: Options) -> Result<Str> {
        self.line(row, &options).map(Str::from)
    }

    /// The same line as `encode_row` gives, in UTF-8.
    pub fn encode_row_binarystring(
        &self,
        row: Row,
        #[options(OPTIONS)] options: Options,
    ) -> Result<BytesRef> {
        self.line(row, &options).map(|text| BytesRef::new(text.into_bytes()))
    }

    /// Replaces a file with some rows, or with `append` adds them to it. It gives back the Path.
    pub fn dump(
        &self,
        path: Target,
        rows: Table,
        #[options(OPTIONS)] options: Options,
    ) -> Result<Value> {
        output::dump(&path.file, rows.0, Settings::of(self, &options)?)?;
        Ok(path.given.clone())
    }

    /// A writer of rows to a file, which is emptied at once unless `append` is set.
    #[holds_resource]
    pub fn open_writer(
        &self,
        path: File,
        #[options(OPTIONS)] options: Options,
    ) -> Result<CSVWriter> {
        CSVWriter::open(path, Settings::of(self, &options)?)
    }

    fn table(&self, rows: Table, options: &Options) -> Result<String> {
        Printer::new(Settings::of(self, options)?).table(rows.0)
    }

    fn line(&self, row: Row, options: &Options) -> Result<String> {
        let printer = Printer::continuing(Settings::of(self, options)?, Vec::new());
        printer.table(&Array::of([row.0.clone()]))
    }
}
