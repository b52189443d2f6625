//! Records as rows: with headers, types, defaults and the script's own parsers applied.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::rc::Rc;

use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;
use zuzu_std_codec::file::File;
use zuzu_std_codec::shape;
use zuzu_std_core::integer;

use super::records::{Record, Records};
use super::settings::{ByColumn, Settings, choice};
use super::source::Source;
use super::{headers, layout};

const TYPES: &[&str] =
    &["string", "str", "text", "integer", "int", "number", "float", "real", "boolean", "bool"];

/// No cell is borrowed while a parser runs, so one may use the reader that called it.
pub struct Rows {
    settings: Settings,
    file: Option<File>,
    records: RefCell<Records>,
    pub headers: Rc<[Str]>,
    columns: RefCell<Rc<[Str]>>,
    rows_read: Cell<usize>,
    errors: Array,
    ragged: &'static str,
    types: ByColumn,
    parsers: ByColumn,
    defaults: Vec<(Str, Value)>,
}

traced! { Rows { settings, errors, types, parsers, defaults } }

impl Rows {
    pub fn new(Source { text, file }: Source, mut settings: Settings) -> Result<Rows> {
        let layout = layout::find(&text, &settings);
        let records = layout.adopt(&text, &mut settings);
        let options = &settings.options;
        for ty in options.by_column("types").values().filter(|ty| !ty.is_null()) {
            choice("types", ty.render_plain().as_str(), TYPES)?;
        }
        let mut rows = Rows {
            file,
            records: RefCell::new(records),
            headers: headers::distinct(settings.columns.clone(), &settings)?.into(),
            columns: RefCell::default(),
            rows_read: Cell::new(0),
            errors: Array::default(),
            ragged: options.choice("ragged", &["allow", "fill", "truncate", "error"])?,
            types: options.by_column("types"),
            parsers: options.by_column("parsers"),
            defaults: shape::entries(&options.get("defaults")).unwrap_or_default(),
            settings,
        };
        if let Some(doubt) = layout.doubt {
            return Err(rows.blame(Thrown::new(doubt)));
        }
        if rows.settings.headers
            && let Some((_, fields)) = rows.next_record()?
        {
            rows.headers =
                headers::names(&fields, &rows.settings).map_err(|it| rows.blame(it))?.into();
        }
        let required = rows.settings.options.names("required_columns");
        if let Some(missing) = required.iter().find(|name| !rows.headers.contains(name))
            && !rows.headers.is_empty()
        {
            return Err(rows.blame(Thrown::new(format!("Required CSV column '{missing}' missing"))));
        }
        rows.set_columns(&[])?;
        Ok(rows)
    }

    pub fn columns(&self) -> Rc<[Str]> {
        self.columns.borrow().clone()
    }

    /// With no names, the headers name the columns.
    pub fn set_columns(&self, names: &[Str]) -> Result<()> {
        let names = headers::distinct(names.to_vec(), &self.settings)?;
        self.columns.replace(if names.is_empty() { self.headers.clone() } else { names.into() });
        Ok(())
    }

    pub fn rows_read(&self) -> f64 {
        self.rows_read.get() as f64
    }

    pub fn errors(&self) -> ArrayRef {
        Value::from(self.errors.copy()).cast()
    }

    pub fn skip_lines(&self, count: usize) {
        self.records.borrow_mut().skip_lines(count);
        self.rows_read.set(self.rows_read.get().saturating_add(count));
    }

    pub fn close(&self) {
        self.records.borrow_mut().close();
    }

    /// An Array of all that `next` has yet to give.
    pub fn all(&self, next: fn(&Rows) -> Result<Option<Value>>) -> Result<ArrayRef> {
        let rows = std::iter::from_fn(|| next(self).transpose()).collect::<Result<Array>>()?;
        Ok(Value::from(rows).cast())
    }

    pub fn next(&self) -> Result<Option<Value>> {
        if self.columns().is_empty() { self.next_array() } else { self.next_dict() }
    }

    pub fn next_array(&self) -> Result<Option<Value>> {
        Ok(self.next_fields()?.map(|(_, fields)| Array::of(fields)))
    }

