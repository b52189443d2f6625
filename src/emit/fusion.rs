//! Operations that the runtime can do more cheaply together than apart: without counting a
//! reference in between, or without checking the same class again.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::code::Code;
use crate::ir::{Expr, Kind, Literal, Op, Ty, VarId};

impl Emitter<'_> {
    pub(super) fn fused(&mut self, op: Op, operands: &[Expr], line: u32) -> Option<Code> {
        match (op, operands) {
            _ if !self.facts.specialise => None,
            (Op::ToNum, [Expr { kind: Kind::Op(read, operands), line, .. }]) => {
                self.read_in_place(*read, operands, Ty::Num, *line)
            }
            (Op::Interpolate, _) => self.template(operands, line),
            (Op::SetKey, [container, key, value]) => {
                let (fields, slot, key, takes_anything) = self.field_of_record(container, key)?;
                let value = takes_anything.then(|| self.value(value).owned_as(Ty::Any))?;
                Some(Code::attempt(quote!(#fields.set(#slot, #key, #value)), Ty::Null, line))
            }
            _ => self.read_in_place(op, operands, Ty::Any, line),
        }
    }

    /// A field, an element or an entry: as it is, or coerced to a Number.
    fn read_in_place(&mut self, op: Op, operands: &[Expr], ty: Ty, line: u32) -> Option<Code> {
        let (receiver, method, args) = match (op, operands) {
            (Op::Field, _) if ty == Ty::Num => (self.field_holder(operands), "get", quote!()),
            (Op::Key, [container, key]) => {
                match (self.field_of_record(container, key), &key.kind) {
                    (Some((fields, slot, key, _)), _) => {
                        (quote!(#fields), "get", quote!(#slot, #key))
                    }
                    (None, Kind::Literal(Literal::Str(key))) => {
                        (self.value(container).boxed().receiver(), "at_key", quote!(key!(#key)))
                    }
                    _ => {
                        let mut codes = self.values(&[container, unrendered(key)?]).into_iter();
                        let receiver = codes.next()?.boxed().receiver();
                        let key = codes.next()?.argument(Ty::Any);
                        (receiver, "lookup", quote!(#key))
                    }
                }
            }
            (Op::Index, [container, index]) if container.ty == Ty::Any => {
                self.element(container, index, line)
            }
            _ => return None,
        };
        let method = format_ident!("{method}{}", if ty == Ty::Num { "_num" } else { "" });
        Some(Code::attempt(quote!(#receiver.#method(#args)), ty, line))
    }

    /// A template as one call, where showing a part cannot change the parts that follow it.
    fn template(&mut self, mut operands: &[Expr], line: u32) -> Option<Code> {
        let mut parts = Vec::new();
        while let [text, part] = operands {
            parts.push(part);
            operands = match &text.kind {
                Kind::Op(Op::Interpolate | Op::Render, inner) => inner,
                _ => std::slice::from_ref(text),
            };
        }
        parts.extend(operands);
        parts.reverse();
        let first_dynamic = parts.iter().position(|part| part.ty == Ty::Any)?;
        let later = &parts[first_dynamic + 1..];
        let gains = later.iter().any(|part| part.ty == Ty::Any);
        if !gains || !later.iter().all(|part| self.is_out_of_reach(part)) {
            return None;
        }
        let parts = self.values(&parts).into_iter().map(|part| part.argument(Ty::Any));
        Some(Code::attempt(quote!(template(&[#(#parts),*])), Ty::Str, line))
    }

    fn field_holder(&mut self, operands: &[Expr]) -> TokenStream {
        let (receiver, slot) = (self.value(&operands[0]).receiver(), self.value(&operands[1]));
        quote!(#receiver.field(#slot))
    }

    /// The receiver, method and arguments that give an element.
    fn element(
        &mut self,
        container: &Expr,
        index: &Expr,
        line: u32,
    ) -> (TokenStream, &'static str, TokenStream) {
        // Looking inside the container's holder reads it after the index, which must not tell.
        let is_inert = self.is_inert(index);
        let holder = match &container.kind {
            Kind::Var(variable) if is_inert && self.facts[*variable].storage.is_cell() => {
                Some(self.holder(*variable))
            }
            Kind::Op(Op::Field, field) if is_inert => Some(self.field_holder(field)),
            _ => None,
        };
        let (method, operands) = match &container.kind {
            _ if holder.is_some() => ("index", vec![index]),
            Kind::Op(Op::Index, outer) if is_inert && container.line == line => {
                ("index_twice", vec![&outer[0], &outer[1], index])
            }
            _ => ("index", vec![container, index]),
        };
        let mut codes = self.values(&operands);
        let receiver = holder.unwrap_or_else(|| codes.remove(0).boxed().receiver());
        let indexes = codes.into_iter().map(Code::lent);
        (receiver, method, quote!(#(#indexes),*))
    }

    /// Checks the class of a variable that has just been declared, if it is used as a record.
    pub(super) fn view_as_record(&mut self, variable: VarId) -> Option<TokenStream> {
        let class = self.class_path(self.facts.records.class_of(variable)?);
        let (value, name) = (
            self.read(variable).lent(),
            self.fresh_name(&format!(
                "{}_fields",
                self.program[variable].name.trim_end_matches('_')
            )),
        );
        self.frame.records.insert(variable, name.clone());
        Some(quote!(let #name = Fields::of::<#class>(#value);))
    }

    /// The record's `Fields`, the slot and the key, and whether the field takes any value.
    fn field_of_record(
        &self,
        record: &Expr,
        key: &Expr,
    ) -> Option<(Ident, TokenStream, TokenStream, bool)> {
        let (Kind::Var(variable), Kind::Literal(Literal::Str(key))) = (&record.kind, &key.kind)
        else {
            return None;
        };
        let fields = self.frame.records.get(variable)?.clone();
        let (slot, takes_anything) = self.facts.records.slot(self.program, *variable, key)?;
        Some((fields, self.slot(slot), quote!(key!(#key)), takes_anything))
    }

    /// Whether no other function can change the value of `expr`.
    fn is_out_of_reach(&self, expr: &Expr) -> bool {
        match &expr.kind {
            Kind::Literal(_) => true,
            Kind::Var(variable) => !self.facts[*variable].storage.is_cell(),
            _ => false,
        }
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

/// The value that is shown to make `key`, if its type is only known at run time.
fn unrendered(key: &Expr) -> Option<&Expr> {
    let Kind::Op(Op::Render, operands) = &key.kind else { return None };
    operands.first().filter(|value| value.ty == Ty::Any)
}
