//! `CSVReader`, which parses a row when it is asked for one.

use zuzu_std_core::prelude::*;

use super::chain;
use super::rows::Rows;
use super::settings::{Settings, name_list, names};
use super::source::Source;

static CHAINED: Definition =
    Definition::lazy(|| chain::result_class(CSVReader::NAME, CSVReader::OWN.entries));

/// The rows of a file, one at a time. `CSV.open` makes one.
#[library::class]
impl CSVReader {
    /// The next row, or null after the last. It is a Dict if the columns have names.
    pub fn next(&self) -> Result<Option<Either<ArrayRef, DictRef>>> {
        self.rows()?.next()
    }

    /// The next row as an Array, or null after the last.
    pub fn next_array(&self) -> Result<Option<ArrayRef>> {
        Ok(self.rows()?.next_array()?.map(Boxed::cast))
    }

    /// The next row as a Dict, or null after the last. The columns must have names.
    pub fn next_dict(&self) -> Result<Option<DictRef>> {
        Ok(self.rows()?.next_dict()?.map(Boxed::cast))
    }

    /// The rows that are left, as Arrays.
    pub fn all_array(&self) -> Result<ArrayRef<ArrayRef>> {
        self.rows()?.all(Rows::next_array).map(Boxed::cast)
    }

    /// The rows that are left, as Dicts. The columns must have names.
    pub fn all_dict(&self) -> Result<ArrayRef<DictRef>> {
        self.rows()?.all(Rows::next_dict).map(Boxed::cast)
    }

    /// The names in the file's header, or else those of the option `columns`.
    pub fn headers(&self) -> Result<ArrayRef<Str>> {
        Ok(name_list(&self.rows()?.headers))
    }

    /// The keys that a row has as a Dict.
    pub fn columns(&self) -> Result<ArrayRef<Str>> {
        Ok(name_list(&self.rows()?.columns()))
    }

    /// Names the columns, or with no names goes back to the headers. It gives the names, as an Array
    /// that has this reader's methods too.
    #[extends_collection]
    pub fn set_columns(&self, columns: Option<&Data>) -> Result<Value> {
        let names = columns.map(names).unwrap_or_default();
        self.rows()?.set_columns(&names)?;
        Ok(chain::result(&CHAINED, self, name_list(&names).into()))
    }

    /// How many rows have been read or skipped.
    pub fn row_number(&self) -> Result<f64> {
        Ok(self.rows()?.rows_read())
    }

    /// Passes over some lines of the file.
    pub fn skip_lines(&self, count: Option<f64>) -> Result<&Self> {
        self.rows()?.skip_lines(count.unwrap_or(0.0) as usize);
        Ok(self)
    }

    /// The faults that it has met, each as a Dict of a `line` and a `message`.
    pub fn errors(&self) -> Result<ArrayRef> {
        Ok(self.rows()?.errors())
    }

    /// Drops the rows that are left.
    pub fn close(&self) -> Result<()> {
        self.rows().map(Rows::close)
    }

    /// A function that gives the rows that are left, as a `for` needs.
    pub fn to_Iterator(&self) -> FunctionRef {
        let exhausted = || Thrown::of_class(&builtin::EXHAUSTED_EXCEPTION, "iterator exhausted");
        Function::holding(Value::from(self.clone()), move |reader, _, _| {
            reader.view::<Self>().next()?.ok_or_else(exhausted)
        })
        .cast()
    }

    pub(crate) fn open(source: Source, settings: Settings) -> Result<Self> {
        Ok(Self::class().wrap(Rows::new(source, settings)?).cast())
    }

    fn rows(&self) -> Result<&Rows> {
        self.expect_native("a CSVReader from CSV.open")
    }
}
