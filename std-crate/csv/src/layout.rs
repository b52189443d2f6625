//! Finding a table's separator and its header, from its first records.

use zuzu_runtime::prelude::*;

use super::records::Records;
use super::sample::{Reading, SAMPLE, Sample, Title};
use super::settings::Settings;

/// The separators that are looked for, the usual one first.
pub const SEPARATORS: [(char, &str); 4] =
    [(',', "commas"), (';', "semicolons"), ('\t', "tabs"), ('|', "vertical bars")];

#[derive(Default)]
pub struct Layout {
    pub separator: char,
    /// How many lines come before the table.
    skipped: usize,
    /// Whether its first record has only words, and another follows.
    pub has_header: bool,
    /// Whether a space follows each separator in that record.
    is_spaced: bool,
    /// Why it may be otherwise, and the option that would settle that.
    pub doubt: Option<String>,
}

impl Layout {
    /// Sets what the script has left open to suit the table, and gives the table's records.
    pub fn adopt(&self, text: &Str, settings: &mut Settings) -> Records {
        let Settings { dialect, options, headers, columns, .. } = settings;
        dialect.separator = self.separator;
        if options.get("skip_empty_rows").is_null() {
            dialect.skip_empty_rows = *headers || !columns.is_empty();
        }
        if options.get("allow_whitespace").is_null() {
            dialect.allow_whitespace = *headers && self.is_spaced;
        }
        let mut records = Records::new(text);
        records.skip_lines(self.skipped);
        records
    }
}

/// What the script has chosen is taken as it is.
pub fn find(text: &Str, settings: &Settings) -> Layout {
    let mut records = Records::new(text);
    let stated = stated_separator(records.rest());
    let given = settings.separator.or(stated);
    let is_obeyed = stated.is_some() && (settings.separator.is_none() || settings.headers);
    let skipped = settings.skipped.unwrap_or(0).max(usize::from(is_obeyed));
    records.skip_lines(skipped);

    let read = |separator| Reading::new(records.clone(), separator, settings);
    let others = SEPARATORS[1..].iter().map(|&(separator, _)| separator);
    let is_present = |c: char| records.lines().take(SAMPLE).any(|line| line.contains(c));
    let others = others.filter(|&it| given.is_none() && is_present(it));
    let others: Vec<Reading> = others.map(read).filter(Reading::is_split).collect();
    let separator = given.unwrap_or(',');
    if others.is_empty() && !settings.headers {
        return Layout { separator, skipped, ..Layout::default() };
    }
    let usual = read(separator);
    let (reading, mut doubt) = choose(&usual, &others, settings.headers);

    let title = reading.title.filter(|_| settings.headers);
    let skipped = title.map_or(skipped, |_| reading.table()[0].line - 1);
    if title == Some(Title::Possible) {
        doubt = doubt.or(Some(format!(
            "the header seems to be on line {}, below a title; read it with skip_lines: {skipped}, \
             or with skip_lines: 0 if the first line is a header with unnamed columns",
            skipped + 1
        )));
    }
    if settings.headers && settings.skipped.is_none() && records.rest().starts_with("```") {
        doubt = Some("this is a Markdown code fence; keep only what is inside it".into());
    }
    let is_spaced = reading.table().first().is_some_and(|first| first.is_spaced);
    let has_header = matches!(reading.table(), [first, _, ..] if first.is_wordy());
    Layout { separator: reading.separator, skipped, has_header, is_spaced, doubt }
}

/// The separator that a first line such as `sep=;` names for Excel.
fn stated_separator(text: &str) -> Option<char> {
    let line = text.split(['\n', '\r']).next()?;
    let (key, rest) = line.split_at_checked("sep=".len())?;
    rest.parse().ok().filter(|c: &char| key.eq_ignore_ascii_case("sep=") && !c.is_alphanumeric())
}

/// The reading whose table is most even and starts soonest, and any doubt about its separator.
fn choose<'a>(
    usual: &'a Reading,
    others: &'a [Reading],
    has_header: bool,
) -> (&'a Reading, Option<String>) {
    let Some(best) = others.iter().min_by_key(|reading| reading.rank()) else {
        return (usual, None);
    };
    let is_rival =
        |it: &Reading| it.separator != best.separator && it.is_split() && it.rank() == best.rank();
    let is_tied = others.iter().chain([usual]).any(is_rival);
    let is_sure = !is_tied
        && best.is_table()
        && best.title != Some(Title::Possible)
        && (has_header || best.is_even() && best.title.is_none() && best.table().len() > 1);
    let is_mere_text = match best.separator {
        _ if usual.is_split() && usual.rank() < best.rank() => true,
        '|' => !is_sure,
        // As in `1,red;green`, where the comma is neither a decimal one nor punctuation.
        ';' if !has_header && is_tied => usual.table().first().is_some_and(Sample::has_plain_comma),
        _ => !best.is_table() && (!has_header || best.title.is_some()),
    };
    if is_mere_text {
        return (usual, None);
    }
    let name = SEPARATORS.iter().find(|it| it.0 == best.separator).map_or("", |it| it.1);
    let doubt = format!(
        "the fields seem to be separated by {name}; read them with sep_char: \"{}\", or else with \
         sep_char: \",\"",
        best.separator.escape_default()
    );
    (best, (!is_sure).then_some(doubt))
}
