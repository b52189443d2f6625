//! The options of a CSV object.

use encoding_rs::{Encoding, UTF_8};
use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;
use zuzu_std_codec::shape;
use zuzu_std_core::arguments;

pub const OPTIONS: &[&str] = &[
    "allow_whitespace",
    "always_quote",
    "append",
    "binary",
    "blank_is_undef",
    "columns",
    "comment_char",
    "defaults",
    "duplicate_headers",
    "empty_is_undef",
    "encoding",
    "eol",
    "escape_char",
    "fill_value",
    "formatters",
    "headers",
    "lowercase_headers",
    "on_error",
    "parsers",
    "quote_char",
    "quote_empty",
    "quote_null",
    "quote_space",
    "ragged",
    "rename_headers",
    "required_columns",
    "sep_char",
    "skip_empty_rows",
    "skip_lines",
    "trim_headers",
    "types",
    "unknown_columns",
    "verbatim",
];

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
    /// The separator and the number of lines above the table, if the script has chosen them.
    pub separator: Option<char>,
    pub skipped: Option<usize>,
    pub headers: bool,
    pub columns: Vec<Str>,
    pub append: bool,
    pub collects_errors: bool,
    /// Of files.
    pub encoding: &'static Encoding,
    /// What becomes of a key that has no column: `keep`, `ignore` or `error`.
    pub unknown_columns: &'static str,
    pub formatters: ByColumn,
    pub options: Options,
}

/// Options by name. One that is null counts as not given.
pub struct Options(Vec<(Str, Value)>);

impl Options {
    /// The options of `csv`, with those that were given to one of its methods laid over them.
    pub fn of(csv: &Value, overrides: &arguments::Options) -> Options {
        let mut options =
            csv.as_object().map(|object| object.slots().entries()).unwrap_or_default();
        options.extend(overrides.entries());
        Options(options)
    }

    fn find(&self, name: &str) -> Option<&Value> {
        self.0.iter().rfind(|(key, _)| key.as_str() == name).map(|(_, value)| value)
    }

    pub fn get(&self, name: &str) -> Value {
        self.find(name).cloned().into()
    }

    pub fn flag(&self, name: &str) -> Result<bool> {
        self.find(name).map_or(Ok(false), Value::is_true)
    }

    pub fn text(&self, name: &str) -> Str {
        self.find(name).map_or(Str::EMPTY, Value::render_plain)
    }

    /// Which of its `choices` an option is. The first is the default.
    pub fn choice(&self, name: &str, choices: &[&'static str]) -> Result<&'static str> {
        let given = self.text(name);
        if given.is_empty() { Ok(choices[0]) } else { choice(name, given.as_str(), choices) }
    }

    fn character(&self, name: &str) -> Result<Option<char>> {
        let given = self.text(name);
        let refusal = |_| Thrown::new(format!("CSV's {name} must be one character, not '{given}'"));
        (!given.is_empty()).then(|| given.as_str().parse().map_err(refusal)).transpose()
    }

    pub fn names(&self, name: &str) -> Vec<Str> {
        self.find(name).map(names).unwrap_or_default()
    }

    /// An option that says something of each column: a Dict, or an Array in the columns' order.
    pub fn by_column(&self, name: &str) -> ByColumn {
        let Some(option) = self.find(name) else { return ByColumn(Dict::default()) };
        let listed = shape::items(option).unwrap_or_default().into_iter().enumerate();
        let listed = listed.map(|(index, item)| (Str::from(index as f64), item));
        ByColumn(listed.chain(shape::entries(option).unwrap_or_default()).collect())
    }
}

pub fn choice(option: &str, given: &str, choices: &[&'static str]) -> Result<&'static str> {
    choices.iter().copied().find(|it| it.eq_ignore_ascii_case(given)).ok_or_else(|| {
        Thrown::new(format!(
            "CSV's {option} cannot be '{given}'; use one of {}",
            choices.join(", ")
        ))
    })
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

    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.0.entries().into_iter().map(|(_, value)| value)
    }

    pub fn named(&self, name: &Str) -> Option<Value> {
        self.0.get(name)
    }
}

pub fn names(list: &Value) -> Vec<Str> {
    list.members().unwrap_or_default().iter().map(Value::render_plain).collect()
}

pub fn name_list(names: &[Str]) -> ArrayRef<Str> {
    names.iter().cloned().collect()
}

impl Settings {
    pub fn of(csv: &Value, overrides: &arguments::Options) -> Result<Settings> {
        let options = Options::of(csv, overrides);
        let (separator, skipped) = (options.character("sep_char")?, options.get("skip_lines"));
        let quote = options.character("quote_char")?.unwrap_or('"');
        let dialect = Dialect {
            separator: separator.unwrap_or(','),
            quote,
            escape: options.character("escape_char")?.unwrap_or(quote),
            comment: options.character("comment_char")?,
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
            separator,
            skipped: if skipped.is_null() { None } else { Some(skipped.to_num()? as usize) },
            headers: options.flag("headers")?,
            columns: options.names("columns"),
            append: options.flag("append")?,
            collects_errors: options.choice("on_error", &["die", "throw", "collect"])? == "collect",
            unknown_columns: options.choice("unknown_columns", &["keep", "ignore", "error"])?,
            encoding: encoding(options.text("encoding").as_str())?,
            formatters: options.by_column("formatters"),
            options,
        })
    }
}

fn encoding(label: &str) -> Result<&'static Encoding> {
    if label.is_empty() {
        return Ok(UTF_8);
    }
    let spellings = [label.to_owned(), label.replace(['-', '_'], "")];
    let known =
        spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    known.ok_or_else(|| Thrown::new(format!("unknown CSV encoding '{label}'")))
}
