//! Operations, each in the best form that its operands allow.

use super::conversions::{convert, is_flexible};
use super::items::own_type;
use super::peeks::{peek_for, peeking};
use super::{Known, Specialiser};
use crate::infer::{Kinds, Ty, accepts, annotation_of};
use crate::ir::{self, Literal, Op, Type};
use crate::operations::Spelling::Method;
use crate::operations::{Form, Operand, Repr, Spelling, forms};
use crate::typed::{Expr, Kind, Operation};

const NUMERIC: &[Form] = forms!((Ref) -> Num = Method(numeric));
const TO_NUM: &[Form] = forms!((Ref) -> Num throws = Method(to_num));
const CAPPED: &[Form] = forms!((Whole) -> Whole = Call(num::capped));

const LOOKUP: &[Form] = forms!((Ref, Ref) -> Any throws = Method(lookup));

impl<'a> Specialiser<'a> {
    pub(super) fn operation(
        &mut self,
        whole: &'a ir::Expr,
        op: Op,
        sources: &'a [ir::Expr],
    ) -> Expr {
        let (line, specialise) = (self.mark(whole), self.facts.specialise);
        if let Some((annotation, or_null)) = annotation_of(op, sources) {
            let mut operands = self.values(sources);
            if self.passes(&operands[0], &annotation, or_null) {
                return operands.swap_remove(0).expr;
            }
            return self.in_form(&op.candidates(specialise)[0], operands, line);
        }
        if let Some(template) = self.template(whole) {
            return template;
        }
        let mut operands = self.values(sources);
        match op {
            Op::Field | Op::SetField => return self.own_field(operands),
            Op::Key | Op::SetKey if self.is_known_field(&operands) => {
                return self.field(operands, line);
            }
            Op::Key | Op::SetKey => {
                if let Some(entry) = self.entry_named(&operands) {
                    return self.entry(entry, operands, line);
                }
            }
            Op::Concat if specialise => {
                if let [Kind::Literal(Literal::Str(a)), Kind::Literal(Literal::Str(b))] =
                    [0, 1].map(|it| &operands[it].expr.kind)
                {
                    return self.literal(&Literal::Str(format!("{a}{b}")));
                }
            }
            Op::HasMethod => self.need_entries_for_test(&operands),
            _ => {}
        }
        let op = if specialise { super::text::simplest(op, &operands) } else { op };
        let (result, forms) = (self.facts.type_of(whole), op.candidates(specialise));
        let form = self.best_form(forms, &operands, &result).unwrap_or(&forms[forms.len() - 1]);
        // A key that is a String already need not be rendered.
        if let (Method("key"), [_, key]) = (form.spelling, &mut operands[..])
            && let Some((Method("render"), [shown])) = key.expr.as_form().filter(|_| specialise)
        {
            *key = shown.clone().into();
            return self.in_form(&LOOKUP[0], operands, line);
        }
        let expr = self.in_form(form, operands, line);
        if op == Op::Range {
            return self.for_all_items(expr, whole);
        }
        let is_step = matches!(op, Op::NumAdd | Op::NumSub) && form.result == Repr::Whole;
        if is_step && result.whole().is_some_and(|interval| interval.reaches_limit()) {
            return Expr::form(&CAPPED[0], [expr], 0);
        }
        expr
    }

    /// Whether a value is sure to pass an annotation.
    pub(super) fn passes(&self, value: &Known, annotation: &Type, or_null: bool) -> bool {
        if let (Repr::Object(class), Type::Named(name)) = (value.expr.repr, annotation)
            && self.facts.answers_to(class, name) == Some(true)
        {
            return true;
        }
        let failing = self.facts.failing(&value.ty, annotation);
        failing.is_never() || or_null && failing.is(Kinds::NULL)
    }

