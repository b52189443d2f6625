//! The options of a CSV object.

use encoding_rs::{Encoding, UTF_8};
use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;

use crate::data::codec::shape;

/// How fields are told apart.
#[derive(Clone)]
pub struct Dialect {
    pub separator: char,
    pub quote: char,
    pub escape: char,
    pub comment: Option<char>,
    pub allow_whitespace: bool,
    pub skip_empty_rows: bool,
    pub blank_is_null: bool,
    pub empty_is_null: bool,
    pub always_quote: bool,
    pub quote_empty: bool,
    pub quote_space: bool,
    pub eol: Str,
}

pub struct Settings {
    pub dialect: Dialect,
    pub headers: bool,
    pub columns: Vec<Str>,
    pub append: bool,
    pub collects_errors: bool,
    /// Of files. It is `None` for UTF-8.
    pub encoding: Option<&'static Encoding>,
    pub formatters: ByColumn,
    pub options: Options,
}

/// Options by name. One that is null counts as not given.
pub struct Options(Dict);

impl Options {
    /// The options of `csv`, with those that were given to one of its methods laid over them.
    pub fn of(csv: &Value, overrides: &Value) -> Options {
        let options = Options(csv.as_object().map(|object| object.slots()).unwrap_or_default());
        for (name, value) in shape::entries(overrides).unwrap_or_default() {
            options.0.insert(name, value);
        }
        options
    }

    pub fn get(&self, name: &str) -> Value {
        self.0.get(&name.into()).into()
    }

    pub fn flag(&self, name: &str) -> Result<bool> {
        self.get(name).is_true()
    }

    pub fn text(&self, name: &str) -> Str {
        self.get(name).render_plain()
    }

    pub fn names(&self, name: &str) -> Vec<Str> {
        names(&self.get(name))
    }

    /// An option that says something of each column: a Dict, or an Array in the columns' order.
    pub fn by_column(&self, name: &str) -> ByColumn {
        let option = self.get(name);
        let listed = shape::items(&option).unwrap_or_default().into_iter().enumerate();
        let listed = listed.map(|(index, item)| (Str::from(index as f64), item));
        ByColumn(listed.chain(shape::entries(&option).unwrap_or_default()).collect())
    }
}

pub struct ByColumn(Dict);

traced! { Settings { formatters, options } Options { 0 } ByColumn { 0 } }

impl ByColumn {
    pub fn get(&self, name: Option<&Str>, index: usize) -> Option<Value> {
        if self.0.is_empty() {
            return None;
        }
        name.and_then(|name| self.0.get(name)).or_else(|| self.0.get(&Str::from(index as f64)))
    }

    pub fn named(&self, name: &Str) -> Option<Value> {
        self.0.get(name)
    }
}

pub fn names(list: &Value) -> Vec<Str> {
    list.members().unwrap_or_default().iter().map(Value::render_plain).collect()
}

pub fn name_list(names: &[Str]) -> Value {
    names.iter().cloned().collect::<Array>().into()
}

impl Settings {
    pub fn of(csv: &Value, overrides: &Value) -> Result<Settings> {
        let options = Options::of(csv, overrides);
        let character = |name| options.text(name).as_str().chars().next();
        let quote = character("quote_char").unwrap_or('"');
        let dialect = Dialect {
            separator: character("sep_char").unwrap_or(','),
            quote,
            escape: character("escape_char").unwrap_or(quote),
            comment: character("comment_char"),
            allow_whitespace: options.flag("allow_whitespace")?,
            skip_empty_rows: options.flag("skip_empty_rows")?,
            blank_is_null: options.flag("blank_is_undef")?,
            empty_is_null: options.flag("empty_is_undef")?,
            always_quote: options.flag("always_quote")?,
            quote_empty: options.flag("quote_empty")?,
            quote_space: options.flag("quote_space")?,
            eol: options.get("eol").as_text().cloned().unwrap_or(text!("\n")),
        };
        Ok(Settings {
            dialect,
            headers: options.flag("headers")?,
            columns: options.names("columns"),
            append: options.flag("append")?,
            collects_errors: options.text("on_error").as_str() == "collect",
            encoding: encoding(options.text("encoding").as_str())?,
            formatters: options.by_column("formatters"),
            options,
        })
    }
}

fn encoding(label: &str) -> Result<Option<&'static Encoding>> {
    if label.is_empty() {
        return Ok(None);
    }
    let spellings = [label.to_owned(), label.replace(['-', '_'], "")];
    let known =
        spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    let encoding = known.ok_or_else(|| Thrown::new(format!("unknown CSV encoding '{label}'")))?;
    Ok((encoding != UTF_8).then_some(encoding))
}
