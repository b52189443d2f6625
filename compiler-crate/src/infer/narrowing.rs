//! What an assignment or a test shows about a variable, from that point on.

use super::cells::Cell;
use super::solver::Solver;
use super::{Interval, Kinds, Site, Storage, Ty};
use crate::ir::{Block, Expr, Kind, Literal, Op, Type, VarId};

/// Forgetting the oldest is always sound, and keeps the cost of a branch constant.
const MAX_NARROWED: usize = 32;

/// The variables that have a narrower type here than over their whole lives, oldest first.
#[derive(Clone, Default)]
pub struct Narrowed(Vec<(VarId, Ty)>);

impl Narrowed {
    fn get(&self, variable: VarId) -> Option<&Ty> {
        self.0.iter().find(|(known, _)| *known == variable).map(|(_, ty)| ty)
    }

    fn forget(&mut self, variable: VarId) {
        self.0.retain(|(known, _)| *known != variable);
    }

    fn with(mut self, variable: VarId, ty: Ty) -> Self {
        self.forget(variable);
        if self.0.len() == MAX_NARROWED {
            self.0.remove(0);
        }
        self.0.push((variable, ty));
        self
    }
}

/// What is known where two paths meet.
pub fn merged(a: Option<Narrowed>, b: Option<Narrowed>) -> Option<Narrowed> {
    let (Some(a), Some(b)) = (&a, &b) else { return a.or(b) };
    let both =
        a.0.iter().filter_map(|(variable, ty)| Some((*variable, ty.join(b.get(*variable)?))));
    Some(Narrowed(both.collect()))
}

/// What is known where a test has passed, and where it has failed.
type Outcomes = (Option<Narrowed>, Option<Narrowed>);

impl<'a> Solver<'a> {
    pub fn variable(&mut self, variable: VarId) -> Ty {
        let narrowed = self.narrowed.as_ref().and_then(|narrowed| narrowed.get(variable));
        narrowed.cloned().unwrap_or_else(|| self.read(Cell::Var(variable)))
    }

    /// Whether only the function being looked at can change a variable.
    fn can_narrow(&self, variable: VarId) -> bool {
        let world = self.world;
        let is_redeclared = world.homes[variable] == Storage::Global
            && world.program.retried.contains(&world.program.module_of(variable));
        world.specialise
            && !is_redeclared
            && !world.program[variable].may_be_weak
            && (world.homes[variable] == Storage::Local || !world.usage[variable].is_mutable())
    }

    pub fn set(&mut self, variable: VarId, ty: Ty) {
        self.assign(variable, &ty);
        if self.world.usage[variable].is_mutable() {
            self.narrow(variable, ty);
        }
    }

    pub fn narrow(&mut self, variable: VarId, ty: Ty) {
        if self.can_narrow(variable) {
            self.narrowed = self.narrowed.take().map(|narrowed| narrowed.with(variable, ty));
        }
    }

    pub fn forget(&mut self, variable: VarId) {
        self.narrowed.iter_mut().for_each(|narrowed| narrowed.forget(variable));
    }

    /// Allows for any part of `region` to have run any number of times.
    pub fn forget_changes(&mut self, region: &Expr) {
        if self.narrowed.as_ref().is_some_and(|narrowed| !narrowed.0.is_empty()) {
            region.walk(&mut |part| {
                part.changed_variable().into_iter().for_each(|it| self.forget(it))
            });
        }
    }

    pub fn condition(&mut self, test: &'a Expr) -> Outcomes {
        let outcomes = match &test.kind {
            Kind::Literal(Literal::Bool(true)) => (self.narrowed.take(), None),
            Kind::Op(Op::Not, operands) => {
                let (passed, failed) = self.condition(&operands[0]);
                (failed, passed)
            }
            Kind::Op(Op::Truth, operands) if is_test(&operands[0]) => self.condition(&operands[0]),
            Kind::And(left, right) => {
                let (passed, failed_first) = self.condition(left);
                self.narrowed = passed;
                let (passed, failed) = self.condition(right);
                (passed, merged(failed_first, failed))
            }
            Kind::Or(left, right) => {
                let (passed_first, failed) = self.condition(left);
                self.narrowed = failed;
                let (passed, failed) = self.condition(right);
                (merged(passed_first, passed), failed)
            }
            _ => {
                self.value(test);
                let lessons = self.lessons(test);
                let mut outcomes = (self.narrowed.clone(), self.narrowed.take());
                for (variable, passing, failing) in lessons {
                    let learn = |known: Option<Narrowed>, ty| known.map(|it| it.with(variable, ty));
                    outcomes = (learn(outcomes.0, passing), learn(outcomes.1, failing));
                }
                return outcomes;
            }
        };
        self.found.expressions.insert(test.id, Ty::BOOL);
        outcomes
    }

