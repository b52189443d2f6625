//! Records as rows: with headers, types, defaults and the script's own parsers applied.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::HashMap;
use std::rc::Rc;

use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;

use super::records::{Record, Records};
use super::settings::{ByColumn, Options, Settings};
use super::source::Source;
use super::{doubts, sniff};
use crate::data::codec::file::File;
use crate::data::codec::shape;

/// No cell is borrowed while a parser runs, so one may use the reader that called it.
pub struct Rows {
    settings: Settings,
    file: Option<File>,
    records: RefCell<Records>,
    pub headers: Rc<[Str]>,
    columns: RefCell<Rc<[Str]>>,
    rows_read: Cell<usize>,
    errors: Array,
    ragged: Str,
    types: ByColumn,
    parsers: ByColumn,
    defaults: Vec<(Str, Value)>,
}

traced! { Rows { settings, errors, types, parsers, defaults } }

impl Rows {
    pub fn new(Source { text, file }: Source, mut settings: Settings) -> Result<Rows> {
        let mut records = Records::new(text.as_str());
        let is_chosen = !settings.options.text("sep_char").is_empty();
        let stated = sniff::stated_separator(records.rest()).filter(|_| !is_chosen);
        settings.dialect.separator = stated.unwrap_or(settings.dialect.separator);
        let options = &settings.options;
        let skipped = options.get("skip_lines").to_num()? as usize;
        records.skip_lines(skipped.max(usize::from(stated.is_some())));
        if settings.headers
            && let Some(doubt) =
                doubts::about_header(&records, &settings, is_chosen || stated.is_some())
        {
            doubts::report(file.as_ref(), &doubt);
        }
        let mut rows = Rows {
            file,
            records: RefCell::new(records),
            headers: settings.columns.as_slice().into(),
            columns: RefCell::default(),
            rows_read: Cell::new(0),
            errors: Array::default(),
            ragged: options.text("ragged"),
            types: options.by_column("types"),
            parsers: options.by_column("parsers"),
            defaults: shape::entries(&options.get("defaults")).unwrap_or_default(),
            settings,
        };
        if rows.settings.headers
            && let Some((_, fields)) = rows.next_record()?
        {
            rows.headers =
                header_names(&fields, &rows.settings.options).map_err(|it| rows.blame(it))?;
        }
        let required = rows.settings.options.names("required_columns");
        if let Some(missing) = required.iter().find(|name| !rows.headers.contains(name))
            && !rows.headers.is_empty()
        {
            return Err(rows.blame(Thrown::new(format!("Required CSV column '{missing}' missing"))));
        }
        rows.set_columns(&[]);
        Ok(rows)
    }

    pub fn columns(&self) -> Rc<[Str]> {
        self.columns.borrow().clone()
    }

    /// With no names, the headers name the columns.
    pub fn set_columns(&self, names: &[Str]) {
        self.columns.replace(if names.is_empty() { self.headers.clone() } else { names.into() });
    }

    pub fn rows_read(&self) -> f64 {
        self.rows_read.get() as f64
    }

    pub fn errors(&self) -> Value {
        self.errors.copy().into()
    }

    pub fn skip_lines(&self, count: usize) {
        self.records.borrow_mut().skip_lines(count);
        self.rows_read.set(self.rows_read.get().saturating_add(count));
    }

    pub fn close(&self) {
        self.records.borrow_mut().close();
    }

    /// An Array of all that `next` has yet to give.
    pub fn all(&self, next: fn(&Rows) -> Result<Option<Value>>) -> Result<Value> {
        Ok(std::iter::from_fn(|| next(self).transpose()).collect::<Result<Array>>()?.into())
    }

    pub fn next(&self) -> Result<Option<Value>> {
        if self.columns().is_empty() { self.next_array() } else { self.next_dict() }
    }

    pub fn next_array(&self) -> Result<Option<Value>> {
        Ok(self.next_fields()?.map(|(_, fields)| Array::of(fields)))
    }

    pub fn next_dict(&self) -> Result<Option<Value>> {
        let columns = self.columns();
        let Some((line, mut fields)) = self.next_fields()? else { return Ok(None) };
        if columns.is_empty() {
            return Err(Thrown::new("CSVReader.next_dict requires headers or columns"));
        }
        let extra = fields.get(columns.len()..).unwrap_or_default();
        if self.settings.headers && self.ragged.is_empty() && doubts::has_text(extra) {
            let doubt = doubts::about_extra_cells(line, fields.len(), columns.len());
            doubts::report(self.file.as_ref(), &doubt);
        }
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
            match (self.ragged.as_str(), found.cmp(&wanted)) {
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
    match ty.as_str()? {
        "integer" | "int" | "number" | "float" | "real" => {
            text.parse::<f64>().ok().map(Value::from)
        }
        "boolean" | "bool" => match text.to_ascii_lowercase().as_str() {
            "true" | "yes" | "1" => Some(true.into()),
            "false" | "no" | "0" => Some(false.into()),
            _ => None,
        },
        _ => None,
    }
}

fn header_names(fields: &[Value], options: &Options) -> Result<Rc<[Str]>> {
    let (trim, lowercase) = (options.flag("trim_headers")?, options.flag("lowercase_headers")?);
    let (renames, duplicates) =
        (options.by_column("rename_headers"), options.text("duplicate_headers"));
    let mut uses: HashMap<String, usize> = HashMap::new();
    let name_of = |field: &Value| {
        let name = field.as_str().unwrap_or_default();
        let name = Str::new(if trim { name.trim() } else { name });
        let name = if lowercase { name.to_lower() } else { name };
        let name = renames.named(&name).map_or(name, |new| new.render_plain());
        let count = *uses.entry(name.to_string()).and_modify(|count| *count += 1).or_insert(1);
        match duplicates.as_str() {
            "suffix" if count > 1 => Ok(format!("{name}_{count}").into()),
            "keep_first" if count > 1 => Ok(format!("{name}__ignored_{count}").into()),
            "error" if count > 1 => Err(Thrown::new(format!("Duplicate CSV header '{name}'"))),
            _ => Ok(name),
        }
    };
    fields.iter().map(name_of).collect()
}
