//! The places that an edit can change.

use std::rc::Rc;

use zuzu_compiler::ir;
use zuzu_runtime::Var;
use zuzu_runtime::prelude::*;

use crate::code::{Code, code, storing};
use crate::frame::{Frame, Outcome};
use crate::modules::ModuleVariable;
use crate::translator::Translator;
use crate::variables::{Address, Holder, Holding, as_cell};

/// A place whose parts are yet to be evaluated.
pub enum Locator {
    Slot(usize),
    Module(Rc<ModuleVariable>),
    /// A part, and what makes a place of it.
    One(Code, fn(Value) -> Location<'static>),
    Field(Code, usize),
    Element(Code, Code),
    Entry(Code, Code),
}

pub enum Location<'a> {
    Variable(&'a Var<Value>),
    Cell(Value),
    Reference(Value),
    Fixed(Value),
    Field(Value, usize),
    Element(Value, f64),
    Entry(Value, Str),
}

impl Locator {
    #[inline(always)]
    pub fn locate<'a>(&'a self, frame: &'a Frame) -> Outcome<Location<'a>> {
        Ok(match self {
            Locator::Slot(slot) => Location::Variable(frame.slot(*slot)),
            Locator::Module(variable) => Location::Variable(&variable.content),
            Locator::One(part, location) => location(part.run(frame)?),
            Locator::Field(object, slot) => Location::Field(object.run(frame)?, *slot),
            Locator::Element(items, index) => {
                Location::Element(items.run(frame)?, frame.attempt(index.run(frame)?.to_num())?)
            }
            Locator::Entry(map, key) => {
                Location::Entry(map.run(frame)?, frame.attempt(key.run(frame)?.to_str())?)
            }
        })
    }
}

/// Runs `$body` with the runtime's own place for a location, or `$by_reference`.
macro_rules! with_place {
    ($location:expr, |$place:pat_param| $body:expr, |$reference:pat_param| $by_reference:expr) => {
        match $location {
            Location::Variable(variable) => {
                let $place = *variable;
                $body
            }
            Location::Cell(cell) => {
                let $place = as_cell(cell);
                $body
            }
            Location::Fixed(value) => {
                let $place = value.fixed();
                $body
            }
            Location::Field(object, slot) => {
                let $place = object.field(*slot);
                $body
            }
            Location::Element(items, index) => {
                let $place = items.element(*index);
                $body
            }
            Location::Entry(map, key) => {
                let $place = map.entry(key);
                $body
            }
            Location::Reference($reference) => $by_reference,
        }
    };
}

impl Place for &Location<'_> {
    #[inline(always)]
    fn read(&self) -> Result<Value> {
        with_place!(*self, |place| Place::read(&place), |reference| reference.invoke(&[]))
    }

    fn write(&mut self, value: Value) -> Result<()> {
        with_place!(*self, |mut place| place.write(value), |it| it.invoke(&[&value]).map(drop))
    }

    fn release(&mut self) {
        with_place!(*self, |mut place| Place::release(&mut place), |_| ())
    }
}

impl Translator<'_> {
    pub fn place(&mut self, place: &ir::Place) -> Locator {
        match place {
            ir::Place::Var(variable) => {
                let Address { holder, holding } = self.address(*variable);
                match (holding, holder) {
                    (Holding::Value, Holder::Slot(slot)) => Locator::Slot(slot),
                    (Holding::Value, Holder::Module(variable)) => Locator::Module(variable),
                    (Holding::Value, holder) => Locator::One(holder.reader(), Location::Fixed),
                    (Holding::Cell, holder) => Locator::One(holder.reader(), Location::Cell),
                    (Holding::Reference, it) => Locator::One(it.reader(), Location::Reference),
                }
            }
            ir::Place::Field(object, slot) => Locator::Field(self.expr(object), slot.index),
            ir::Place::Element(items, at) => Locator::Element(self.expr(items), self.expr(at)),
            ir::Place::Entry(map, key) => Locator::Entry(self.expr(map), self.expr(key)),
            ir::Place::Fixed(value) => Locator::One(self.expr(value), Location::Fixed),
        }
    }

    /// Reads a field, or assigns it `value`.
    pub fn field_access(
        &mut self,
        object: &ir::Expr,
        slot: usize,
        value: Option<&ir::Expr>,
    ) -> Code {
        let is_own = matches!(object.kind, ir::Kind::Var(variable)
            if matches!(self.address(variable), Address { holder: Holder::This, .. }));
        match (is_own, self.expr(object), value.map(|value| self.expr(value))) {
            (true, _, None) => code(move |frame| Ok(frame.this.field(slot).get())),
            (true, _, Some(value)) => {
                storing(value, move |frame, it| frame.this.field(slot).set(it))
            }
            (false, object, None) => code(move |frame| Ok(object.run(frame)?.field(slot).get())),
            (false, object, Some(value)) => code(move |frame| {
                object.run(frame)?.field(slot).set(value.run(frame)?);
                Ok(Value::NULL)
            }),
        }
    }
}
