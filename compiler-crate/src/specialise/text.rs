//! Templates, and comparisons with literal text.

use std::collections::HashSet;

use super::{Known, Specialiser};
use crate::infer::Kinds;
use crate::ir::{self, Literal, Op, VarId};
use crate::operations::{Operand, Repr, Spelling};
use crate::typed::{Block, Expr, Kind, MAX_OPERANDS, Operation, Pattern};

/// With fewer cases than this, `if` reads as well as `match`.
const MIN_CASES: usize = 3;

impl<'a> Specialiser<'a> {
    /// A template as one call, if showing its parts after they are all evaluated gives the same.
    pub(super) fn template(&mut self, whole: &'a ir::Expr) -> Option<Expr> {
        let parts = parts_of(whole).filter(|_| self.facts.specialise)?;
        let (mut pattern, mut holes) = (String::new(), Vec::new());
        for part in parts {
            match &part.kind {
                ir::Kind::Literal(Literal::Str(text))
                    if !(text.contains("{}")
                        || pattern.ends_with('{') && text.starts_with('}')) =>
                {
                    pattern += text
                }
                _ => {
                    pattern += "{}";
                    holes.push(part);
                }
            }
        }
        let types = Vec::from_iter(holes.iter().map(|hole| self.facts.type_of(hole)));
        let is_fixed = |later: &&ir::Expr| match later.kind {
            ir::Kind::Var(variable) => !self.program[variable].storage.is_cell(),
            _ => matches!(later.kind, ir::Kind::Literal(_)),
        };
        let can_wait = |(position, ty): (usize, &crate::infer::Ty)| {
            let mut later = holes[position + 1..].iter();
            ty.is(Kinds::SCALAR)
                || later.all(|it| is_fixed(it) || self.facts.is_plain(ty) && self.only_reads(it))
        };
        let is_simple = types.iter().all(|ty| ty.is(Kinds::STR) || ty.is(Kinds::NUM));
        if is_simple && holes.len() < 2
            || holes.len() > MAX_OPERANDS
            || holes.iter().any(|hole| self.needs_holding(hole))
            || !types.iter().enumerate().all(can_wait)
        {
            return None;
        }
        let values = self.values(holes);
        let runs_methods = !values.iter().all(|value| self.facts.is_plain(&value.ty));
        let values = Vec::from_iter(values.into_iter().map(|it| self.passed(Operand::Operand, it)));
        Some(Operation::Template(pattern, runs_methods).on(values, Repr::Str, self.mark(whole)))
    }

    /// Whether evaluating `expr` runs none of the script's functions, and changes nothing.
    pub(super) fn only_reads(&self, expr: &ir::Expr) -> bool {
        let converts = |part: &ir::Expr| {
            !matches!(part.kind, ir::Kind::Op(Op::Field, _))
                && part.operands().iter().any(|it| !self.facts.is_plain(&self.facts.type_of(it)))
        };
        expr.is_quiet() && !expr.contains(&converts)
    }
}

fn parts_of(template: &ir::Expr) -> Option<Vec<&ir::Expr>> {
    let (mut parts, mut rest) = (Vec::new(), template);
    while let ir::Kind::Op(Op::Interpolate, operands) = &rest.kind {
        parts.push(&operands[1]);
        rest = &operands[0];
    }
    if parts.is_empty() {
        return None;
    }
    parts.push(if let ir::Kind::Op(Op::Render, shown) = &rest.kind { &shown[0] } else { rest });
    parts.reverse();
    Some(parts)
}

/// `=` with text that is not like a number, as in a plain `switch`, compares as `≡` does. So does
/// `eq` on a String or null, with text that is not empty. And the output of what is no BinaryString is text.
pub fn simplest(op: Op, operands: &[Known]) -> Op {
    if op == Op::Output && !operands[0].ty.may_be(Kinds::BYTES) {
        return Op::Render;
    }
    let Some(Kind::Literal(Literal::Str(text))) = operands.get(1).map(|it| &it.expr.kind) else {
        return op;
    };
    let may_be_number = text.trim().parse::<f64>().is_ok() || text.contains('0');
    let is_text =
        op == Op::StrEq && !text.is_empty() && operands[0].ty.is(Kinds::STR | Kinds::NULL);
    if is_text || op == Op::NumEq && !may_be_number { Op::Same } else { op }
}

/// An `if`, or a `match` where all its tests compare one variable with literal text.
pub fn switch(branches: Vec<(Expr, Block)>, otherwise: Option<Block>) -> Kind {
    let mut subject = None;
    let cases = branches.iter().map(|(test, _)| {
        let mut texts = Vec::new();
        add_cases(test, &mut subject, &mut texts).map(|()| texts)
    });
    let cases: Option<Vec<Vec<Pattern>>> = cases.collect();
    let is_worthwhile = |cases: &Vec<Vec<Pattern>>| {
        let mut seen = HashSet::new();
        cases.len() >= MIN_CASES && cases.iter().flatten().all(|case| seen.insert(case))
    };
    match cases.filter(is_worthwhile).zip(subject) {
        Some((cases, (_, subject))) => {
            let subject = Box::new(subject.clone());
            let arms = cases.into_iter().zip(branches).map(|(cases, (_, body))| (cases, body));
            Kind::Match(subject, arms.collect(), otherwise.unwrap_or_default())
        }
        None => Kind::If(branches, otherwise),
    }
}

fn add_cases<'e>(
    test: &'e Expr,
    subject: &mut Option<(VarId, &'e Expr)>,
    cases: &mut Vec<Pattern>,
) -> Option<()> {
    if let Kind::Apply(Operation::Or, sides) = &test.kind {
        return sides.iter().try_for_each(|side| add_cases(side, subject, cases));
    }
    let (Spelling::Infix("==") | Spelling::Method("is_text"), [tested, text]) = test.as_form()?
    else {
        return None;
    };
    let (Kind::Var(variable), Kind::Literal(Literal::Str(text))) =
        (&tested.unconverted().kind, &text.kind)
    else {
        return None;
    };
    cases.push(Pattern::Text(text.clone()));
    (subject.get_or_insert((*variable, tested)).0 == *variable).then_some(())
}
