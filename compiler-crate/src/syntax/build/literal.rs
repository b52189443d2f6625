//! The values of numbers, strings, templates and regexps.

use super::{Builder, Result};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Name, TemplatePart};
use crate::syntax::escape::{self, BadEscape};
use crate::syntax::tree::{Node, Rule};

pub fn number(text: &str) -> f64 {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => {
            return text.parse().expect("Rust reads every decimal that the grammar does");
        }
    };
    // Going through an integer rounds once, where adding up the digits rounds at each of them.
    match u128::from_str_radix(digits, radix) {
        Ok(integer) => integer as f64,
        Err(_) => digits
            .chars()
            .filter_map(|digit| digit.to_digit(radix))
            .fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit)),
    }
}

pub fn word_as_string(word: Name) -> Expr {
    Expr { kind: ExprKind::String(word.text), span: word.span }
}

impl Builder<'_> {
    /// The value of what stands between the quotes of a string, or of a stretch of a template.
    pub(super) fn text(&self, node: &Node) -> Result<String> {
        match node.rule() {
            Rule::raw_string | Rule::raw_template => Ok(node.text().to_owned()),
            _ => escape::decode_text(node.text()).map_err(|bad| self.bad_escape(node, bad)),
        }
    }

    pub(super) fn bytes(&self, node: &Node) -> Result<Vec<u8>> {
        match node.rule() {
            Rule::raw_bytes => Ok(node.text().into()),
            _ => escape::decode_bytes(node.text()).map_err(|bad| self.bad_escape(node, bad)),
        }
    }

    fn bad_escape(&self, node: &Node, bad: BadEscape) -> Diagnostic {
        let span = Span::new(node.start() + bad.range.start, node.start() + bad.range.end);
        self.error(span, bad.message, bad.help)
    }

    pub(super) fn template(&mut self, node: &Node) -> Result<ExprKind> {
        let parts = node.children().map(|part| match part.rule() {
            Rule::interpolation => self.value(&part).map(TemplatePart::Expr),
            _ => self.text(&part).map(TemplatePart::Text),
        });
        parts.collect::<Result<_>>().map(ExprKind::Template)
    }

    /// The pattern's text is whatever lies between the slashes and the interpolations.
    pub(super) fn regexp(&mut self, node: &Node) -> Result<ExprKind> {
        let source = self.source.text();
        let text =
            |start, end| (start < end).then(|| TemplatePart::Text(source[start..end].to_owned()));
        let flags = node.get(Rule::regexp_flags);
        let mut pattern = Vec::new();
        let mut start = node.start() + "/".len();
        for interpolation in node.all(Rule::interpolation) {
            pattern.extend(text(start, interpolation.start()));
            pattern.push(TemplatePart::Expr(self.value(&interpolation)?));
            start = interpolation.span().range().end;
        }
        pattern.extend(text(start, flags.start() - "/".len()));
        Ok(ExprKind::Regexp { pattern, flags: flags.text().to_owned() })
    }
}
