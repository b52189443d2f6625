//! Large literals as data. As code, rustc would take minutes over them.

use quote::quote;

use super::Emitter;
use super::code::Code;
use super::expressions::count_token;
use crate::ir::{Expr, Kind, Literal, MapKind, Ty};

/// A literal with more keys and values than this, at any depth, becomes a table.
const MAX_SPELT_OUT_PARTS: usize = 1000;

impl Emitter<'_> {
    /// The code of a collection, if it is large and holds nothing but literals.
    pub(super) fn table(&self, collection: &Expr) -> Option<Code> {
        let mut parts = Vec::new();
        flatten(collection, &mut parts)?;
        if parts.len() <= MAX_SPELT_OUT_PARTS {
            return None;
        }
        let rows = parts.into_iter().map(|part| match part {
            Part::Null => quote!(Null),
            Part::Bool(truth) => quote!(Bool(#truth)),
            Part::Num(number) => {
                let number = self.literal(&Literal::Num(number));
                quote!(Num(#number))
            }
            Part::Int(int) => {
                let int = self.literal(&Literal::Int(int));
                quote!(Int(#int))
            }
            Part::Str(text) => quote!(Str(#text)),
            Part::Array(count) => {
                let count = count_token(count);
                quote!(Array(#count))
            }
            Part::Map(kind, count) => {
                let count = count_token(count);
                if kind == MapKind::Dict { quote!(Dict(#count)) } else { quote!(PairList(#count)) }
            }
        });
        Some(Code::atom(quote!(TableRow::build(const { &[#(TableRow::#rows),*] })), Ty::Any))
    }
}

enum Part<'a> {
    Null,
    Bool(bool),
    Num(f64),
    Int(i64),
    Str(&'a str),
    Array(usize),
    Map(MapKind, usize),
}

/// Adds `expr` and then its contents to `parts`, or gives up at the first that is not a literal.
fn flatten<'a>(expr: &'a Expr, parts: &mut Vec<Part<'a>>) -> Option<()> {
    parts.push(match &expr.kind {
        Kind::Literal(Literal::Null) => Part::Null,
        Kind::Literal(Literal::Bool(truth)) => Part::Bool(*truth),
        Kind::Literal(Literal::Num(number)) => Part::Num(*number),
        Kind::Literal(Literal::Int(int)) => Part::Int(*int),
        Kind::Literal(Literal::Str(text)) => Part::Str(text),
        Kind::Array(items) => Part::Array(items.len()),
        Kind::Map(kind, entries) => Part::Map(*kind, entries.len()),
        _ => return None,
    });
    expr.operands().into_iter().try_for_each(|inner| flatten(inner, parts))
}
