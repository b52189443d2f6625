//! What can stand on the left of an assignment, and the forms that have such a target.

use super::Lowerer;
use crate::ir::{Expr, Kind, Place};
use crate::resolve::builtins;
use crate::resolve::scopes::Binding;
use crate::resolve::sugar::{Target, fail_at_run_time, import_checks};
use crate::syntax::ast::{self, AssignOp, BinaryOp, ExprKind, Name, Operator, Step};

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
        let mut target = self.target(target);
        if op.kind == AssignOp::Replace {
            let mut setup = Vec::new();
            self.sugar().settle(&mut target, &mut setup);
            let rule = self.replacement(value);
            return self.sugar().replace(target, rule, is_used, setup, op.span);
        }
        let value = self.expr(value);
        self.sugar().assign(target, op, value, is_used)
    }

    fn path_assignment(
        &mut self,
        (haystack, kind, path): (&ast::Expr, BinaryOp, &ast::Expr),
        op: Operator<AssignOp>,
        value: &ast::Expr,
    ) -> Expr {
        let value = match op.kind {
            AssignOp::SetWeak if kind == BinaryOp::PathExists => {
                return self.reporter.error(op.span, "`but weak` is not valid on @? assignments");
            }
            AssignOp::Replace => Kind::Array(self.replacement(value).into()).into(),
            _ => self.expr(value),
        };
        let mut setup = Vec::new();
        let value = self.sugar().temporary("value", value, &mut setup);
        let (path, haystack) = (self.expr(path), self.expr(haystack));
        Expr::after(setup, self.sugar().assign_path(op, path, kind, haystack, value))
    }

    /// The two sides of `pattern -> replacement`. The second becomes a function of the match, `m`.
    fn replacement(&mut self, rule: &ast::Expr) -> [Expr; 2] {
        match &rule.kind {
            ExprKind::Binary { left, op, right } if op.kind == BinaryOp::ReplaceWith => {
                let pattern = self.expr(left);
                self.sugar().begin_helper(Some("m"), right.span);
                let result = self.with_hoisted(right);
                [pattern, self.sugar().end_helper(result, right.span)]
            }
            _ => [
                self.reporter.error(rule.span, "`~=` expects `pattern -> replacement`"),
                Expr::NULL,
            ],
        }
    }

    /// `++` or `--`. If its value is used, `postfix` says which.
    pub(super) fn step(
        &mut self,
        op: Operator<Step>,
        target: &ast::Expr,
        postfix: Option<bool>,
    ) -> Expr {
        if let Some((haystack, kind, path)) = as_path(target) {
            let (path, haystack) = (self.expr(path), self.expr(haystack));
            return self.sugar().step_path(op, path, kind, haystack, postfix == Some(true));
        }
        let target = self.target(target);
        self.sugar().step(op, target, postfix)
    }

    /// `\target`
    pub(super) fn reference(&mut self, target: &ast::Expr) -> Expr {
        let span = target.span;
        if let Some((haystack, kind, path)) = as_path(target) {
            let (path, haystack) = (self.expr(path), self.expr(haystack));
            return self.sugar().path_reference(path, kind, haystack, span);
        }
        let target = self.target(target);
        self.sugar().reference(target, span)
    }

    fn target(&mut self, target: &ast::Expr) -> Target {
        if is_within_system(target) {
            return Target::Invalid(fail_at_run_time(target.span, "Cannot modify __system__"));
        }
        match &target.kind {
            ExprKind::Variable(name) => self.named_target(name),
            ExprKind::Index { object, index } => {
                let (place, checks) = self.place(object);
                Target::Index(place, Expr::after(checks, self.expr(index)))
            }
            ExprKind::Slice { object, start, length } => {
                let (place, checks) = self.place(object);
                let start = Expr::after(checks, self.optional(start.as_deref()));
                Target::Slice(place, start, self.optional(length.as_deref()))
            }
            ExprKind::Key { object, key } => Target::Key(self.expr(object), self.key(key)),
            other => {
                let help = match other {
                    ExprKind::Member { name, .. } => {
                        format!("`.{0}` calls a method; a field is `{{{0}}}`", name.text)
                    }
                    _ => "only a variable, an element, a slice, a key or a path can be assigned"
                        .into(),
                };
                Target::Invalid(self.reporter.report(
                    self.reporter.problem(target.span, "invalid assignment target").with_help(help),
                ))
            }
        }
    }

    fn named_target(&mut self, name: &Name) -> Target {
        self.admit_input(name);
        let help = match self.look_up(name) {
            None if !builtins::is_special(&name.text) => {
                return Target::Invalid(self.undeclared(name));
            }
            Some(Binding::Var(variable, rules)) if rules.is_const => {
                Some(if self.scopes.is_parameter(variable) {
                    "a parameter is constant; copy it with `let`"
                } else {
                    "only what `let` declares can change"
                })
            }
            Some(Binding::Field(_, field)) if field.rules.is_const => {
                Some("declare the field with `let`")
            }
            Some(Binding::IfImported(_, it)) if matches!(it.imported(), Binding::Var(_, rules) if rules.is_const) => {
                None
            }
            Some(Binding::External(_)) | None => None,
            Some(binding) => return Target::Named(name.text.clone(), binding),
        };
        let mut error = self
            .reporter
            .problem(name.span, format!("cannot assign to the constant `{}`", name.text));
        error.help = help.map(String::from);
        Target::Invalid(self.reporter.report(error))
    }

    /// Where the container of an element or slice is held, and what must be checked before it is used.
    fn place(&mut self, container: &ast::Expr) -> (Place, Vec<Expr>) {
        let (span, mut checks) = (container.span, Vec::new());
        let target = match &container.kind {
            ExprKind::Variable(name) => self.look_up(name).map(|binding| {
                checks = import_checks(&name.text, &binding, span);
                Target::Named(name.text.clone(), binding.imported().clone())
            }),
            ExprKind::Index { object, index } => {
                Some(Target::Index(Place::Fixed(self.expr(object)), self.expr(index)))
            }
            ExprKind::Key { object, key } => Some(Target::Key(self.expr(object), self.key(key))),
            _ => None,
        };
        match target.and_then(|target| target.as_place(span)) {
            Some(place) => (place, checks),
            None => (Place::Fixed(self.expr(container)), Vec::new()),
        }
    }
}

/// `haystack @ path` and its kin, which are assigned through the path's methods.
fn as_path(target: &ast::Expr) -> Option<(&ast::Expr, BinaryOp, &ast::Expr)> {
    match &target.kind {
        ExprKind::Binary { left, op, right }
            if matches!(
                op.kind,
                BinaryOp::PathFirst | BinaryOp::PathAll | BinaryOp::PathExists
            ) =>
        {
            Some((left, op.kind, right))
        }
        _ => None,
    }
}

/// Whether this is `__system__{…}`, or part of that.
pub fn is_within_system(mut expr: &ast::Expr) -> bool {
    let is_whole = matches!(expr.kind, ExprKind::Variable(_));
    while let ExprKind::Index { object, .. }
    | ExprKind::Slice { object, .. }
    | ExprKind::Key { object, .. } = &expr.kind
    {
        expr = object;
    }
    matches!(&expr.kind, ExprKind::Variable(name) if name.text == "__system__") && !is_whole
}
