//! Numbers, strings, arrays and maps.

use super::{Node, Praia, Rule, ops};
use crate::ir::{Expr, Kind, Literal};
use crate::siblings::lower::{Lowerer, int, joined};

impl Lowerer<'_, Praia> {
    /// `sign` is 1 or -1.
    pub(super) fn number(&mut self, node: &Node, sign: i8) -> Expr {
        let text = node.text.replace('_', "").to_lowercase();
        let number = if node.rule == Rule::float {
            let float = text.parse::<f64>().ok().filter(|float| float.is_finite());
            float.map(|float| Literal::Num(float * f64::from(sign)).into())
        } else {
            let prefixed = [("0x", 16), ("0o", 8), ("0b", 2)]
                .map(|(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)));
            let (digits, radix) = prefixed.into_iter().flatten().next().unwrap_or((&text, 10));
            i64::from_str_radix(digits, radix).ok().map(|whole| int(whole * i64::from(sign)))
        };
        number.unwrap_or_else(|| self.error(node, "this is not a number that fits in 64 bits"))
    }

    pub(super) fn string(&mut self, node: &Node) -> Expr {
        let piece = |piece: &Node| match piece.rule {
            Rule::text => Expr::text(piece.text),
            Rule::escape => match unescaped(&piece.text[1..]) {
                Some(text) => Expr::text(text),
                None => self.error(piece, "there is no character with this code"),
            },
            _ => self.expr(&piece[0]),
        };
        let pieces: Vec<Expr> = node.children.iter().map(piece).collect();
        joined(pieces, ops::INTERPOLATE, node.span)
    }

    pub(super) fn array(&mut self, at: &Node, first: Option<Expr>, items: &[Node]) -> Expr {
        let mut runs = Vec::from_iter(first.map(|first| Expr::from(Kind::Array(vec![first]))));
        for run in runs_of(items) {
            runs.push(match run[0].rule {
                Rule::spread => self.expr(&run[0][0]),
                _ => Kind::Array(self.exprs(run)).into(),
            });
        }
        match runs.len() {
            0 => Kind::Array(Vec::new()).into(),
            1 if matches!(runs[0].kind, Kind::Array(_)) => runs.remove(0),
            _ => self.op(ops::SPREAD_ARRAYS, at, runs),
        }
    }

    pub(super) fn map(&mut self, node: &Node) -> Expr {
        let entries = |this: &mut Self, entries: &[Node]| {
            let parts =
                Vec::from_iter(entries.iter().flat_map(|entry| this.exprs(&entry.children)));
            this.op(ops::MAP, node, parts)
        };
        if !node.has(Rule::spread) {
            return entries(self, &node.children);
        }
        let run = |run: &[Node]| {
            if run[0].rule == Rule::spread { self.expr(&run[0][0]) } else { entries(self, run) }
        };
        let runs: Vec<Expr> = runs_of(&node.children).map(run).collect();
        self.op(ops::SPREAD_MAPS, node, runs)
    }
}

/// Each spread alone, and what lies between them together.
fn runs_of<'n, 's>(items: &'n [Node<'s>]) -> impl Iterator<Item = &'n [Node<'s>]> {
    items.chunk_by(|earlier, later| earlier.rule != Rule::spread && later.rule != Rule::spread)
}

/// `escape` is what follows the backslash. One that means nothing keeps its backslash.
fn unescaped(escape: &str) -> Option<String> {
    Some(match escape {
        "n" => "\n".into(),
        "t" => "\t".into(),
        "r" => "\r".into(),
        "0" => "\0".into(),
        "\\" | "\"" | "'" | "%" => escape.into(),
        _ if escape.chars().count() == 1 => format!("\\{escape}"),
        _ => char::from_u32(u32::from_str_radix(escape[1..].trim_matches(['{', '}']), 16).ok()?)?
            .into(),
    })
}
