//! Operations, each in the form that its operands' types allow.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::calls::borrowed;
use super::code::{Binding, Code, spelled};
use crate::ir::{Expr, Form, Kind, Literal, Op, Param, Place, Spelling, Ty};

impl Emitter<'_> {
    pub(super) fn operation(&mut self, op: Op, operands: &[Expr], line: u32) -> Code {
        let form = self.facts.form(op, operands);
        if form.spelling == Spelling::Same {
            return self.value(&operands[0]);
        }
        if let (Op::Not, [Expr { kind: Kind::Op(inner, sides), .. }]) = (op, operands)
            && let equality @ Form { spelling: Spelling::Infix("=="), .. } =
                self.facts.form(*inner, sides)
        {
            return self.in_form(
                &Form { spelling: Spelling::Infix("!="), ..*equality },
                sides,
                line,
            );
        }
        self.fused(op, operands, line).unwrap_or_else(|| self.in_form(form, operands, line))
    }

    fn in_form(&mut self, form: &Form, operands: &[Expr], line: u32) -> Code {
        let mut codes = self.values(&operands.iter().collect::<Vec<_>>());
        let rest = form.params.iter().position(|&param| param == Param::Rest);
        let rest = rest.map(|start| Code::atom(borrowed(codes.drain(start..)), Ty::Any));
        let has_receiver = matches!(form.spelling, Spelling::Method(_) | Spelling::OfField(_));
        let passed = form.params.iter().zip(operands).zip(codes).enumerate().map(
            |(position, ((&param, operand), code))| match param {
                Param::Ref | Param::Str if has_receiver && position == 0 => code.boxed(),
                _ => Self::passed(param, operand, code),
            },
        );
        let mut passed = passed.chain(rest).collect::<Vec<_>>().into_iter();
        let mut next = || passed.next().expect("a form has the operands that its spelling needs");
        let call = match form.spelling {
            Spelling::Same => return next(),
            Spelling::Prefix(operator) => return Code::prefix(operator, next()),
            Spelling::Infix(operator) => return Code::infix(next(), operator, next(), form.result),
            Spelling::Call(function) => {
                let function = spelled(function);
                quote!(#function(#(#passed),*))
            }
            Spelling::Method(method) => {
                let (receiver, method) = (next().receiver(), spelled(method));
                quote!(#receiver.#method(#(#passed),*))
            }
            Spelling::OfField(method) => {
                let (receiver, slot, method) = (next().receiver(), next(), spelled(method));
                quote!(#receiver.field(#slot).#method(#(#passed),*))
            }
        };
        Code::call(call, form.result, form.throws || form.result == Ty::Never, line)
    }

    fn passed(param: Param, operand: &Expr, code: Code) -> Code {
        match param {
            Param::Bool | Param::Num | Param::Int | Param::Numeric | Param::Fixed => code,
            Param::Str | Param::Operand => code.lent(),
            Param::OwnStr => code.owned(),
            Param::StrPlace => code.dereferenced(),
            Param::Scalar => Self::scalar(operand, code),
            Param::ScalarRef | Param::Ref | Param::Rest => code.argument(Ty::Any),
            Param::Own => code.owned_as(Ty::Any),
            Param::Key => {
                let text = Self::scalar(operand, code);
                Code::atom(quote!(key!(#text)), Ty::Any)
            }
        }
    }

    /// The right operand of `+` on a String, where a literal can be a plain `&str`.
    pub(super) fn scalar(operand: &Expr, code: Code) -> Code {
        match &operand.kind {
            Kind::Literal(Literal::Str(text)) => Code::new(quote!(#text), Ty::Str, Binding::Atom),
            _ => code.lent(),
        }
    }

    pub(super) fn edit(
        &mut self,
        edit: &Expr,
        place: &Place,
        op: Op,
        operands: &[Expr],
    ) -> TokenStream {
        if let Some(variable) = self.facts.plain_append(place, op, operands) {
            return self.compound_assign(variable, "+", &operands[0]);
        }
        let mut codes = match *place {
            Place::Var(variable) => {
                operands.iter().map(|operand| self.value_apart_from(operand, variable)).collect()
            }
            _ => self.values(&edit.operands()),
        }
        .into_iter();
        let mut next = || codes.next().expect("a place has its operands");
        let place = match place {
            Place::Var(variable) if self.facts[*variable].is_mutable => self.holder(*variable),
            Place::Var(variable) => fixed(self.read(*variable)),
            Place::Fixed(_) => fixed(next()),
            Place::Field(_, slot) => {
                let (receiver, slot) = (next().receiver(), self.slot(*slot));
                quote!(#receiver.field(#slot))
            }
            Place::Element(..) => {
                let (container, index) = (next().boxed().receiver(), next());
                quote!(#container.element(#index))
            }
            Place::Entry(..) => {
                let (container, key) = (next().boxed().receiver(), next().lent());
                quote!(#container.entry(#key))
            }
        };
        let form = self.facts.form(op, operands);
        let Spelling::Method(method) = form.spelling else {
            unreachable!("an edit is a method of its place")
        };
        let (method, passed) = (spelled(method), form.params.iter().zip(operands).zip(codes));
        let passed = passed.map(|((&param, operand), code)| Self::passed(param, operand, code));
        let call = Code::attempt(quote!(#place.#method(#(#passed),*)), Ty::Null, edit.line);
        quote!(#call;)
    }
}

fn fixed(value: Code) -> TokenStream {
    let receiver = value.boxed().receiver();
    quote!(#receiver.fixed())
}
