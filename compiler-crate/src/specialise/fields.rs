//! Reading and writing fields by their slots.

use super::conversions::convert;
use super::{Known, Specialiser};
use crate::infer::{FieldFacts, Kinds, Site};
use crate::ir::{ClassId, Literal, Op, Slot};
use crate::operations::{Form, Repr, forms};
use crate::typed::{Expr, Kind, Operation, Part};

const FOR_FIELD: &[Form] = forms!((Fixed) -> Any throws = Lending(for_field));

impl<'a> Specialiser<'a> {
    pub(super) fn get(&self, object: Expr, slot: Slot) -> Expr {
        Operation::Get(Part::Slot(slot)).on([holder(object, slot)], self.facts.slot_repr(slot), 0)
    }

    pub(super) fn set(&self, object: Expr, slot: Slot, value: Expr) -> Expr {
        let value = convert(value, self.facts.slot_repr(slot));
        Operation::Set(Part::Slot(slot)).on([holder(object, slot), value], Repr::Null, 0)
    }

    /// A field that a method names, and perhaps a value for it that has been checked.
    pub(super) fn own_field(&self, operands: Vec<Known>) -> Expr {
        let mut operands = operands.into_iter().map(|operand| operand.expr);
        let (Some(object), Some(Kind::Literal(Literal::Slot(slot)))) =
            (operands.next(), operands.next().map(|slot| slot.kind))
        else {
            unreachable!("a field has an object and a slot")
        };
        let slot = self.facts.classes.first_declared(slot);
        match operands.next() {
            Some(value) => self.set(object, slot, value),
            None => self.get(object, slot),
        }
    }

    /// The class and the field, if `object{key}` is the same field of every object that it can be.
    /// To be assigned, it must have the same rules in each too.
    fn field_named(&self, operands: &[Known]) -> Option<(ClassId, &'a FieldFacts<'a>)> {
        let (ty, Kind::Literal(Literal::Str(key))) = (&operands[0].ty, &operands[1].expr.kind)
        else {
            return None;
        };
        let class = self.facts.class_of(ty, self.module)?;
        let field = self.facts.classes[class].fields.get(&**key)?;
        let has_same_rules = |site: &Site| matches!(*site, Site::Instance(it) if self.facts.classes[it].fields[&**key].declared_by == field.declared_by);
        let is_allowed = operands.len() == 2
            || ty.sites().iter().all(has_same_rules)
                && !field.declaration.is_some_and(|it| it.is_const);
        (is_allowed && ty.bare_kinds().without(Kinds::NULL) == Kinds::NONE)
            .then_some((class, field))
    }

    pub(super) fn is_known_field(&self, operands: &[Known]) -> bool {
        self.field_named(operands).is_some()
    }

    /// `object{key}`, or an assignment to it.
    pub(super) fn field(&mut self, mut operands: Vec<Known>, line: u32) -> Expr {
        let (class, field) = self.field_named(&operands).expect("the field is known");
        let mut setup = Vec::new();
        let object = self.holder_of_key(&mut operands, Repr::Object(class), line, &mut setup);
        let access = match operands.pop() {
            Some(value) => self.set(object, field.slot, self.admitted(field, value, line)),
            None => self.get(object, field.slot),
        };
        Expr::after(setup, access)
    }

    /// Takes the container and the key out of `operands`, and gives the container as a `repr`. It
    /// throws if that is null, once any value to store is evaluated.
    pub(super) fn holder_of_key(
        &mut self,
        operands: &mut Vec<Known>,
        repr: Repr,
        line: u32,
        setup: &mut Vec<Expr>,
    ) -> Expr {
        operands.remove(1);
        if !operands[0].ty.may_be(Kinds::NULL) {
            return convert(operands.remove(0).expr, repr);
        }
        self.evaluate_first(operands, 1, setup);
        Operation::Form(&FOR_FIELD[0]).on(
            [convert(operands.remove(0).expr, repr.or_null())],
            repr,
            line,
        )
    }

    pub(super) fn needs_check(&self, field: &FieldFacts, value: &Known) -> bool {
        let annotation = field.declaration.and_then(|it| it.ty.as_ref());
        annotation.is_some_and(|annotation| !self.passes(value, annotation, true))
    }

    /// What a field stores when it is given `value`.
    pub(super) fn admitted(&self, field: &FieldFacts, mut value: Known, line: u32) -> Expr {
        let Some(declaration) = field.declaration else { return value.expr };
        if let Some(ty) = declaration.ty.as_ref().filter(|_| self.needs_check(field, &value)) {
            let fixed = [Literal::Type(ty.clone()), Literal::Word(declaration.name.clone())];
            let operands = [value].into_iter().chain(fixed.map(|it| Expr::fixed(it).into()));
            value = self
                .in_form(&Op::ExpectOrNull.candidates(true)[0], operands.collect(), line)
                .into();
        }
        if declaration.is_weak {
            return self.in_form(&Op::Weaken.candidates(true)[0], vec![value], line);
        }
        value.expr
    }
}

/// An object as an instance of the class that first declares a slot.
fn holder(object: Expr, slot: Slot) -> Expr {
    convert(object, slot.class.map_or(Repr::Any, Repr::Object))
}
