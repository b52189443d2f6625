//! Records. Each has a struct.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::code::Code;
use super::print::compact;
use crate::ir::RecordId;
use crate::operations::Repr;
use crate::typed::Expr;

impl Emitter<'_> {
    pub(super) fn record_path(&self, id: RecordId) -> TokenStream {
        self.path_to(self.program.records[id.0].module, &self.names.records[id.0].0)
    }

    /// A `record!`, which prettyplease could not lay out.
    pub(super) fn record_declaration(&mut self, id: RecordId) -> TokenStream {
        let (name, accessors) = &self.names.records[id.0];
        let mut lines = vec![format!("pub struct {name} {{")];
        for (&(key, repr), [get, set]) in self.program.records[id.0].entries.iter().zip(accessors) {
            let (key, ty) = (Literal::string(key), compact(self.rust_type(repr)));
            lines.push(format!("    {key} => {get}, {set}: {ty};"));
        }
        lines.push("}".into());
        self.notes.block("record!", lines)
    }

    pub(super) fn record(&mut self, id: RecordId, values: &[Expr]) -> Code {
        let values = Vec::from_iter(values.iter().map(|value| self.value(value).given()));
        let record = self.record_path(id);
        Code::atom(quote!(#record::new(#(#values),*)), Repr::Record(id))
    }

    /// Reads an entry of the first operand, or assigns it the second.
    pub(super) fn entry_access(
        &mut self,
        id: RecordId,
        position: usize,
        operands: &[Expr],
        repr: Repr,
    ) -> Code {
        let mut codes = self.values(operands).into_iter();
        let record = codes.next().expect("an entry has a record").receiver();
        let value = Vec::from_iter(codes.map(Code::given));
        let accessor = &self.names.records[id.0].1[position][value.len()];
        Code::atom(quote!(#record.#accessor(#(#value)*)), repr)
    }
}