    /// Each variable that a test has just looked at, with its type if that passed and if it failed.
    fn lessons(&mut self, test: &Expr) -> Vec<(VarId, Ty, Ty)> {
        let Kind::Op(op, operands) = &test.kind else { return Vec::new() };
        let bounds = (0..2).filter_map(|position| self.bound_through(test, position));
        let bounds = Vec::from_iter(bounds);
        let lesson = |position: usize| {
            let subject = operands.get(position)?;
            let (subject, is_named) = match &subject.kind {
                Kind::Op(Op::TypeOf, inner) => (&inner[0], true),
                // An assignment that is tested ends by reading its variable.
                Kind::Block(Block { value: Some(last), .. }) if operands.len() == 1 => {
                    (&**last, false)
                }
                _ => (subject, false),
            };
            let Kind::Var(variable) = subject.kind else { return None };
            if !self.can_narrow(variable) || operands.len() > 1 && test.changes(variable) {
                return None;
            }
            let ty = &self.found.expressions.get(subject.id)?.clone();
            let other = operands.get(1 - position);
            let (passing, failing) = match is_named {
                true => self.by_name(*op, ty, other?)?,
                false => self.by_test(*op, ty, other, position == 0)?,
            };
            Some((variable, passing, failing))
        };
        (0..2).filter_map(lesson).chain(bounds).collect()
    }

    /// The same, where an operand of a comparison is like `2 × variable + gap`, and all is whole.
    fn bound_through(&self, test: &Expr, position: usize) -> Option<(VarId, Ty, Ty)> {
        let Kind::Op(op, sides) = &test.kind else { return None };
        let (mut subject, other) = (sides.get(position)?, sides.get(1 - position)?);
        matches!(subject.kind, Kind::Op(Op::NumAdd | Op::NumSub | Op::NumMul, _)).then_some(())?;
        let whole = |expr: &Expr| self.type_found(expr)?.whole();
        let mut outcomes: [_; 2] =
            compared(*op, whole(subject)?, whole(other)?, position == 0)?.into();
        while let Kind::Op(step, operands) = &subject.kind {
            // At the limit a step is not exact.
            whole(subject).filter(|it| !it.reaches_limit())?;
            let [first, second] = &operands[..] else { return None };
            let is_swapped = *step != Op::NumSub && matches!(first.kind, Kind::Literal(_));
            let (inner, by) = if is_swapped { (second, first) } else { (first, second) };
            let (own, by) = (whole(inner)?, whole(by)?);
            for outcome in outcomes.iter_mut() {
                let Some(result) = *outcome else { continue };
                let [low, high] = Interval::first_operand(*step, by, result)?;
                *outcome = own.between(low, high);
            }
            subject = inner;
        }
        let variable =
            subject.as_variable().filter(|&it| self.can_narrow(it) && !test.changes(it))?;
        let [passing, failing] = outcomes.map(|it| it.map_or(Ty::NEVER, Ty::number));
        Some((variable, passing, failing))
    }

    fn type_found(&self, expr: &Expr) -> Option<Ty> {
        match &expr.kind {
            Kind::Literal(literal) => Some(self.world.literal(literal)),
            _ => self.found.expressions.get(expr.id).cloned(),
        }
    }

    /// Learns from an operation that would have thrown if its `subject` were null.
    pub fn note_use(&mut self, whole: &Expr, subject: &Expr, ty: &Ty) {
        let is_vague = ty.bare_kinds().meets(Kinds::OBJECT);
        if let Some(variable) =
            subject.as_variable().filter(|_| ty.may_be(Kinds::NULL) && !is_vague)
            && !(self.world.usage[variable].is_mutable() && whole.changes(variable))
        {
            let present = self.variable(variable).without(Kinds::NULL);
            self.narrow(variable, present);
        }
    }

