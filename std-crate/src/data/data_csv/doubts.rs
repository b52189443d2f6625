//! Warnings about text whose headers cannot be what the script takes them for.

use std::cell::RefCell;
use std::collections::HashSet;

use zuzu_runtime::prelude::*;

use super::records::{Records, lines};
use super::settings::{Dialect, Settings};
use super::sniff::{commonest_separator, stated_separator};
use crate::data::codec::file::File;

/// How far down a header is looked for.
const MAX_TITLE_LINES: usize = 10;

thread_local! {
    /// The files that have had their one warning. Text from no file counts as one.
    static WARNED: RefCell<HashSet<String>> = RefCell::default();
}

pub fn report(file: Option<&File>, doubt: &str) {
    let name = file.map_or("CSV text".into(), File::to_string);
    let message = format!("warning: {name}: {doubt}");
    if WARNED.with_borrow_mut(|warned| warned.insert(name)) {
        warn(&message.into());
    }
}

/// What is wrong with taking the next record for the header, and the options that would read it.
/// If the separator `is_sure`, no other is tried.
pub fn about_header(records: &Records, settings: &Settings, is_sure: bool) -> Option<String> {
    let (text, skipped) = (records.rest(), records.lines_read());
    let is_comment = |line: &&str| settings.dialect.comment.is_some_and(|c| line.starts_with(c));
    let start: String = lines(text).take(MAX_TITLE_LINES + 1).collect();
    let stated = stated_separator(text);
    let separator = stated.unwrap_or_else(|| {
        let mut lines = lines(&start).filter(|line| !is_comment(line));
        let first = lines.find(|line| line.contains([',', ';', '\t']));
        let usual = first.map(commonest_separator).filter(|&it| it != '|');
        usual.filter(|_| !is_sure).unwrap_or(settings.dialect.separator)
    });
    let header = match stated {
        Some(_) => Some(2),
        None => header_under_title(&start, &Dialect { separator, ..settings.dialect.clone() }),
    };
    let splits_header =
        header.is_some() || lines(&start).find(|it| !is_comment(it))?.contains(separator);

    let (mut causes, mut options) = (Vec::new(), Vec::new());
    if separator != settings.dialect.separator && splits_header {
        let spelling = Str::from(separator).as_str().escape_default().to_string();
        causes.push(match separator {
            ';' => "the fields seem to be separated by semicolons".into(),
            '\t' => "the fields seem to be separated by tabs".into(),
            _ => format!("the fields seem to be separated by '{spelling}'"),
        });
        options.push(format!("sep_char: \"{spelling}\""));
    }
    if let Some(line) = header.map(|line| skipped + line) {
        let above = if stated.is_some() { "a sep= line" } else { "a title" };
        causes.push(format!("the header seems to be on line {line}, below {above}"));
        options.push(format!("skip_lines: {}", line - 1));
    }
    (!causes.is_empty())
        .then(|| format!("{}; read it with {}", causes.join(", and "), options.join(", ")))
}

/// The line of the first record that has more than its first cell, if that is not the first record
/// and the next has several cells too.
fn header_under_title(start: &str, dialect: &Dialect) -> Option<usize> {
    let mut records = Records::new(start);
    let records = std::iter::from_fn(|| records.next(dialect));
    let mut records = records.map_while(|it| Some((it.line, it.fields.ok()?))).enumerate();
    let (index, (line, _)) = records.find(|(_, (_, fields))| has_text(&fields[1..]))?;
    let is_table = records.next().is_none_or(|(_, (_, fields))| fields.len() > 1);
    (index > 0 && is_table).then_some(line)
}

pub fn has_text(fields: &[Value]) -> bool {
    fields.iter().any(|field| !field.is_null() && field.as_str() != Some(""))
}

pub fn about_extra_cells(line: usize, found: usize, wanted: usize) -> String {
    format!(
        "line {line} has {found} cells but the header has {wanted}, so the rest are dropped; \
         read them with next_array, refuse such rows with ragged: \"error\", \
         or accept this with ragged: \"truncate\""
    )
}
