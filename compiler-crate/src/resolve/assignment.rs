//! Assignment in all its forms, and references.
//!
//! The value is evaluated before the target's operands, and those are evaluated only once.

use super::Lowerer;
use super::scope::Binding;
use super::target::{Target, as_path};
use crate::ir::{Callee, Expr, Kind, Literal, Op};
use crate::source::Span;
use crate::syntax::ast::{self, AssignOp, BinaryOp, ExprKind, Operator, Step};

impl Lowerer<'_> {
    pub(super) fn assignment(
        &mut self,
        target: &ast::Expr,
        op: Operator<AssignOp>,
        value: &ast::Expr,
        is_used: bool,
    ) -> Expr {
        if let Some(path) = as_path(target) {
            return self.path_assignment(path, op, value);
        }
        let (span, mut target, mut setup) = (op.span, self.target(target), Vec::new());
        if op.kind == AssignOp::Replace {
            self.settle(&mut target, &mut setup);
            let [pattern, replacement] = self.replacement(value);
            let replaced =
                Expr::op(Op::Replace, span, [self.load(&target, span), pattern, replacement]);
            return self.store_then_give(target, replaced, is_used, false, setup, span);
        }
        let mut value = self.expr(value);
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
        match op.kind {
            AssignOp::Compound(op) => self.update(target, op, value, is_used, setup, span),
            _ => self.store_then_give(
                target,
                value,
                is_used,
                op.kind == AssignOp::SetWeak,
                setup,
                span,
            ),
        }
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
    fn settle(&mut self, target: &mut Target, setup: &mut Vec<Expr>) {
        for operand in target.operands() {
            *operand = self.reusable("operand", std::mem::replace(operand, Expr::NULL), setup);
        }
    }

    /// `++` or `--`. If its value is used, `postfix` says which.
    pub(super) fn step(
        &mut self,
        op: Operator<Step>,
        target: &ast::Expr,
        postfix: Option<bool>,
    ) -> Expr {
        let (span, mut setup) = (op.span, Vec::new());
        let (operator, amount) = match op.kind {
            Step::Increment => (BinaryOp::Add, 1.0),
            Step::Decrement => (BinaryOp::Subtract, -1.0),
        };
        if let Some((haystack, op, path)) = as_path(target) {
            let path = self.expr(path);
            let (amount, postfix) =
                (Literal::Num(amount).into(), Literal::Bool(postfix == Some(true)).into());
            let spelling = Expr::word(by_path_operator(op, ["@", "@@", "@?"]));
            return Expr::op(
                Op::StepPath,
                span,
                [self.compiled_path(path, span), self.expr(haystack), spelling, amount, postfix],
            );
        }
        let (mut target, one) = (self.target(target), Literal::Num(1.0).into());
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

    /// The two sides of `pattern -> replacement`. The second becomes a function of the match, `m`.
    fn replacement(&mut self, rule: &ast::Expr) -> [Expr; 2] {
        match &rule.kind {
            ExprKind::Binary { left, op, right } if op.kind == BinaryOp::ReplaceWith => [
                self.expr(left),
                self.helper_function(Some("m"), right.span, |this, _| this.expr(right)),
            ],
            _ => [self.error(rule.span, "`~=` expects `pattern -> replacement`"), Expr::NULL],
        }
    }

    /// `\target`
    pub(super) fn reference(&mut self, target: &ast::Expr) -> Expr {
        let (span, mut setup) = (target.span, Vec::new());
        if let Some((haystack, op, path)) = as_path(target) {
            let method = self.path_method(
                path,
                by_path_operator(op, ["ref_first", "ref_all", "ref_maybe"]),
                span,
            );
            return Expr::call(method, span, [self.expr(haystack)]);
        }
        let mut target = self.target(target);
        for operand in target.operands() {
            *operand =
                self.temporary("operand", std::mem::replace(operand, Expr::NULL), &mut setup);
        }
        Expr::after(setup, self.reference_to(target, span))
    }

    /// A reference to a target whose operands have been evaluated.
    pub(super) fn reference_to(&mut self, target: Target, span: Span) -> Expr {
        let get = self.helper_function(None, span, |this, _| this.load(&target, span));
        let set = self.helper_function(Some("value"), span, |this, value| {
            Expr::after(vec![this.store(target, value, false, span)], Expr::NULL)
        });
        Expr::op(Op::Reference, span, [get, set])
    }

    fn path_assignment(
        &mut self,
        (haystack, kind, path): (&ast::Expr, BinaryOp, &ast::Expr),
        op: Operator<AssignOp>,
        value: &ast::Expr,
    ) -> Expr {
        let spelling = match op.kind {
            AssignOp::SetWeak if kind == BinaryOp::PathExists => {
                return self.error(op.span, "`but weak` is not valid on @? assignments");
            }
            AssignOp::Set | AssignOp::SetWeak => ":=",
            AssignOp::Replace => "~=",
            AssignOp::Compound(BinaryOp::Add) => "+=",
            AssignOp::Compound(BinaryOp::Subtract) => "-=",
            AssignOp::Compound(BinaryOp::Multiply) => "*=",
            AssignOp::Compound(BinaryOp::Divide) => "/=",
            AssignOp::Compound(BinaryOp::Power) => "**=",
            AssignOp::Compound(BinaryOp::Concat) => "_=",
            AssignOp::Compound(_) => "?:=",
        };
        let value = if op.kind == AssignOp::Replace {
            Kind::Array(self.replacement(value).into()).into()
        } else {
            self.expr(value)
        };
        let mut setup = Vec::new();
        let value = self.temporary("value", value, &mut setup);
        let method = self.path_method(
            path,
            by_path_operator(kind, ["assign_first", "assign_all", "assign_maybe"]),
            op.span,
        );
        let args = [
            self.expr(haystack),
            value,
            Expr::text(spelling),
            Literal::Bool(op.kind == AssignOp::SetWeak).into(),
        ];
        Expr::after(setup, Expr::call(method, op.span, args))
    }

    fn path_method(&mut self, path: &ast::Expr, method: &str, span: Span) -> Callee {
        let path = self.expr(path);
        Callee::Method(self.compiled_path(path, span), method.into())
    }
}

fn by_path_operator(op: BinaryOp, [first, all, exists]: [&'static str; 3]) -> &'static str {
    match op {
        BinaryOp::PathFirst => first,
        BinaryOp::PathAll => all,
        _ => exists,
    }
}
