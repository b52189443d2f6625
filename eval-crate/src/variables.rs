//! Where variables live, and the code that reads and assigns them.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use zuzu_compiler::ir::{Expr, FunctionId, VarId};
use zuzu_compiler::outline::Passing;
use zuzu_runtime::prelude::*;

use crate::blocks::Step;
use crate::code::{Code, code, storing};
use crate::frame::{Frame, NEAR_SLOTS};
use crate::modules::ModuleVariable;
use crate::translator::Translator;

/// A variable of the running function.
#[derive(Clone, Copy)]
pub struct Local {
    pub slot: usize,
    /// Whether the slot holds a cell, which closures share.
    pub is_shared: bool,
}

impl Local {
    /// Makes a new variable, which no closure has yet.
    #[inline(always)]
    pub fn declare(self, frame: &Frame, value: Value) {
        frame.slot(self.slot).set(if self.is_shared { Shared::new(value).cast() } else { value });
    }
}

/// How code finds a variable.
#[derive(Clone)]
pub struct Address {
    pub holder: Holder,
    pub holding: Holding,
}

#[derive(Clone)]
pub enum Holder {
    Slot(usize),
    Capture(usize),
    This,
    Module(Rc<ModuleVariable>),
}

/// What a holder has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holding {
    Value,
    Cell,
    /// A function of compiled code, which reads when given no argument and writes when given one.
    Reference,
}

impl From<Local> for Address {
    fn from(Local { slot, is_shared }: Local) -> Self {
        let holding = if is_shared { Holding::Cell } else { Holding::Value };
        Address { holder: Holder::Slot(slot), holding }
    }
}

impl From<Passing> for Holding {
    fn from(passing: Passing) -> Self {
        if passing == Passing::ByReference { Holding::Reference } else { Holding::Value }
    }
}

impl Holder {
    pub fn reader(self) -> Code {
        match self {
            Holder::Slot(slot @ ..NEAR_SLOTS) => Code::Slot(slot),
            Holder::Slot(slot) => code(move |frame| Ok(frame.slot(slot).get())),
            Holder::Capture(index) => code(move |frame| Ok(frame.captures[index].clone())),
            Holder::This => code(|frame| Ok(frame.this.clone())),
            Holder::Module(variable) => code(move |_| Ok(variable.content.get())),
        }
    }
}

impl Address {
    pub fn reader(self) -> Code {
        match (self.holding, self.holder) {
            (Holding::Value, holder) => holder.reader(),
            (Holding::Cell, Holder::Capture(index)) => {
                code(move |frame| Ok(as_cell(&frame.captures[index]).get()))
            }
            (Holding::Cell, holder) => {
                let cell = holder.reader();
                code(move |frame| Ok(as_cell(&cell.run(frame)?).get()))
            }
            (Holding::Reference, holder) => {
                let reference = holder.reader();
                code(move |frame| frame.attempt(reference.run(frame)?.invoke(&[])))
            }
        }
    }

    fn writer(self, value: Code) -> Step {
        let store = match (self.holding, self.holder) {
            (Holding::Value, Holder::Slot(slot @ ..NEAR_SLOTS)) => return Step(value, Some(slot)),
            (Holding::Value, Holder::Slot(slot)) => {
                storing(value, move |frame, it| frame.slot(slot).set(it))
            }
            (Holding::Value, Holder::Module(variable)) => {
                storing(value, move |_, it| variable.content.set(it))
            }
            (Holding::Value, _) => unreachable!("what a closure assigns is in a cell"),
            (Holding::Cell, holder) => {
                let cell = holder.reader();
                code(move |frame| {
                    let value = value.run(frame)?;
                    as_cell(&cell.run(frame)?).set(value);
                    Ok(Value::NULL)
                })
            }
            (Holding::Reference, holder) => {
                let reference = holder.reader();
                code(move |frame| {
                    let value = value.run(frame)?;
                    frame.attempt(reference.run(frame)?.invoke(&[&value])).map(|_| Value::NULL)
                })
            }
        };
        Step(store, None)
    }
}

#[inline(always)]
pub fn as_cell(cell: &Value) -> &zuzu_runtime::Var<Value> {
    cell.view::<Shared<Value>>().place()
}

/// The variables of one function. Blocks that are not open at once have the same slots.
#[derive(Default)]
pub struct Layout {
    pub function: Option<FunctionId>,
    pub addresses: HashMap<VarId, Address>,
    /// The variable in each slot that is in use.
    declared: Vec<VarId>,
    /// The most slots that are in use at once.
    pub height: usize,
    /// Where the function around this one has each of its captures.
    pub captures: Vec<Holder>,
}

impl Layout {
    pub fn of(function: FunctionId) -> Self {
        Self { function: Some(function), ..Self::default() }
    }

    /// Gives the first slot that the block would have.
    pub fn open_block(&self) -> usize {
        self.declared.len()
    }

    /// Gives the block's slots, which are then free.
    pub fn close_block(&mut self, first_slot: usize) -> Range<usize> {
        let slots = first_slot..self.declared.len();
        for variable in self.declared.drain(first_slot..) {
            self.addresses.remove(&variable);
        }
        slots
    }
}

impl Translator<'_> {
    /// Gives a variable a slot, until the end of the innermost block.
    pub fn declare(&mut self, variable: VarId) -> Local {
        let usage = &self.usage[variable];
        // A closure takes a copy of what never changes, but a copy would not be weak.
        let is_shared =
            usage.is_captured && (usage.is_mutable() || self.program[variable].may_be_weak);
        self.declare_as(variable, is_shared)
    }

    pub fn declare_as(&mut self, variable: VarId, is_shared: bool) -> Local {
        let layout = self.layout();
        let local = Local { slot: layout.declared.len(), is_shared };
        layout.declared.push(variable);
        layout.height = layout.height.max(layout.declared.len());
        layout.addresses.insert(variable, local.into());
        local
    }

    pub fn address(&mut self, variable: VarId) -> Address {
        self.existing(variable).unwrap_or_else(|| self.address_at(self.layouts.len() - 1, variable))
    }

    fn existing(&mut self, variable: VarId) -> Option<Address> {
        let in_module = self.in_modules[variable.0].clone();
        in_module.or_else(|| self.layout().addresses.get(&variable).cloned())
    }

    /// Each function between the variable's own and the one at `depth` captures it.
    fn address_at(&mut self, depth: usize, variable: VarId) -> Address {
        if let Some(address) = self.layouts[depth].addresses.get(&variable) {
            return address.clone();
        }
        let outer = depth.checked_sub(1).expect("a variable is declared before it is used");
        let Address { holder, holding } = self.address_at(outer, variable);
        let layout = &mut self.layouts[depth];
        let address = Address { holder: Holder::Capture(layout.captures.len()), holding };
        layout.captures.push(holder);
        layout.addresses.insert(variable, address.clone());
        address
    }

    /// Each run makes a new variable, except at a top level, which closures may have captured
    /// from before the declaration.
    pub fn declaration(&mut self, variable: VarId, value: &Expr) -> Step {
        if let Some(Address { holder: Holder::Module(variable), .. }) = self.existing(variable) {
            return Step(self.module_declaration(variable, value), None);
        }
        if self.existing(variable).is_some() {
            return self.assignment(variable, value);
        }
        let (value, local) = (self.expr(value), self.declare(variable));
        if !local.is_shared {
            return Address::from(local).writer(value);
        }
        Step(storing(value, move |frame, it| local.declare(frame, it)), None)
    }

    pub fn assignment(&mut self, variable: VarId, value: &Expr) -> Step {
        self.address(variable).writer(self.expr(value))
    }
}
