//! Operations, each as its form spells it.

use proc_macro2::{Literal as Number, TokenStream};
use quote::quote;

use super::Emitter;
use super::calls::borrowed;
use super::code::{Code, spelled};
use super::names::ident;
use super::print::located;
use crate::ir::{Literal, ModuleId};
use crate::operations::{Form, Operand, Repr, Spelling};
use crate::typed::{Expr, Kind, Operation, Place, Storage};

impl Emitter<'_> {
    pub(super) fn operation(
        &mut self,
        form: &Form,
        operands: &[Expr],
        repr: Repr,
        line: u32,
    ) -> Code {
        if let (
            Spelling::Prefix("!"),
            [Expr { kind: Kind::Apply(Operation::Form(test), sides), .. }],
        ) = (form.spelling, operands)
            && test.spelling == Spelling::Infix("==")
        {
            return self.operation(
                &Form { spelling: Spelling::Infix("!="), ..**test },
                sides,
                repr,
                line,
            );
        }
        let mut codes = self.values(operands);
        let variable = codes.first().and_then(|first| first.variable);
        let call = match form.spelling {
            Spelling::Same => {
                return Code::call(codes.remove(0).receiver(), repr, form.throws, line);
            }
            Spelling::Prefix(operator) => return Code::prefix(operator, codes.remove(0)),
            Spelling::Infix(operator) => {
                let mut sides = passed(form.operands, operands, codes);
                return Code::infix(sides.remove(0), operator, sides.remove(0), repr);
            }
            _ => self.spelt(form, operands, codes),
        };
        let code = Code::call(call, repr, form.throws || repr == Repr::Never, line);
        if matches!(form.spelling, Spelling::Lending(_)) {
            code.borrowed_from(variable)
        } else {
            code
        }
    }

    /// A form that is a call.
    fn spelt(&mut self, form: &Form, operands: &[Expr], mut codes: Vec<Code>) -> TokenStream {
        match form.spelling {
            Spelling::Method(method) | Spelling::Lending(method) | Spelling::Peeking(method) => {
                let (first, method) = (codes.remove(0), spelled(method));
                let receiver = match form.operands[0] {
                    Operand::Own | Operand::OwnStr => first.owned().receiver(),
                    Operand::Array | Operand::Dict => first.typed_receiver(),
                    _ => first.receiver(),
                };
                let args = passed(&form.operands[1..], &operands[1..], codes);
                quote!(#receiver.#method(#(#args),*))
            }
            Spelling::Call(function) => {
                let (function, args) = (spelled(function), passed(form.operands, operands, codes));
                quote!(#function(#(#args),*))
            }
            _ => unreachable!("an operator is not a call"),
        }
    }

    /// The check of a parameter that is `declared` at a module's line, on its caller's `line`.
    pub(super) fn check(
        &mut self,
        form: &Form,
        operands: &[Expr],
        declared: (ModuleId, u32),
        line: u32,
    ) -> Code {
        let codes = self.values(operands);
        let (variable, check) = (codes[0].variable, self.spelt(form, operands, codes));
        let place = if declared.0 == self.module {
            located(declared.1)
        } else {
            let (file, line) =
                (self.path_to(declared.0, &ident("FILE")), Number::u32_unsuffixed(declared.1));
            quote!(.within(&#file, #line))
        };
        let code = Code::attempt(quote!(#check #place), form.result, line);
        if form.result.is_copy() { code } else { code.borrowed_from(variable) }
    }

    pub(super) fn edit(&mut self, place: Place, form: &Form, operands: &[Expr], line: u32) -> Code {
        let mut codes = self.values(operands);
        let own = operands.len() - form.operands.len();
        let mut rest = codes.split_off(own);
        let mut holders = codes.into_iter();
        let mut next = || holders.next().expect("a place has its operands");
        let place = match place {
            Place::Var(variable) => {
                rest = rest.into_iter().map(|code| apart_from(code, variable)).collect();
                let holder = self.holder(variable);
                if self.program[variable].storage == Storage::Shared {
                    quote!(#holder.place())
                } else {
                    holder
                }
            }
            Place::Fixed => {
                let value = next().receiver();
                quote!(#value.fixed())
            }
            Place::Field(slot) => {
                let (object, slot) = (next().receiver(), self.slot(slot));
                quote!(#object.field(#slot))
            }
            Place::Element => {
                let (container, index) = (next().receiver(), next());
                quote!(#container.element(#index))
            }
            Place::Entry => {
                let (container, key) = (next().receiver(), next().lent());
                quote!(#container.entry(#key))
            }
        };
        let Spelling::Method(method) = form.spelling else {
            unreachable!("an edit is a method of its place")
        };
        let (method, args) = (spelled(method), passed(form.operands, &operands[own..], rest));
        Code::attempt(quote!(#place.#method(#(#args),*)), Repr::Null, line)
    }
}

/// The same value, without borrowing `variable`.
pub fn apart_from(code: Code, variable: crate::ir::VarId) -> Code {
    if code.variable == Some(variable) { code.owned() } else { code }
}

fn passed(kinds: &[Operand], operands: &[Expr], mut codes: Vec<Code>) -> Vec<Code> {
    let rest = kinds.iter().position(|&kind| kind == Operand::Rest);
    let rest = rest.map(|start| Code::atom(borrowed(codes.split_off(start)), Repr::Any));
    let each = kinds
        .iter()
        .zip(operands)
        .zip(codes)
        .map(|((&kind, operand), code)| pass(kind, operand, code));
    each.chain(rest).collect()
}

pub fn pass(kind: Operand, operand: &Expr, code: Code) -> Code {
    let text =
        if let Kind::Literal(Literal::Str(text)) = &operand.kind { Some(text) } else { None };
    match (kind, text) {
        (Operand::Text | Operand::Scalar | Operand::Shown, Some(text)) => {
            Code::atom(quote!(#text), Repr::Str)
        }
        (Operand::Key, Some(text)) => Code::atom(quote!(key!(#text)), Repr::Any),
        (Operand::Fixed, _) => code,
        (Operand::Own | Operand::Item, _) => code.given(),
        (Operand::OwnStr, _) => code.owned(),
        (Operand::StrPlace, _) => code.dereferenced(),
        (Operand::Scalar | Operand::Shown | Operand::Operand, _) => code.lent_exactly(),
        _ => code.lent(),
    }
}
