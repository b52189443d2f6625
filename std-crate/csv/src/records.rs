//! Splitting text into records and fields.
//!
//! The `csv` crate reads on past a faulty quoted field. ZuzuScript reports one, with its line.

use zuzu_runtime::prelude::*;
use zuzu_std_codec::text;

use super::settings::Dialect;

const ENDINGS: [char; 2] = ['\n', '\r'];

#[derive(Clone)]
pub struct Records {
    /// As it was given, since a quoted field keeps its own line endings.
    text: Str,
    offset: usize,
    lines_read: usize,
}

pub struct Record {
    /// Where it starts.
    pub line: usize,
    pub fields: Result<Vec<Value>, &'static str>,
}

impl Records {
    pub fn new(source: &Str) -> Records {
        let offset = source.as_str().len() - text::without_mark(source.as_str()).len();
        Records { text: source.clone(), offset, lines_read: 0 }
    }

    pub fn lines_read(&self) -> usize {
        self.lines_read
    }

    pub fn rest(&self) -> &str {
        &self.text.as_str()[self.offset..]
    }

    pub fn lines(&self) -> impl Iterator<Item = &str> {
        lines(self.rest())
    }

    pub fn skip_lines(&mut self, count: usize) {
        let len = self.lines().take(count).map(str::len).sum();
        self.advance(len);
    }

    fn advance(&mut self, len: usize) {
        self.lines_read += lines(&self.rest()[..len]).count();
        self.offset += len;
    }

    pub fn close(&mut self) {
        (self.text, self.offset) = (Str::EMPTY, 0);
    }

    /// A malformed record is the last, since there is no telling where the next one starts.
    pub fn next(&mut self, dialect: &Dialect) -> Option<Record> {
        // A spreadsheet saves a blank line as bare separators, unless those stand for nulls.
        let is_space = |c| match c == dialect.separator {
            true => !dialect.blank_is_null,
            false => matches!(c, ' ' | '\t'),
        };
        let is_blank = |rest: &str| {
            rest.trim_start_matches(is_space).chars().next().is_none_or(|c| ENDINGS.contains(&c))
        };
        while Some(self.rest().chars().next()?) == dialect.comment
            || dialect.skip_empty_rows && is_blank(self.rest())
        {
            self.skip_lines(1);
        }
        let line = self.lines_read + 1;
        let mut scanner = Scanner { rest: self.rest(), dialect };
        let fields = scanner.record();
        match fields {
            Ok(_) => self.advance(self.rest().len() - scanner.rest.len()),
            Err(_) => self.close(),
        }
        Some(Record { line, fields })
    }
}

/// Each with its ending, which is LF, CRLF or CR.
fn lines(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = |at: usize| at + if rest[at..].starts_with("\r\n") { 2 } else { 1 };
        let line;
        (line, rest) = rest.split_at(rest.find(ENDINGS).map_or(rest.len(), end));
        (!line.is_empty()).then_some(line)
    })
}

struct Scanner<'a> {
    rest: &'a str,
    dialect: &'a Dialect,
}

impl Scanner<'_> {
    fn eat(&mut self, c: char) -> bool {
        self.rest.strip_prefix(c).map(|rest| self.rest = rest).is_some()
    }

    fn is_padding(&self, c: char) -> bool {
        self.dialect.allow_whitespace && matches!(c, ' ' | '\t') && c != self.dialect.separator
    }

    fn skip_padding(&mut self) {
        self.rest = self.rest.trim_start_matches(|c| self.is_padding(c));
    }

    fn record(&mut self) -> Result<Vec<Value>, &'static str> {
        let mut fields = Vec::new();
        loop {
            fields.push(self.field()?);
            if self.rest.is_empty() || self.eat('\r') | self.eat('\n') {
                return Ok(fields);
            }
            if !self.eat(self.dialect.separator) {
                return Err("unexpected character after closing quote");
            }
        }
    }

    fn field(&mut self) -> Result<Value, &'static str> {
        let Dialect { separator, quote, blank_is_null, empty_is_null, .. } = *self.dialect;
        self.skip_padding();
        let end = match u8::try_from(separator) {
            Ok(byte @ ..0x80) => {
                self.rest.bytes().position(|it| it == byte || matches!(it, b'\n' | b'\r'))
            }
            _ => self.rest.find([separator, '\n', '\r']),
        };
        let run = &self.rest[..end.unwrap_or(self.rest.len())];
        // Any other quote, such as an inch mark, is part of the text.
        let spaces = run.bytes().take_while(|&byte| byte == b' ' && quote != ' ').count();
        let opening = run[spaces..].starts_with(quote).then_some(spaces);
        let (bare, rest) = self.rest.split_at(opening.unwrap_or(run.len()));
        self.rest = rest;

        let is_quoted = opening.is_some() && self.eat(quote);
        let text = if is_quoted {
            self.quoted(bare)?
        } else {
            Str::new(bare.trim_end_matches(|c| self.is_padding(c)))
        };
        let is_null = text.is_empty() && (empty_is_null || blank_is_null && !is_quoted);
        Ok((!is_null).then_some(text).into())
    }

    /// A quote may open after spaces, as in `a, "b"`. Then it must close on the same
    /// line, so that a stray one does not swallow the next record.
    fn quoted(&mut self, bare: &str) -> Result<Str, &'static str> {
        let Dialect { quote, escape, .. } = *self.dialect;
        let mut text = Str::new(bare);
        loop {
            let end = self.rest.find([quote, escape]);
            let end = end.filter(|&end| bare.is_empty() || !self.rest[..end].contains(ENDINGS));
            let (run, rest) = self.rest.split_at(end.ok_or("unterminated quoted field")?);
            text += run;
            let mut chars = rest.chars();
            let (first, after_first) = (chars.next(), chars.as_str());
            match chars.next() {
                Some(second) if first == Some(escape) && (second == quote || second == escape) => {
                    text += &Str::from(second);
                    self.rest = chars.as_str();
                }
                _ if first == Some(quote) => {
                    self.rest = after_first;
                    self.skip_padding();
                    return Ok(text);
                }
                _ => {
                    text += &Str::from(escape);
                    self.rest = after_first;
                }
            }
        }
    }
}
