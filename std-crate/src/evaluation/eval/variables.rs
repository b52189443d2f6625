//! Where variables live.

use std::rc::Rc;

use zuzu_compiler::outline::{Outline, Passing};
use zuzu_runtime::Var;
use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;

use super::code::Frame;

/// A variable that outlives a call: a captured one, a module's, or one of compiled code.
pub struct Cell {
    content: Var<Value>,
    passing: Passing,
}

traced! { Cell { content } }

impl Cell {
    pub fn new(value: Value) -> Rc<Cell> {
        Rc::new(Cell { content: Var::new(value), passing: Passing::ByValue })
    }

    /// The value, or the reference to it.
    pub fn as_passed(&self) -> Value {
        self.content.get()
    }

    fn get(&self) -> Result<Value> {
        match self.passing {
            Passing::ByValue => Ok(self.content.get()),
            Passing::ByReference => self.content.get().invoke(&[]),
        }
    }

    fn set(&self, value: Value) -> Result<()> {
        match self.passing {
            Passing::ByValue => self.content.set(value),
            Passing::ByReference => drop(self.content.get().invoke(&[&value])?),
        }
        Ok(())
    }
}

/// An empty cell for each value of an outline.
pub fn cells_for(outline: &Outline) -> Vec<Rc<Cell>> {
    let cell = |passing| Rc::new(Cell { content: Var::new(Value::NULL), passing });
    outline.passings().map(cell).collect()
}

/// Puts the Array that compiled code has passed into the cells for its outline.
pub fn fill(cells: &[Rc<Cell>], values: &Value) {
    let values = values.as_array().into_iter().flat_map(Array::iter);
    cells.iter().zip(values).for_each(|(cell, value)| cell.content.set(value));
}

/// A variable in a frame. It moves to a cell when a closure first captures it.
#[derive(Clone)]
pub enum Slot {
    Own(Value),
    Shared(Rc<Cell>),
}

impl Slot {
    pub const EMPTY: Slot = Slot::Own(Value::NULL);

    pub fn share(&mut self) -> Rc<Cell> {
        let cell = match self {
            Slot::Own(value) => Cell::new(std::mem::take(value)),
            Slot::Shared(cell) => return Rc::clone(cell),
        };
        *self = Slot::Shared(Rc::clone(&cell));
        cell
    }
}

/// How code finds a variable.
pub enum Address {
    Slot(usize),
    Cell(Rc<Cell>),
}

impl Address {
    pub fn in_frame<'a>(&'a self, frame: &'a mut Frame) -> Variable<'a> {
        match self {
            Address::Cell(cell) => Variable::Shared(cell),
            Address::Slot(index) => match &mut frame.slots[*index] {
                Slot::Own(value) => Variable::Own(value),
                Slot::Shared(cell) => Variable::Shared(cell),
            },
        }
    }
}

pub enum Variable<'a> {
    Own(&'a mut Value),
    Shared(&'a Cell),
}

impl Place for Variable<'_> {
    fn read(&self) -> Result<Value> {
        match self {
            Variable::Own(value) => Ok(value.load()),
            Variable::Shared(cell) => cell.get(),
        }
    }

    fn write(&mut self, new: Value) -> Result<()> {
        match self {
            Variable::Own(value) => **value = new,
            Variable::Shared(cell) => cell.set(new)?,
        }
        Ok(())
    }

    fn release(&mut self) {
        match self {
            Variable::Own(value) => **value = Value::NULL,
            Variable::Shared(cell) if cell.passing == Passing::ByValue => {
                cell.content.set(Value::NULL)
            }
            Variable::Shared(_) => {}
        }
    }
}