    pub fn next_dict(&self) -> Result<Option<Value>> {
        let columns = self.columns();
        let mut fields = loop {
            let Some((line, fields)) = self.next_fields()? else { return Ok(None) };
            if columns.is_empty() {
                return Err(Thrown::new("CSVReader.next_dict requires headers or columns"));
            }
            if fields
                .iter()
                .skip(columns.len())
                .all(|cell| cell.is_null() || cell.as_str() == Some(""))
            {
                break fields;
            }
            let (found, wanted) = (fields.len(), columns.len());
            self.fail(line, &format!(
                "there are {found} cells but only {wanted} columns; check its quotes, sep_char and \
                 skip_lines, or drop the rest with ragged: \"truncate\""
            ))?;
        };
        fields.resize(columns.len(), Str::EMPTY.into());
        let row: Dict = columns.iter().cloned().zip(fields).collect();
        for (name, default) in &self.defaults {
            if row.get(name).is_none_or(|value| value.is_null()) {
                row.insert(name.clone(), default.clone());
            }
        }
        Ok(Some(row.into()))
    }

    fn next_fields(&self) -> Result<Option<(usize, Vec<Value>)>> {
        let columns = self.columns();
        while let Some((line, mut fields)) = self.next_record()? {
            self.rows_read.set(self.rows_read.get().saturating_add(1));
            let (found, wanted) = (fields.len(), columns.len());
            match (self.ragged, found.cmp(&wanted)) {
                _ if columns.is_empty() => {}
                ("error", Ordering::Less | Ordering::Greater) => {
                    self.fail(line, &format!("expected {wanted} fields, found {found}"))?;
                    continue;
                }
                ("fill", Ordering::Less) => {
                    fields.resize(wanted, self.settings.options.text("fill_value").into());
                }
                ("truncate", _) => fields.truncate(wanted),
                _ => {}
            }
            for (index, field) in fields.iter_mut().enumerate() {
                self.refine(field, columns.get(index), index, line)?;
            }
            return Ok(Some((line, fields)));
        }
        Ok(None)
    }

    fn refine(
        &self,
        field: &mut Value,
        name: Option<&Str>,
        index: usize,
        line: usize,
    ) -> Result<()> {
        if let Some(typed) = self.types.get(name, index).and_then(|ty| convert(field, &ty)) {
            *field = typed;
        }
        if let Some(parser) = self.parsers.get(name, index) {
            let place = Dict::of([
                (text!("column"), name.cloned().map_or((index as f64).into(), Value::from)),
                (text!("row_number"), self.rows_read().into()),
                (text!("line_number"), (line as f64).into()),
            ]);
            *field = parser.invoke(&[field, &place])?;
        }
        Ok(())
    }

    fn next_record(&self) -> Result<Option<(usize, Vec<Value>)>> {
        let record = self.records.borrow_mut().next(&self.settings.dialect);
        match record {
            Some(Record { line, fields: Ok(fields) }) => Ok(Some((line, fields))),
            Some(Record { line, fields: Err(cause) }) => self.fail(line, cause).map(|()| None),
            None => Ok(None),
        }
    }

    fn fail(&self, line: usize, cause: &str) -> Result<()> {
        let message = Str::from(format!("line {line}: {cause}"));
        self.errors.push(Dict::of([
            (text!("line"), (line as f64).into()),
            (text!("message"), message.clone().into()),
        ]));
        if self.settings.collects_errors { Ok(()) } else { Err(self.blame(Thrown::new(message))) }
    }

    fn blame(&self, refusal: Thrown) -> Thrown {
        self.file.iter().fold(refusal, |refusal, file| file.blame(refusal))
    }
}

/// A field that does not look like its type stays text.
fn convert(field: &Value, ty: &Value) -> Option<Value> {
    let text = field.as_str()?.trim();
    match choice("types", ty.as_str()?, TYPES).ok()? {
        "integer" | "int" | "number" | "float" | "real" => {
            integer::parse(text).filter(|it| it.as_num().is_none_or(f64::is_finite))
        }
        "boolean" | "bool" => match text.to_ascii_lowercase().as_str() {
            "true" | "yes" | "1" => Some(true.into()),
            "false" | "no" | "0" => Some(false.into()),
            _ => None,
        },
        _ => None,
    }
}
