//! Fitting a call's arguments to a Rust function's parameters.

use super::collections::array;
use super::conversions::convert;
use super::{Known, Specialiser};
use crate::ir::{self, FunctionId, Literal, MapKind, Op, Type};
use crate::operations::Repr;
use crate::typed::{Expr, Kind, Operation, Passing, Storage};

impl Specialiser<'_> {
    /// Binds `operands` to temporaries, unless those from `start` on are inert. Then a check of an
    /// earlier one can be made after them all, as the callee would make it.
    pub(super) fn evaluate_first(
        &mut self,
        operands: &mut [Known],
        start: usize,
        setup: &mut Vec<Expr>,
    ) {
        let Some(last) = operands.iter().rposition(|operand| !operand.expr.is_inert()) else {
            return;
        };
        for position in (0..=last).filter(|_| last >= start) {
            let (operand, later) = operands[position..].split_first_mut().expect("it is in range");
            // A Rust closure must stay where rustc can see what it takes.
            let operand = match &mut operand.expr {
                Expr { kind: Kind::Apply(Operation::Lambda(_), owned), .. } => &mut owned[0],
                other => other,
            };
            let is_undisturbed = matches!(operand.unconverted().kind, Kind::Var(local)
                if self.program[local].storage == Storage::Local
                    && !later.iter().any(|it| it.expr.changes(local)));
            if !is_undisturbed && !self.is_fixed(operand) {
                let repr = Some(operand.repr).filter(|&it| it != Repr::Null).unwrap_or(Repr::Any);
                let temporary = self.new_variable("argument", repr);
                let value = convert(std::mem::replace(operand, self.read(temporary)), repr);
                setup.push(Kind::Let(temporary, Box::new(value)).statement());
            }
        }
    }

    /// Whether an expression has the same value wherever it stands.
    pub(super) fn is_fixed(&self, expr: &Expr) -> bool {
        match expr.unconverted().kind {
            Kind::Var(variable) => {
                let source = self.source.variables.get(variable.0);
                !self.program[variable].is_mutable && !source.is_some_and(|it| it.may_be_weak)
            }
            ref other => matches!(other, Kind::Literal(_)),
        }
    }

    /// A direct call. The `operands` are the receiver or the closure if the function takes one,
    /// `count` positional arguments, and then the key and value of each named one.
    pub(super) fn direct_call(
        &mut self,
        id: FunctionId,
        mut operands: Vec<Known>,
        count: usize,
        line: u32,
    ) -> Expr {
        let (params, function) = (&self.source[id].params, &*self.declared(id));
        let (first, result) = (function.receiver.or(function.closure), function.result);
        let (typed, start, mut setup) =
            (function.params.clone(), usize::from(first.is_some()), Vec::new());
        let unproven: Vec<Option<&Type>> = (params
            .positional
            .iter()
            .zip(&operands[start..start + count]))
        .map(|(param, given)| param.check.as_ref().filter(|it| !self.passes(given, it, false)))
        .collect();
        if let Some(position) = unproven.iter().position(Option::is_some) {
            self.evaluate_first(&mut operands, start + position + 1, &mut setup);
        }

        let named = operands.split_off(start + count);
        let mut given = operands.into_iter();
        let mut passed = Vec::from_iter(
            first.and_then(|first| Some(convert(given.next()?.expr, self.program[first].repr))),
        );
        for (position, param) in typed[..params.positional.len()].iter().enumerate() {
            let repr = self.program[param.variable].repr;
            let value = given.next().map(|value| match unproven[position] {
                Some(annotation) => self.checked(value, annotation, param.variable, line),
                None => value.expr,
            });
            let omitted = match param.passing {
                Passing::Optional => Operation::Omitted.on([], repr, 0),
                _ => Expr::NULL,
            };
            passed.push(convert(value.unwrap_or(omitted), repr));
        }
        let rest: Vec<Expr> = given.map(|value| value.expr).collect();
        if params.is_open {
            let rest = Vec::from_iter(rest.into_iter().map(|value| convert(value, Repr::Any)));
            passed.push(Operation::Args.on(rest, Repr::Any, 0));
        } else {
            let reprs = [Repr::Str, Repr::Any].into_iter().cycle();
            let named = Vec::from_iter(
                named.into_iter().zip(reprs).map(|(it, repr)| convert(it.expr, repr)),
            );
            let collected = [
                (
                    params.rest,
                    array(rest, params.rest.map_or(Repr::Any, |it| self.program[it].repr.item())),
                ),
                (params.named, Operation::Map(MapKind::PairList).on(named, Repr::Any, 0)),
                (params.count, self.literal(&Literal::Num(count as f64))),
            ];
            let collected = collected
                .into_iter()
                .filter_map(|(variable, value)| Some(convert(value, self.program[variable?].repr)));
            passed.extend(collected);
        }
        Expr::after(setup, Operation::Call(id).on(passed, result, line))
    }

    /// An argument, once it is seen to pass the annotation of `param`.
    fn checked(&self, value: Known, annotation: &Type, param: ir::VarId, line: u32) -> Expr {
        let (op, ty) = match annotation.unboxed() {
            Some(Repr::Num) => (Op::ExpectNum, None),
            Some(Repr::Bool) => (Op::ExpectBool, None),
            Some(_) => (Op::ExpectStr, None),
            None => (Op::Expect, Some(Literal::Type(annotation.clone()))),
        };
        let (form, declared) = (&op.candidates(true)[0], &self.source[param]);
        let fixed = ty.into_iter().chain([Literal::Word(declared.name.clone())]).map(Expr::fixed);
        let operands = Vec::from_iter([convert(value.expr, Repr::Any)].into_iter().chain(fixed));
        let mark = self.program.marks.at(declared.owner, declared.span);
        let check = Operation::Check(form, self.source.module_of(param), mark);
        check.on(operands, form.result, line)
    }
}
