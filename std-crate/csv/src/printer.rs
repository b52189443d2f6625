//! Rows to text.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;

use zuzu_runtime::prelude::*;
use zuzu_std_codec::shape;

use super::layout::SEPARATORS;
use super::settings::{Dialect, Settings};

/// No cell is borrowed while a formatter runs, so one may use the writer that called it.
pub struct Printer {
    pub settings: Settings,
    columns: RefCell<Rc<[Str]>>,
    /// Whether a key that has no column is left out. It is if the script chose the columns.
    drops_keys: Cell<bool>,
    is_at_start: Cell<bool>,
    rows_printed: Cell<f64>,
}

impl Printer {
    pub fn new(settings: Settings) -> Printer {
        let printer = Printer::continuing(settings, Vec::new());
        printer.is_at_start.set(true);
        printer
    }

    /// A printer of further rows. Their keys follow any `header`, unless the script has chosen.
    pub fn continuing(settings: Settings, header: Vec<Str>) -> Printer {
        let chosen = settings.columns.clone();
        let printer = Printer {
            columns: RefCell::new(header.into()),
            drops_keys: Cell::new(settings.unknown_columns == "ignore"),
            is_at_start: Cell::new(false),
            rows_printed: Cell::new(0.0),
            settings,
        };
        if !chosen.is_empty() {
            printer.choose_columns(chosen);
        }
        printer
    }

    pub fn columns(&self) -> Rc<[Str]> {
        self.columns.borrow().clone()
    }

    pub fn choose_columns(&self, columns: Vec<Str>) {
        self.columns.replace(columns.into());
        self.drops_keys.set(self.settings.unknown_columns != "error");
    }

    pub fn is_at_start(&self) -> bool {
        self.is_at_start.get()
    }

    pub fn rows_printed(&self) -> f64 {
        self.rows_printed.get()
    }

    /// The text of an Array of rows.
    pub fn table(&self, rows: &Value) -> Result<String> {
        let rows = rows.unwrapped().as_array().ok_or_else(|| {
            Thrown::type_error(format!("CSV expects Array rows, got {}", rows.type_name()))
        })?;
        let (rows, mut out) = (rows.to_vec(), String::new());
        self.begin(&mut out, &rows);
        rows.iter().try_for_each(|row| self.row(&mut out, row).map(drop))?;
        Ok(out)
    }

    /// Finds the columns if there are none yet: each key of the rows, as it first comes. Then prints
    /// the header if that is due.
    fn begin(&self, out: &mut String, rows: &[Value]) {
        if self.columns.borrow().is_empty() {
            let (mut columns, seen) = (Vec::new(), Dict::default());
            for row in rows {
                let is_known = |dict: &Dict| {
                    columns.iter().filter(|it| dict.contains(it)).count() == dict.len()
                };
                if !row.as_dict().is_some_and(is_known) {
                    let keys =
                        shape::pairs(row).unwrap_or_default().into_iter().map(|(key, _)| key);
                    columns.extend(
                        keys.filter(|key| !seen.contains(key))
                            .inspect(|key| seen.insert(key.clone(), true)),
                    );
                }
            }
            self.columns.replace(columns.into());
        }
        if self.is_at_start() && self.settings.headers && !self.columns.borrow().is_empty() {
            self.header(out);
        }
    }

    pub fn header(&self, out: &mut String) {
        self.line(out, &self.columns());
    }

    /// Prints a row, and gives its fields.
    pub fn row(&self, out: &mut String, row: &Value) -> Result<Vec<Value>> {
        let mut fields = match row.unwrapped().kind() {
            Kind::Array(array) => array.to_vec(),
            Kind::Dict(dict) => self.by_key(out, row, dict.len(), |key| dict.get(key))?,
            Kind::PairList(list) => self.by_key(out, row, list.len(), |key| list.get(key))?,
            _ => {
                let found = row.type_name();
                return Err(Thrown::type_error(format!(
                    "CSV row expects Array or Dict, got {found}"
                )));
            }
        };
        let (columns, mut cells) = (self.columns(), Vec::with_capacity(fields.len()));
        for (index, field) in fields.iter_mut().enumerate() {
            let name = columns.get(index);
            if let Some(formatter) = self.settings.formatters.get(name, index) {
                let column = (text!("column"), name.cloned().into());
                let place = Dict::of([column, (text!("index"), (index as f64).into())]);
                *field = formatter.invoke(&[field, &place])?;
            }
            cells.push(shape::text(field)?.map_err(|what| {
                let column = name.map_or((index + 1).to_string(), |name| format!("'{name}'"));
                self.refusal(&format!(
                    "has {what} in column {column}; make it text with formatters"
                ))
            })?);
        }
        self.line(out, &cells);
        self.rows_printed.set(self.rows_printed.get() + 1.0);
        Ok(fields)
    }

    /// The fields of a row that has `len` keys, in the order of the columns.
    fn by_key(
        &self,
        out: &mut String,
        row: &Value,
        len: usize,
        get: impl Fn(&Str) -> Option<Value>,
    ) -> Result<Vec<Value>> {
        self.begin(out, std::slice::from_ref(row));
        let columns = self.columns();
        let (mut fields, mut found) = (Vec::with_capacity(columns.len()), 0);
        for name in columns.iter() {
            let field = get(name);
            found += usize::from(field.is_some());
            fields.push(field.into());
        }
        if found < len && !self.drops_keys.get() {
            let mut unused: HashSet<&str> = columns.iter().map(Str::as_str).collect();
            let pairs = shape::pairs(row).unwrap_or_default();
            if let Some((key, _)) = pairs.iter().find(|(key, _)| !unused.remove(key.as_str())) {
                return Err(self.refusal(&match columns.contains(key) {
                    true => format!("has the key '{key}' twice; give its cells as an Array"),
                    false => format!(
                        "has the key '{key}', which is not among the columns; name them all first, \
                         or drop it with unknown_columns: \"ignore\""
                    ),
                }));
            }
        }
        Ok(fields)
    }

    fn refusal(&self, fault: &str) -> Thrown {
        Thrown::new(format!("CSV row {} {fault}", self.rows_printed() + 1.0))
    }

    fn line(&self, out: &mut String, fields: &[Str]) {
        let dialect = &self.settings.dialect;
        let Dialect { separator, quote, escape, .. } = *dialect;
        let is_alone = fields.len() == 1;
        let is_first = self.is_at_start.take();
        // A reader finds the layout from these lines.
        let tells_separator = (is_first || is_alone) && self.settings.separator.is_none();
        let is_trimmed = dialect.allow_whitespace || is_first && self.settings.headers;
        let is_table = self.settings.headers || !self.columns.borrow().is_empty();
        let seems_blank = (is_alone
            || (is_table || dialect.skip_empty_rows) && !dialect.blank_is_null)
            && fields.iter().all(|field| field.as_str().trim_matches([' ', '\t']).is_empty());
        for (index, field) in fields.iter().map(Str::as_str).enumerate() {
            if index > 0 {
                out.push(separator);
            }
            let is_quoted = dialect.always_quote
                || field.is_empty() && dialect.quote_empty
                || index == 0 && seems_blank
                || tells_separator && field.contains(SEPARATORS.map(|(separator, _)| separator))
                || dialect.quote_space && field.contains(' ')
                || is_trimmed && field.trim_matches([' ', '\t']) != field
                || index == 0
                    && field.starts_with(|c| c == '\u{FEFF}' || Some(c) == dialect.comment)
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
}
