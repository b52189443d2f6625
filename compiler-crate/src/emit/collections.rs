//! Collection literals.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Emitter;
use super::calls::borrowed;
use super::code::Code;
use super::expressions::count_token;
use super::operations::pass;
use crate::ir::{Literal, MapKind};
use crate::operations::{Operand, Repr};
use crate::typed::{Expr, Row, are_tabled};

impl Emitter<'_> {
    pub(super) fn array(&mut self, items: &[Expr], repr: Repr) -> Code {
        let array = if repr.item() != Repr::Any {
            let items = Vec::from_iter(items.iter().map(|item| self.value(item).given()));
            return self.typed_collection(quote!(ArrayRef), quote!(#(#items),*), repr);
        } else if items.is_empty() {
            quote!(ArrayRef::empty())
        } else if are_tabled(items) {
            let items = items.iter().map(|item| pass(Operand::Scalar, item, self.value(item)));
            let items: Vec<Code> = items.collect();
            // Without a type, rustc would take long to infer one for so many numbers.
            let ty = (items[0].repr == Repr::Num).then(|| quote!(::<f64>));
            quote!(ArrayRef::from_table #ty(&[#(#items),*]))
        } else {
            let items: Vec<Code> = items.iter().map(|item| self.value(item).owned()).collect();
            quote!(ArrayRef::of([#(#items),*]))
        };
        Code::atom(array, repr)
    }

    pub(super) fn map(&mut self, kind: MapKind, parts: &[Expr], repr: Repr) -> Code {
        let entry = |entry: &[Expr]| {
            let (key, value) = (self.value(&entry[0]).owned(), self.value(&entry[1]).given());
            quote!((#key, #value))
        };
        let entries: Vec<TokenStream> = parts.chunks(2).map(entry).collect();
        let map = match kind {
            MapKind::Dict if repr.item() != Repr::Any => {
                return self.typed_collection(quote!(DictRef), quote!(#(#entries),*), repr);
            }
            MapKind::Dict if entries.is_empty() => quote!(DictRef::empty()),
            MapKind::Dict => quote!(DictRef::of([#(#entries),*])),
            MapKind::PairList => quote!(PairList::of([#(#entries),*])),
        };
        Code::atom(map, repr)
    }

    fn typed_collection(&self, handle: TokenStream, contents: TokenStream, repr: Repr) -> Code {
        Code::member(handle, self.rust_type(repr.item()), quote!(new([#contents])), repr)
    }

    pub(super) fn table(&mut self, rows: &[Row], holes: &[Expr]) -> Code {
        let rows = rows.iter().map(|row| {
            let (variant, content) = match row {
                Row::Literal(Literal::Str(text)) => (quote!(Str), quote!(#text)),
                Row::Literal(Literal::Bool(truth)) => (quote!(Bool), quote!(#truth)),
                Row::Literal(it @ Literal::Num(_)) => {
                    (quote!(Num), self.literal(it, Repr::Num).into_token_stream())
                }
                Row::Literal(it @ Literal::Int(_)) => {
                    (quote!(Int), self.literal(it, Repr::Int).into_token_stream())
                }
                Row::Literal(_) => return quote!(Null),
                Row::Hole => return quote!(Hole),
                Row::Array(count) => (quote!(Array), count_token(*count)),
                Row::Map(MapKind::Dict, count) => (quote!(Dict), count_token(*count)),
                Row::Map(MapKind::PairList, count) => (quote!(PairList), count_token(*count)),
            };
            quote!(#variant(#content))
        });
        let rows: Vec<TokenStream> = rows.collect();
        let holes = borrowed(self.values(holes));
        Code::atom(quote!(TableRow::build(const { &[#(TableRow::#rows),*] }, #holes)), Repr::Any)
    }
}
