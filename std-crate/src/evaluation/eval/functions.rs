//! Functions and closures.

use std::rc::Rc;

use zuzu_compiler::ir::{FunctionId, Role};
use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;

use super::code::{Code, Exit, Frame, code};
use super::parameters::Parameters;
use super::translator::Translator;
use super::variables::{Cell, Slot};

/// A function without its captures.
pub struct Body {
    code: Code,
    slot_count: usize,
    params: Parameters,
    /// The slot for its receiver, or for the function itself.
    first: Option<usize>,
    /// The slot for each capture.
    captures: Vec<usize>,
}

impl Body {
    pub fn call(&self, captures: &[Rc<Cell>], first: &Value, args: Args) -> Result<Value> {
        let mut frame = Frame { slots: vec![Slot::EMPTY; self.slot_count], args };
        self.params.bind(args, &mut frame.slots)?;
        if let Some(slot) = self.first {
            frame.slots[slot] = Slot::Own(first.clone());
        }
        for (&slot, cell) in self.captures.iter().zip(captures) {
            frame.slots[slot] = Slot::Shared(Rc::clone(cell));
        }
        match (self.code)(&mut frame) {
            Ok(value) | Err(Exit::Return(value)) => Ok(value),
            Err(Exit::Throw(thrown)) => Err(thrown),
            Err(Exit::Jump(_)) => unreachable!("a jump is inside its target"),
        }
    }
}

/// A function, and where its captures are in the frame that it is made in.
pub struct Template {
    body: Rc<Body>,
    sources: Vec<usize>,
}

impl Template {
    pub fn close(&self, frame: &mut Frame) -> Closure {
        self.close_over(|slot| frame.slots[slot].share())
    }

    pub fn close_over(&self, cell: impl FnMut(usize) -> Rc<Cell>) -> Closure {
        let captures = self.sources.iter().copied().map(cell).collect();
        Closure { body: Rc::clone(&self.body), captures }
    }
}

/// A function with its captures. Its body holds no other variables but those of modules.
pub struct Closure {
    body: Rc<Body>,
    captures: Vec<Rc<Cell>>,
}

traced! { Closure { captures } }

impl Closure {
    pub fn call(&self, first: &Value, args: Args) -> Result<Value> {
        self.body.call(&self.captures, first, args)
    }
}

impl Translator<'_> {
    pub fn closure(&mut self, function: FunctionId) -> Code {
        let template = self.template(function);
        code(move |frame| Ok(Function::holding(template.close(frame), Closure::call)))
    }

    pub fn template(&mut self, function: FunctionId) -> Template {
        let (body, sources) = self.body(function);
        Template { body: Rc::new(body), sources }
    }

    /// The function, and the slot of each of its captures in the function around it.
    pub fn body(&mut self, id: FunctionId) -> (Body, Vec<usize>) {
        let function = &self.program[id];
        let ((params, code), mut layout) = self.in_function(id, |this| {
            (this.parameters(&function.params), this.block(&function.body))
        });
        let slot_count = layout.slots.len();
        // A function that captured itself would never be freed.
        let first = match function.role {
            Role::Method { receiver: first, .. } | Role::Named(first) => {
                layout.slots.remove(&first)
            }
            _ => None,
        };
        let mut free = Vec::from_iter(layout.slots);
        // A fragment's top level owns what it is passed, but finds it in the slots around it.
        free.retain(|(it, _)| self.program[*it].owner != id || self.layout.slots.contains_key(it));
        free.sort_unstable();
        let (sources, captures) =
            free.into_iter().map(|(variable, slot)| (self.slot(variable), slot)).unzip();
        (Body { code, slot_count, params, first, captures }, sources)
    }
}
