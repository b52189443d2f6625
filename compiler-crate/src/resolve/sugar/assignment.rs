//! Assignment in all its forms, and references.
//!
//! The value is evaluated before the target's operands, and those are evaluated only once.

use super::{Sugar, Target};
use crate::ir::{Expr, Kind, Literal, Op};
use crate::resolve::scopes::Binding;
use crate::source::Span;
use crate::syntax::ast::{AssignOp, BinaryOp, Operator, Step};

impl Sugar<'_> {
    /// Any assignment but `~=`.
    pub fn assign(
        &mut self,
        mut target: Target,
        op: Operator<AssignOp>,
        mut value: Expr,
        is_used: bool,
    ) -> Expr {
        let (span, mut setup) = (op.span, Vec::new());
        let is_target_quiet = target.operands().into_iter().all(|operand| operand.is_quiet());
        let is_plain_name =
            matches!((&target, op.kind), (Target::Named(..), AssignOp::Set | AssignOp::SetWeak));
        // `?:=` evaluates its value even when it does not store it.
        let may_skip_value = op.kind == AssignOp::Compound(BinaryOp::Coalesce);
        if may_skip_value || !(is_plain_name || is_target_quiet && value.is_quiet()) {
            value = self.temporary("value", value, &mut setup);
        }
        if !is_target_quiet {
            self.settle(&mut target, &mut setup);
        }
        let weakly = op.kind == AssignOp::SetWeak;
        match op.kind {
            AssignOp::Compound(op) => self.update(target, op, value, is_used, setup, span),
            _ => self.store_then_give(target, value, is_used, weakly, setup, span),
        }
    }

    /// `target ~= pattern -> replacement`, where `setup` has settled the target.
    pub fn replace(
        &mut self,
        target: Target,
        [pattern, replacement]: [Expr; 2],
        is_used: bool,
        setup: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let replaced =
            Expr::op(Op::Replace, span, [self.load(&target, span), pattern, replacement]);
        self.store_then_give(target, replaced, is_used, false, setup, span)
    }

    fn update(
        &mut self,
        mut target: Target,
        op: BinaryOp,
        value: Expr,
        is_used: bool,
        mut setup: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let place = target.as_place(span).filter(|_| op == BinaryOp::Concat);
        if let Some(place) = place.clone().filter(|_| !is_used) {
            setup.push(Kind::Edit(Box::new(place), Op::Append, vec![value]).at(span));
            return Expr::sequence(setup);
        }
        self.settle(&mut target, &mut setup);
        let current = self.load(&target, span);
        let change = if op == BinaryOp::Coalesce {
            Expr::when(
                Expr::op(Op::IsNull, span, [current.clone()]),
                self.store(target, value, false, span),
            )
        } else if let Some(place) = place.and(target.as_place(span)) {
            Kind::Edit(Box::new(place), Op::Append, vec![value]).at(span)
        } else {
            let updated = self.combine(current, op, value, span);
            return self.store_then_give(target, updated, is_used, false, setup, span);
        };
        setup.push(change);
        if is_used { Expr::after(setup, current) } else { Expr::sequence(setup) }
    }

    fn store_then_give(
        &mut self,
        target: Target,
        mut value: Expr,
        is_used: bool,
        weakly: bool,
        mut setup: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let result = match &target {
            _ if !is_used => None,
            Target::Named(_, Binding::Var(variable, rules)) if !weakly && !rules.is_weak => {
                Some((*variable).into())
            }
            _ => {
                value = self.reusable("value", value, &mut setup);
                Some(value.clone())
            }
        };
        setup.push(self.store(target, value, weakly, span));
        match result {
            Some(result) => Expr::after(setup, result),
            None => Expr::sequence(setup),
        }
    }

    /// Evaluates a target's operands, so that it can be both read and written.
    pub fn settle(&mut self, target: &mut Target, setup: &mut Vec<Expr>) {
        for operand in target.operands() {
            *operand = self.reusable("operand", std::mem::replace(operand, Expr::NULL), setup);
        }
    }

    /// `++` or `--`. If its value is used, `postfix` says which.
    pub fn step(&mut self, op: Operator<Step>, mut target: Target, postfix: Option<bool>) -> Expr {
        let (span, mut setup, one) = (op.span, Vec::new(), Literal::Num(1.0).into());
        let operator = if op.kind == Step::Increment { BinaryOp::Add } else { BinaryOp::Subtract };
        if postfix != Some(true) {
            return self.update(target, operator, one, postfix.is_some(), setup, span);
        }
        self.settle(&mut target, &mut setup);
        let old = self.load(&target, span);
        let old = self.temporary("old", old, &mut setup);
        let new = self.combine(old.clone(), operator, one, span);
        setup.push(self.store(target, new, false, span));
        Expr::after(setup, old)
    }

    /// `\target`
    pub fn reference(&mut self, mut target: Target, span: Span) -> Expr {
        let mut setup = Vec::new();
        for operand in target.operands() {
            *operand =
                self.temporary("operand", std::mem::replace(operand, Expr::NULL), &mut setup);
        }
        let get = self.helper_function(None, span, |this, _| this.load(&target, span));
        let set = self.helper_function(Some("value"), span, |this, value| {
            Expr::after(vec![this.store(target, value, false, span)], Expr::NULL)
        });
        Expr::after(setup, Expr::op(Op::Reference, span, [get, set]))
    }
}
