//! Splitting text into records and fields.
//!
//! The `csv` crate reads on past a stray quote. ZuzuScript reports one, with its line.

use zuzu_runtime::prelude::*;

use super::settings::Dialect;
use crate::data::codec::text;

pub struct Records {
    /// Every line but the last ends in a line feed.
    text: String,
    offset: usize,
    lines_read: usize,
}

pub struct Record {
    /// Where it starts.
    pub line: usize,
    pub fields: Result<Vec<Value>, &'static str>,
}

impl Records {
    pub fn new(source: &str) -> Records {
        let text = text::with_line_feeds(text::without_mark(source)).into_owned();
        Records { text, offset: 0, lines_read: 0 }
    }

    fn rest(&self) -> &str {
        &self.text[self.offset..]
    }

    pub fn skip_lines(&mut self, count: usize) {
        let len = self.rest().split_inclusive('\n').take(count).map(str::len).sum();
        self.advance(len);
    }

    fn advance(&mut self, len: usize) {
        self.lines_read += self.rest()[..len].matches('\n').count();
        self.offset += len;
    }

    pub fn close(&mut self) {
        (self.text, self.offset) = (String::new(), 0);
    }

    /// A malformed record is the last, since there is no telling where the next one starts.
    pub fn next(&mut self, dialect: &Dialect) -> Option<Record> {
        let is_skipped =
            |first| Some(first) == dialect.comment || dialect.skip_empty_rows && first == '\n';
        while is_skipped(self.rest().chars().next()?) {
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
            if self.rest.is_empty() || self.eat('\n') {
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
        let end = self.rest.find([separator, quote, '\n']).unwrap_or(self.rest.len());
        let (bare, rest) = self.rest.split_at(end);
        self.rest = rest;

        let is_quoted = self.eat(quote);
        let text = if is_quoted {
            self.quoted(bare)?
        } else {
            Str::new(bare.trim_end_matches(|c| self.is_padding(c)))
        };
        let is_null = text.is_empty() && (empty_is_null || blank_is_null && !is_quoted);
        Ok((!is_null).then_some(text).into())
    }

    /// A quote may open after the start of a field, as in `a, "b"`. Then it must close on the same
    /// line, so that an inch mark does not swallow the next record.
    fn quoted(&mut self, bare: &str) -> Result<Str, &'static str> {
        let Dialect { quote, escape, .. } = *self.dialect;
        let mut text = Str::new(bare);
        loop {
            let end = self.rest.find([quote, escape]);
            let end = end.filter(|&end| bare.is_empty() || !self.rest[..end].contains('\n'));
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