    /// The first of `forms` that takes these operands, and can hold the `result`.
    pub(super) fn best_form(
        &self,
        forms: &'static [Form],
        operands: &[Known],
        result: &Ty,
    ) -> Option<&'static Form> {
        let is_integer =
            |it: &Operand| matches!(it, Operand::Whole | Operand::Integral | Operand::Natural);
        forms.iter().find(|form| {
            // With nothing but literals, rustc would compute in `i32`.
            let is_unanchored = form.operands.iter().any(is_integer)
                && operands.iter().all(|operand| is_flexible(&operand.expr));
            let is_inexact = form.result == Repr::Whole && result.whole().is_none();
            (form.operands.len() == operands.len() || form.operands.contains(&Operand::Rest))
                && !is_unanchored
                && !is_inexact
                && form.operands.iter().zip(operands).all(|(&kind, it)| self.takes(kind, it))
        })
    }

    fn takes(&self, operand: Operand, known: &Known) -> bool {
        let expr = &known.expr;
        accepts(self.facts, operand, &known.ty)
            && match operand {
                Operand::Whole => expr.repr == Repr::Whole || is_flexible(expr),
                Operand::Text | Operand::Key => matches!(expr.kind, Kind::Literal(Literal::Str(_))),
                Operand::MaybeArray => self.with_items(known, Repr::ARRAY) != Repr::ARRAY,
                _ => true,
            }
    }

    /// An operation on one operand, in its best form.
    pub(super) fn applied(&self, op: Op, operand: Known, line: u32) -> Expr {
        let (forms, operands) = (op.candidates(true), vec![operand]);
        let form = self.best_form(forms, &operands, &Ty::ANY).unwrap_or(&forms[forms.len() - 1]);
        self.in_form(form, operands, line)
    }

    pub(super) fn in_form(&self, form: &'static Form, operands: Vec<Known>, line: u32) -> Expr {
        let has_items = form.gives_item || form.operands.contains(&Operand::Item);
        let collection = has_items.then(|| match form.operands[0] {
            Operand::Dict => self.with_items(&operands[0], Repr::DICT),
            Operand::MaybeArray => self.with_items(&operands[0], Repr::ARRAY).or_null(),
            _ => self.with_items(&operands[0], Repr::ARRAY),
        });
        let pass = |(known, kind): (Known, Operand)| match (kind, collection) {
            (Operand::Array | Operand::MaybeArray | Operand::Dict, Some(it)) => {
                convert(known.expr, it)
            }
            (Operand::Item, Some(it)) => convert(known.expr, it.item()),
            _ => self.passed(kind, known),
        };
        let kinds = form.operands.iter().copied().chain(std::iter::repeat(Operand::Rest));
        let mut passed = Vec::from_iter(operands.into_iter().zip(kinds).map(pass));
        if form.spelling == Spelling::Same {
            return passed.swap_remove(0);
        }
        let item = collection.filter(|_| form.gives_item).map(|it| it.item().or_null());
        let expr = Operation::Form(form).on(passed, item.unwrap_or(form.result), line);
        if self.facts.specialise { peeking(expr) } else { expr }
    }

    /// An operand in the type that a form takes it as.
    pub(super) fn passed(&self, operand: Operand, known: Known) -> Expr {
        let (natural, ty) = (known.expr.repr, &known.ty);
        let is_whole = natural == Repr::Whole || is_flexible(&known.expr) && ty.whole().is_some();
        let is_sibling = self.source.library.is_some();
        let repr = match operand {
            Operand::Fixed | Operand::Text | Operand::Key => return known.expr,
            Operand::Coerced => return coerced(known),
            Operand::Index | Operand::Count if !is_whole => return coerced(known),
            Operand::Integral | Operand::Natural if !is_whole => {
                return convert(coerced(known), Repr::Whole);
            }
            Operand::Whole | Operand::Integral | Operand::Natural => Repr::Whole,
            Operand::Index | Operand::Count => Repr::Whole,
            Operand::Bool => Repr::Bool,
            Operand::Numeric if ty.is(Kinds::INT) => Repr::Int,
            Operand::Num | Operand::Numeric => Repr::Num,
            Operand::Int => Repr::Int,
            Operand::Str | Operand::OwnStr | Operand::StrPlace => Repr::Str,
            Operand::Array => own_type(&known, Repr::ARRAY).unwrap_or(Repr::ARRAY),
            Operand::Dict => own_type(&known, Repr::DICT).unwrap_or(Repr::DICT),
            Operand::Scalar | Operand::Shown => match natural {
                Repr::Bool | Repr::Num | Repr::Str | Repr::Nullable(Repr::Str) => natural,
                Repr::Whole => Repr::Num,
                _ => Repr::Any,
            },
            // A sibling language takes an `i64` for one of its own integers, and no other handle.
            Operand::Operand => match natural {
                Repr::Whole if is_sibling => Repr::Num,
                Repr::Null | Repr::Never => Repr::Any,
                _ if is_sibling && natural.is_boxed() && natural != Repr::Str => Repr::Any,
                _ => natural,
            },
            _ => Repr::Any,
        };
        convert(known.expr, repr)
    }
}

/// A Number, a Boolean or null as a Number.
fn coerced(Known { expr, ty }: Known) -> Expr {
    let (form, line) = match peek_for(expr.unconverted(), "to_num") {
        Some((_, true)) => (&TO_NUM[0], expr.unconverted().line),
        None if ty.is(Kinds::NUM) => return convert(expr, Repr::Num),
        _ => (&NUMERIC[0], 0),
    };
    peeking(Expr::form(form, [convert(expr, Repr::Any)], line))
}