    fn by_test(
        &mut self,
        op: Op,
        ty: &Ty,
        other: Option<&Expr>,
        is_first: bool,
    ) -> Option<(Ty, Ty)> {
        let other_type = other.and_then(|other| self.type_found(other));
        match (op, other.map(|other| &other.kind)) {
            (Op::IsNull, _) => Some((ty.only(Kinds::NULL), ty.without(Kinds::NULL))),
            (Op::IsNatural, _) => {
                let natural = other_type?.whole()?.join(Interval::ZERO);
                let passing = match ty.only(Kinds::NUM).whole() {
                    Some(own) => own.between(0, natural.high),
                    None => ty.may_be(Kinds::NUM).then_some(natural),
                };
                Some((passing.map_or(Ty::NEVER, Ty::number), ty.clone()))
            }
            (Op::Truth, _) => Some((ty.truthy(), ty.clone())),
            (Op::HasType, Some(Kind::Literal(Literal::Type(annotation)))) => {
                Some((self.passing(ty, annotation), self.world.failing(ty, annotation)))
            }
            (Op::InstanceOf, _) if is_first => {
                match other_type?.without(Kinds::NULL).only_site()? {
                    Site::Class(class) => Some((self.instances(ty, class), ty.clone())),
                    Site::LibraryClass(class) => {
                        Some((self.library_instances(ty, class), ty.clone()))
                    }
                    _ => None,
                }
            }
            _ => {
                let (passing, failing) = compared(op, ty.whole()?, other_type?.whole()?, is_first)?;
                Some([passing, failing].map(|it| it.map_or(Ty::NEVER, Ty::number)).into())
            }
        }
    }

    /// `typeof x` against the name of a built-in type. A class can have such a name too.
    fn by_name(&self, op: Op, ty: &Ty, name: &Expr) -> Option<(Ty, Ty)> {
        let Kind::Literal(Literal::Str(name)) = &name.kind else { return None };
        let kinds = Kinds::named(name)?;
        let world = self.world;
        let has_namesake = world.has_unseen_subclasses
            || world.program.layouts.iter().any(|layout| layout.name == *name);
        let named = ty.only(if has_namesake { kinds | Kinds::OBJECT } else { kinds });
        match op {
            Op::StrEq | Op::Same | Op::NumEq => Some((named, ty.without(kinds))),
            Op::StrNe | Op::NumNe => Some((ty.without(kinds), named)),
            _ => None,
        }
    }

    /// Gives the values of `checked` that pass an annotation, which from here on are all it has.
    pub fn expect(&mut self, checked: &Expr, ty: &Ty, annotation: &Type, or_null: bool) -> Ty {
        let null = if or_null { ty.only(Kinds::NULL) } else { Ty::NEVER };
        let passing = self.passing(ty, annotation).join(&null);
        if let Kind::Var(variable) = checked.kind {
            self.narrow(variable, passing.clone());
        }
        passing
    }
}

/// Whether an expression is a Boolean that is made of tests.
fn is_test(expr: &Expr) -> bool {
    use Op::*;
    match expr.kind {
        Kind::And(..) | Kind::Or(..) | Kind::Literal(Literal::Bool(_)) => true,
        Kind::Op(op, _) => [Not, Truth, IsNull, IsNatural, HasType, InstanceOf, Same, StrEq, StrNe]
            .into_iter()
            .chain([NumEq, NumNe, NumLt, NumLe, NumGt, NumGe])
            .any(|test| test == op),
        _ => false,
    }
}

/// What is left of `own` if a comparison with `other` passes, and if it fails.
fn compared(
    op: Op,
    own: Interval,
    other: Interval,
    is_first: bool,
) -> Option<(Option<Interval>, Option<Interval>)> {
    let at_most = |gap: i64| own.between(i64::MIN, other.high - gap);
    let at_least = |gap: i64| own.between(other.low + gap, i64::MAX);
    let equal = own.between(other.low, other.high);
    let is_only = |bound: i64| i64::from(other.low == bound && other.high == bound);
    let unequal = own.between(own.low + is_only(own.low), own.high - is_only(own.high));
    Some(match (op, is_first) {
        (Op::NumLt, true) | (Op::NumGt, false) => (at_most(1), at_least(0)),
        (Op::NumLe, true) | (Op::NumGe, false) => (at_most(0), at_least(1)),
        (Op::NumGt, true) | (Op::NumLt, false) => (at_least(1), at_most(0)),
        (Op::NumGe, true) | (Op::NumLe, false) => (at_least(0), at_most(1)),
        (Op::NumEq | Op::Same, _) => (equal, unequal),
        (Op::NumNe, _) => (unequal, equal),
        _ => return None,
    })
}
