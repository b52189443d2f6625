//! Code and all that it holds, as plain data that any thread can have.

use std::collections::HashMap;

use super::{Needs, RECIPES, Recipe};
use crate::blueprint;
use crate::entry::Entry;
use crate::function::Definition;
use crate::raw::{Kind, Value, Var};

/// Some functions and classes. Each part is known by its position.
#[derive(Default)]
pub struct Portable {
    pub(super) parts: Vec<Part>,
    /// The part for each of the functions and classes.
    pub(super) roots: Vec<usize>,
}

pub(super) struct Part {
    pub form: Form,
    /// The two items of its blueprint, if it has one.
    pub blueprint: Vec<usize>,
    /// The values of the outer names in that.
    pub outer: Vec<usize>,
    pub needs: Needs,
    /// What each slot of its needs holds.
    pub held: Vec<usize>,
}

pub(super) enum Form {
    Scalar(Scalar),
    Static(&'static Definition),
    /// With its captures.
    Closure(Entry, Vec<usize>),
    /// A variable that closures share.
    Cell(usize),
    /// With its place in the order of declaration.
    Class(usize, Recipe),
    /// It cannot leave its thread.
    Bound,
}

#[derive(PartialEq)]
pub(super) enum Scalar {
    Null,
    Bool(bool),
    /// Its bits, which tell −0 from 0.
    Num(u64),
    Str(String),
    Bytes(Vec<u8>),
}

impl Scalar {
    pub fn of(value: &Value) -> Option<Scalar> {
        Some(match value.kind() {
            Kind::Null if value.is_null() => Scalar::Null,
            Kind::Bool(truth) => Scalar::Bool(truth),
            Kind::Num(number) => Scalar::Num(number.to_bits()),
            Kind::Str(text) => Scalar::Str(text.to_string()),
            Kind::Bytes(bytes) => Scalar::Bytes(bytes.to_vec()),
            _ => return None,
        })
    }

    pub fn value(&self) -> Value {
        match self {
            Scalar::Null => Value::NULL,
            Scalar::Bool(truth) => (*truth).into(),
            Scalar::Num(bits) => f64::from_bits(*bits).into(),
            Scalar::Str(text) => text.as_str().into(),
            Scalar::Bytes(bytes) => Value::bytes(&bytes[..]),
        }
    }
}

impl Part {
    /// The parts that it cannot do without.
    pub fn links(&self) -> impl Iterator<Item = usize> {
        let own = match &self.form {
            Form::Closure(_, captures) => &captures[..],
            Form::Cell(content) => std::slice::from_ref(content),
            _ => &[],
        };
        [own, &self.blueprint, &self.outer, &self.held].into_iter().flatten().copied()
    }
}

impl Portable {
    /// Of `code`, as it is now.
    pub fn of(code: &[Value]) -> Portable {
        let mut found = Found::default();
        let (roots, mut parts) = (found.positions(code), Vec::new());
        while let Some(value) = found.values.get(parts.len()).cloned() {
            parts.push(found.part(&value));
        }
        Portable { parts, roots }
    }
}

/// The values that are to have parts.
#[derive(Default)]
struct Found {
    values: Vec<Value>,
    by_identity: HashMap<u64, usize>,
}

impl Found {
    fn position(&mut self, value: &Value) -> usize {
        *self.by_identity.entry(value.bits()).or_insert_with(|| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }

    fn positions(&mut self, values: &[Value]) -> Vec<usize> {
        values.iter().map(|value| self.position(value)).collect()
    }

    fn part(&mut self, value: &Value) -> Part {
        let form = self.form(value).unwrap_or(Form::Bound);
        let blueprint = match form {
            Form::Bound => Vec::new(),
            _ => blueprint::of(value).members().unwrap_or_default(),
        };
        let outer = blueprint.get(1).and_then(|outer| outer.invoke(&[]).ok()?.members());
        let mut outer = outer.unwrap_or_default();
        let needs: Needs = outer.pop().and_then(|last| last.native().copied()).unwrap_or_default();
        Part {
            form,
            blueprint: self.positions(&blueprint),
            outer: self.positions(&outer),
            needs,
            held: needs.slots.iter().map(|(_, slot)| self.position(&slot.get())).collect(),
        }
    }

    fn form(&mut self, value: &Value) -> Option<Form> {
        if let Some(definition) = Definition::of(value) {
            return Some(Form::Static(definition));
        }
        if let Some(cell) = value.downcast::<Var<Value>>() {
            return Some(Form::Cell(self.position(&cell.get())));
        }
        match value.kind() {
            Kind::Function(function) => {
                let (entry, captures) = function.as_compiled()?;
                Some(Form::Closure(entry, self.positions(captures)))
            }
            Kind::Class(_) => RECIPES.with_borrow(|all| {
                let place = all.iter().position(|it| it.slot.get().bits() == value.bits())?;
                Some(Form::Class(place, all[place]))
            }),
            _ => Scalar::of(value).map(Form::Scalar),
        }
    }
}
