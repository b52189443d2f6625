//! Reading and writing what a name, an element, a slice or a key stands for.

use super::checks::weakened_if;
use super::{Sugar, expect_or_null};
use crate::ir::{Callee, Expr, Kind, Literal, Op, Place, Type, VarId, not};
use crate::resolve::scopes::{Binding, Rules};
use crate::source::Span;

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
        let takes_text = |rules: &Rules| {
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
pub fn import_checks(name: &str, binding: &Binding, span: Span) -> Vec<Expr> {
    let Binding::IfImported(succeeded, inner) = binding else { return Vec::new() };
    let refusal = Expr::text(format!("cannot assign to `{name}`, which was not imported"));
    let refusal = Kind::Throw(Op::Die, vec![refusal]).at(span);
    let check = Expr::when(not(has_succeeded(*succeeded, span)), refusal);
    [check].into_iter().chain(import_checks(name, inner, span)).collect()
}

/// The flag of an import is null until the import is reached.
fn has_succeeded(flag: VarId, span: Span) -> Expr {
    Expr::op(Op::Truth, span, [flag.into()])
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

impl Sugar<'_> {
    pub fn value_of(&mut self, binding: &Binding, span: Span) -> Expr {
        match binding {
            Binding::Var(variable, _) => (*variable).into(),
            Binding::Field(receiver, field) => match field.slot {
                Some(slot) => {
                    Expr::op(Op::Field, span, [(*receiver).into(), Literal::Slot(slot).into()])
                }
                None => Expr::op(Op::Key, span, [(*receiver).into(), Expr::text(&field.name)]),
            },
            Binding::External(external) => self.linker.external(external.clone()),
            Binding::Indirect(external) => {
                Expr::call(Callee::Value(self.linker.external(external.clone())), span, [])
            }
            Binding::IfImported(succeeded, binding) => Expr::choice(
                has_succeeded(*succeeded, span),
                self.value_of(binding, span),
                Expr::NULL,
            ),
        }
    }

    pub fn load(&mut self, target: &Target, span: Span) -> Expr {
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

    pub fn store(&mut self, target: Target, value: Expr, weakly: bool, span: Span) -> Expr {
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
                Expr::call(Callee::Value(self.linker.external(external)), span, [value])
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
