//! What can stand on the left of an assignment.

use super::Lowerer;
use super::declarations::{expect_or_null, weakened_if};
use super::scope::Binding;
use crate::ir::{Callee, Expr, Kind, Literal, Op, Place, Type};
use crate::source::Span;
use crate::syntax::ast::{self, BinaryOp, ExprKind, Name};

/// A place that can be read and written, once its operands are evaluated.
#[derive(Clone)]
pub enum Target {
    Named(String, Binding),
    Index(Place, Expr),
    Slice(Place, Expr, Expr),
    Key(Expr, Expr),
    /// Stands in for what cannot be assigned. This runs instead.
    Invalid(Expr),
}

/// `haystack @ path` and its kin, which are assigned through the path's methods.
pub fn as_path(target: &ast::Expr) -> Option<(&ast::Expr, BinaryOp, &ast::Expr)> {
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

impl Target {
    pub fn operands(&mut self) -> Vec<&mut Expr> {
        fn of_place(place: &mut Place) -> Vec<&mut Expr> {
            match place {
                Place::Var(_) | Place::Field(..) => Vec::new(),
                Place::Element(container, key) | Place::Entry(container, key) => {
                    vec![container, key]
                }
                Place::Fixed(value) => vec![value],
            }
        }
        match self {
            Target::Named(..) | Target::Invalid(_) => Vec::new(),
            Target::Index(place, index) => of_place(place).into_iter().chain([index]).collect(),
            Target::Slice(place, start, length) => {
                of_place(place).into_iter().chain([start, length]).collect()
            }
            Target::Key(container, key) => vec![container, key],
        }
    }

    /// Where the target's value is held, if a String can be put there with no further check.
    pub fn as_place(&self, span: Span) -> Option<Place> {
        let takes_text = |rules: &super::scope::Rules| {
            !rules.is_const && matches!(rules.ty, None | Some(Type::Builtin("String")))
        };
        match self.clone() {
            Target::Named(_, Binding::Var(variable, rules)) if takes_text(&rules) => {
                Some(Place::Var(variable))
            }
            Target::Named(_, Binding::Field(receiver, field)) if takes_text(&field.rules) => {
                Some(match field.slot {
                    Some(slot) => Place::Field(receiver.into(), slot),
                    None => Place::Entry(receiver.into(), Expr::text(field.name)),
                })
            }
            Target::Index(place, index) => {
                Some(Place::Element(held_in(place, span), Expr::op(Op::ToNum, span, [index])))
            }
            Target::Key(container, key) => Some(Place::Entry(container, key)),
            _ => None,
        }
    }
}

/// Statements that throw unless the imports that brought `name` have succeeded.
fn import_checks(name: &str, binding: &Binding, span: Span) -> Vec<Expr> {
    let Binding::IfImported(succeeded, inner) = binding else { return Vec::new() };
    let refusal = Expr::text(format!("cannot assign to `{name}`, which was not imported"));
    let refusal = Kind::Throw(Op::Die, vec![refusal]).at(span);
    let check = Expr::when(crate::ir::not(super::names::has_succeeded(*succeeded, span)), refusal);
    [check].into_iter().chain(import_checks(name, inner, span)).collect()
}

fn held_in(place: Place, span: Span) -> Expr {
    match place {
        Place::Var(variable) => variable.into(),
        Place::Field(receiver, slot) => {
            Expr::op(Op::Field, span, [receiver, Literal::Slot(slot).into()])
        }
        Place::Element(container, index) => Expr::op(Op::Index, span, [container, index]),
        Place::Entry(container, key) => Expr::op(Op::Key, span, [container, key]),
        Place::Fixed(value) => value,
    }
}

impl Lowerer<'_> {
    pub(super) fn target(&mut self, target: &ast::Expr) -> Target {
        if self.is_within_system(target) {
            return Target::Invalid(self.fail_at_run_time(target.span, "Cannot modify __system__"));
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
                Target::Invalid(
                    self.report(
                        self.problem(target.span, "invalid assignment target").with_help(help),
                    ),
                )
            }
        }
    }

    fn named_target(&mut self, name: &Name) -> Target {
        self.admit_input(name);
        let help = match self.look_up(&name.text) {
            None if !super::builtins::is_special(&name.text) => {
                return Target::Invalid(self.undeclared(name));
            }
            Some(Binding::Var(variable, rules)) if rules.is_const => {
                let is_parameter =
                    self.unit().frames.iter().any(|frame| frame.params.contains(&variable));
                Some(if is_parameter {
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
        let mut error =
            self.problem(name.span, format!("cannot assign to the constant `{}`", name.text));
        error.help = help.map(String::from);
        Target::Invalid(self.report(error))
    }

    /// Where the container of an element or slice is held, and what must be checked before it is used.
    fn place(&mut self, container: &ast::Expr) -> (Place, Vec<Expr>) {
        let (span, mut checks) = (container.span, Vec::new());
        let target = match &container.kind {
            ExprKind::Variable(name) => self.look_up(&name.text).map(|binding| {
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

    /// Whether this is `__system__{…}`, or part of that.
    pub(super) fn is_within_system(&self, mut expr: &ast::Expr) -> bool {
        let is_whole = matches!(expr.kind, ExprKind::Variable(_));
        while let ExprKind::Index { object, .. }
        | ExprKind::Slice { object, .. }
        | ExprKind::Key { object, .. } = &expr.kind
        {
            expr = object;
        }
        matches!(&expr.kind, ExprKind::Variable(name) if name.text == "__system__") && !is_whole
    }

    pub(super) fn load(&mut self, target: &Target, span: Span) -> Expr {
        match target.clone() {
            Target::Named(_, binding) => self.value_of(&binding, span),
            Target::Index(place, index) => Expr::op(Op::Index, span, [held_in(place, span), index]),
            Target::Slice(place, start, length) => {
                Expr::op(Op::Slice, span, [held_in(place, span), start, length])
            }
            Target::Key(container, key) => Expr::op(Op::Key, span, [container, key]),
            Target::Invalid(instead) => instead,
        }
    }

    pub(super) fn store(&mut self, target: Target, value: Expr, weakly: bool, span: Span) -> Expr {
        let edit = |place, op, operands: &[Expr]| {
            Kind::Edit(Box::new(place), op, operands.to_vec()).at(span)
        };
        match target {
            Target::Named(name, Binding::Var(variable, rules)) => {
                self.program[variable].may_be_weak |= weakly;
                let value = weakened_if(
                    weakly || rules.is_weak,
                    expect_or_null(value, rules.ty.as_ref(), &name, span),
                );
                Kind::Assign(variable, Box::new(value)).at(span)
            }
            Target::Named(name, Binding::Field(receiver, field)) => match field.slot {
                Some(slot) => {
                    let value = weakened_if(
                        weakly || field.rules.is_weak,
                        expect_or_null(value, field.rules.ty.as_ref(), &name, span),
                    );
                    Expr::op(
                        Op::SetField,
                        span,
                        [receiver.into(), Literal::Slot(slot).into(), value],
                    )
                }
                None => {
                    self.store(Target::Key(receiver.into(), Expr::text(name)), value, weakly, span)
                }
            },
            Target::Named(_, Binding::External(external) | Binding::Indirect(external)) => {
                Expr::call(Callee::Value(self.external(external)), span, [value])
            }
            Target::Named(name, binding @ Binding::IfImported(..)) => {
                let mut statements = import_checks(&name, &binding, span);
                let shared = Target::Named(name, binding.imported().clone());
                statements.push(self.store(shared, value, weakly, span));
                Expr::sequence(statements)
            }
            Target::Index(place, index) => {
                edit(place, Op::SetIndex, &[index, weakened_if(weakly, value)])
            }
            Target::Slice(place, start, length) => {
                edit(place, Op::SetSlice, &[start, length, value])
            }
            Target::Key(container, key) => {
                // The store shows the key itself, so that `to_String` runs after the value is read.
                let key = match key.kind {
                    Kind::Op(Op::Render, mut shown) => shown.remove(0),
                    _ => key,
                };
                Expr::op(Op::SetKey, span, [container, key, weakened_if(weakly, value)])
            }
            Target::Invalid(instead) => instead,
        }
    }
}
