//! Operations, each in the best form that its operands allow.

use super::conversions::{convert, is_flexible};
use super::{Known, Specialiser};
use crate::infer::{Kinds, Ty, accepts, annotation_of};
use crate::ir::{self, Literal, Op, Type};
use crate::operations::Spelling::{Call, Method};
use crate::operations::{Form, Operand, Repr, Spelling, forms};
use crate::typed::{Expr, Kind, Operation};

const NUMERIC: &[Form] = forms!((Ref) -> Num = Method(numeric));
const CAPPED: &[Form] = forms!((Whole) -> Whole = Call(num::capped));

/// Reads that are cheaper together with what follows them, as they count no reference in between.
/// Each is by the method that it stands for.
const READS_AS_NUMBERS: [(&str, &[Form]); 4] = [
    ("item", forms!((Array, Index) -> Num = Method(item_num))),
    ("index", forms!((Ref, Operand) -> Num throws = Method(index_num))),
    ("index_twice", forms!((Ref, Operand, Operand) -> Num throws = Method(index_twice_num))),
    ("at_key", forms!((Ref, Key) -> Num throws = Method(at_key_num))),
];
const INDEX_TWICE: &[Form] = forms!((Ref, Operand, Operand) -> Any throws = Method(index_twice));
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
        if specialise && let Some(fused) = self.fused(form, &mut operands, line) {
            return fused;
        }
        let expr = self.in_form(form, operands, line);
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
        let kinds = form.operands.iter().copied().chain(std::iter::repeat(Operand::Rest));
        let mut passed: Vec<Expr> =
            operands.into_iter().zip(kinds).map(|(known, kind)| self.passed(kind, known)).collect();
        if form.spelling == Spelling::Same {
            passed.swap_remove(0)
        } else {
            Expr::form(form, passed, line)
        }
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
            Operand::Array => Repr::Array,
            Operand::Dict => Repr::Dict,
            Operand::Scalar | Operand::Shown => match natural {
                Repr::Bool | Repr::Num | Repr::Str => natural,
                Repr::Whole => Repr::Num,
                _ => Repr::Any,
            },
            // A sibling language takes an `i64` for one of its own integers, and no other handle.
            Operand::Operand => match natural {
                Repr::Whole if is_sibling => Repr::Num,
                Repr::Null | Repr::Never => Repr::Any,
                _ if is_sibling && !natural.is_copy() && natural != Repr::Str => Repr::Any,
                _ => natural,
            },
            _ => Repr::Any,
        };
        convert(known.expr, repr)
    }

    fn fused(&self, form: &Form, operands: &mut Vec<Known>, line: u32) -> Option<Expr> {
        let inner = |position: usize| operands[position].expr.unconverted().as_form();
        match form.spelling {
            Call("ops::plus") => as_number(&mut operands[0].expr, false),
            Method("index") if operands[1].expr.is_inert() && operands[0].expr.line == line => {
                let (Method("index" | "item"), outer) = inner(0)? else { return None };
                let all = Vec::from(outer).into_iter().map(Known::from).chain(operands.pop());
                Some(self.in_form(&INDEX_TWICE[0], all.collect(), line))
            }
            Method("key") => {
                let (Method("render"), [key]) = inner(1)? else { return None };
                operands[1] = key.clone().into();
                Some(self.in_form(&LOOKUP[0], std::mem::take(operands), line))
            }
            _ => None,
        }
    }
}

/// A Number, a Boolean or null as a Number.
fn coerced(Known { mut expr, ty }: Known) -> Expr {
    if let Some(read) = as_number(&mut expr, true) {
        return read;
    }
    if ty.is(Kinds::NUM) {
        return convert(expr, Repr::Num);
    }
    Expr::form(&NUMERIC[0], [convert(expr, Repr::Any)], 0)
}

/// The read that `expr` makes, giving a Number. Unless that `is_safe`, it must be able to throw.
fn as_number(expr: &mut Expr, is_safe: bool) -> Option<Expr> {
    let (read, operands) = match &mut expr.kind {
        Kind::Apply(Operation::Form(Form { spelling: Method(read), .. }), operands) => {
            (*read, operands)
        }
        Kind::Apply(Operation::Library(call), operands) if call.is_primitive() => {
            (call.function.rust_name, operands)
        }
        _ => return None,
    };
    let (_, fused) = READS_AS_NUMBERS.iter().find(|&&(name, _)| name == read)?;
    (is_safe || fused[0].throws).then(|| Expr::form(&fused[0], std::mem::take(operands), expr.line))
}
