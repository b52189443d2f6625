//! Operations that the runtime can do more cheaply together than apart: without counting a
//! reference in between, or without checking the same class again.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Code, Holding};
use crate::infer::Storage;
use crate::ir::{Expr, Kind, Literal, Op, Ty, VarId};

impl Emitter<'_> {
    pub(super) fn fused(&mut self, op: Op, operands: &[Expr], line: u32) -> Option<Code> {
        match (op, operands) {
            _ if !self.facts.specialise => None,
            (Op::ToNum, [value]) if value.ty == Ty::Any => {
                let value = self.value(value);
                if value.holding == Holding::Owned {
                    return Some(value.into_number(line));
                }
                let value = value.receiver();
                Some(Code::attempt(quote!(#value.to_num()), Ty::Num, line))
            }
            (Op::Key | Op::SetKey, [record, key, rest @ ..]) => {
                self.field_of_record(record, key, rest.first(), line)
            }
            // The container is read after the index, so the index must not be able to tell.
            (Op::Index, [container, index]) if container.ty == Ty::Any && self.is_inert(index) => {
                self.indexed_in_place(container, index, line)
            }
            _ => None,
        }
    }

    /// Checks the class of a variable that has just been declared, if it is used as a record.
    pub(super) fn view_as_record(&mut self, variable: VarId) -> Option<TokenStream> {
        let class = self.class_path(self.facts.records.class_of(variable)?);
        let (value, name) = (
            self.read(variable).lent(),
            self.fresh_name(&format!("{}_fields", self.program[variable].name)),
        );
        self.frame.records.insert(variable, name.clone());
        Some(quote!(let #name = Fields::of::<#class>(#value);))
    }

    fn field_of_record(
        &mut self,
        record: &Expr,
        key: &Expr,
        new_value: Option<&Expr>,
        line: u32,
    ) -> Option<Code> {
        let (Kind::Var(variable), Kind::Literal(Literal::Str(key))) = (&record.kind, &key.kind)
        else {
            return None;
        };
        let fields = self.frame.records.get(variable)?.clone();
        let (slot, takes_anything) = self.facts.records.slot(self.program, *variable, key)?;
        let slot = self.slot(slot);
        let Some(value) = new_value else {
            return Some(Code::attempt(quote!(#fields.get(#slot, key!(#key))), Ty::Any, line));
        };
        let value = takes_anything.then(|| self.value(value).owned_as(Ty::Any))?;
        Some(Code::attempt(quote!(#fields.set(#slot, key!(#key), #value)), Ty::Null, line))
    }

    fn indexed_in_place(&mut self, container: &Expr, index: &Expr, line: u32) -> Option<Code> {
        let call = match &container.kind {
            Kind::Var(variable)
                if matches!(self.facts[*variable].storage, Storage::Shared | Storage::Global) =>
            {
                let (holder, index) = (self.holder(*variable), self.value(index).lent());
                quote!(#holder.index(#index))
            }
            Kind::Op(Op::Field, field) => {
                let (receiver, slot, index) = (
                    self.value(&field[0]).receiver(),
                    self.value(&field[1]),
                    self.value(index).lent(),
                );
                quote!(#receiver.field(#slot).index(#index))
            }
            Kind::Op(Op::Index, outer) if container.line == line => {
                let mut codes = self.values(&[&outer[0], &outer[1], index]);
                let (receiver, indexes) =
                    (codes.remove(0).boxed().receiver(), codes.into_iter().map(Code::lent));
                quote!(#receiver.index_twice(#(#indexes),*))
            }
            _ => return None,
        };
        Some(Code::attempt(call, Ty::Any, line))
    }

    /// Whether evaluating `expr` can neither throw nor change anything.
    fn is_inert(&self, expr: &Expr) -> bool {
        match &expr.kind {
            Kind::Literal(_) | Kind::Var(_) => true,
            Kind::Op(op, operands) => {
                let is_pure = *op == Op::Field
                    || expr.ty == Ty::Num && !self.facts.form(*op, operands).throws;
                is_pure && operands.iter().all(|operand| self.is_inert(operand))
            }
            _ => false,
        }
    }
}
