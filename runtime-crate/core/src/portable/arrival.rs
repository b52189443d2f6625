//! Making a worker's copies of compiled code.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use super::Slot;
use super::graph::{Form, Part, Portable, Scalar};
use crate::collections::Array;
use crate::function::{Definition, Function};
use crate::raw::{Boxed, Shared, Value};
use crate::thrown::Result;
use crate::{blueprint, host, stack};

/// What the copies on a thread have taken. A module's variables serve either them, or the
/// module's own top level.
#[derive(Default)]
struct Taken {
    /// By their addresses.
    slots: HashMap<usize, &'static dyn Slot>,
    filled_modules: HashSet<usize>,
    loaded_modules: HashSet<usize>,
}

thread_local! {
    static TAKEN: RefCell<Taken> = RefCell::default();
}

/// Has the thread's end free the copies that are made on it. Call it before anything else runs there.
pub fn prepare_thread() {
    // Thread-locals end in the reverse order of their first use.
    TAKEN.with(|_| ());
    host::at_thread_end(|| TAKEN.take().slots.values().for_each(|slot| slot.set(&Value::NULL)));
}

impl Portable {
    /// Copies those of the `wanted` functions and classes that can stay compiled on this thread.
    ///
    /// `known` has a place for each that it was made of. A class that is there already is the one
    /// that the copies must use. They are added, with the classes that any code may use.
    pub fn open(&self, wanted: &[usize], known: &mut [Option<Value>]) -> Result<()> {
        if self.roots.is_empty() || wanted.iter().all(|&it| known[it].is_some()) {
            return Ok(());
        }
        let is_barred = TAKEN.with_borrow(|taken| self.barred(taken, known));
        let wanted = wanted.iter().map(|&it| self.roots[it]).filter(|&it| !is_barred[it]);
        let wanted = HashSet::<usize>::from_iter(wanted);
        let is_needed = spread(self.parts.len(), wanted.iter().copied(), |part| {
            self.parts[part].links().collect()
        });
        let mut copies = Copies { parts: &self.parts, values: vec![None; self.parts.len()] };
        copies.make(&Vec::from_iter((0..self.parts.len()).filter(|&part| is_needed[part])))?;
        for (&part, known) in self.roots.iter().zip(known) {
            let is_open = matches!(self.parts[part].form, Form::Class(_, it) if it.is_open);
            if known.is_none() && (is_open || wanted.contains(&part)) {
                known.clone_from(&copies.values[part]);
            }
        }
        Ok(())
    }

    /// Keeps one of the functions and classes, and all that need it, from being copied.
    pub fn bar(&mut self, position: usize) {
        self.parts[self.roots[position]].form = Form::Bound;
    }

    /// For each part, whether it or one that it needs cannot be copied.
    fn barred(&self, taken: &Taken, known: &[Option<Value>]) -> Vec<bool> {
        let loads = self.parts.iter().flat_map(|part| part.needs.loads);
        let loads = HashSet::<&usize>::from_iter(loads.chain(&taken.loaded_modules));
        let clashes = |part: &Part| {
            let mut slots = part.needs.slots.iter().zip(&part.held);
            matches!(part.form, Form::Bound)
                || part.needs.loads.iter().any(|module| taken.filled_modules.contains(module))
                || slots.any(|(&(module, slot), &held)| {
                    loads.contains(&module)
                        || taken.slots.contains_key(&slot.address()) && !self.is(held, &slot.get())
                })
        };
        let clashing = (0..self.parts.len()).filter(|&part| clashes(&self.parts[part]));
        let rivalled = self.roots.iter().zip(known).filter_map(|(&part, known)| {
            known.as_ref().is_some_and(|class| !self.is(part, class)).then_some(part)
        });
        let mut users = vec![Vec::new(); self.parts.len()];
        for (user, part) in self.parts.iter().enumerate() {
            part.links().for_each(|used| users[used].push(user));
        }
        spread(self.parts.len(), clashing.chain(rivalled), |part| users[part].clone())
    }

    /// Whether `value` would be this thread's copy of a part.
    fn is(&self, part: usize, value: &Value) -> bool {
        match &self.parts[part].form {
            Form::Scalar(scalar) => Scalar::of(value).as_ref() == Some(scalar),
            Form::Static(own) => Definition::of(value).is_some_and(|it| std::ptr::eq(it, *own)),
            Form::Class(_, recipe) => !value.is_null() && recipe.slot.get().bits() == value.bits(),
            Form::Closure(..) | Form::Cell(_) | Form::Bound => false,
        }
    }
}

/// For each of `count` parts, whether it is among the `first`, or is led to from one that is.
fn spread(
    count: usize,
    first: impl Iterator<Item = usize>,
    next: impl Fn(usize) -> Vec<usize>,
) -> Vec<bool> {
    let (mut is_reached, mut waiting) = (vec![false; count], Vec::from_iter(first));
    while let Some(part) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[part], true) {
            waiting.extend(next(part));
        }
    }
    is_reached
}

struct Copies<'a> {
    parts: &'a [Part],
    values: Vec<Option<Value>>,
}

impl Copies<'_> {
    fn make(&mut self, needed: &[usize]) -> Result<()> {
        let parts = self.parts;
        let mut slots: HashMap<usize, Vec<&'static dyn Slot>> = HashMap::new();
        TAKEN.with_borrow_mut(|taken| {
            for Part { needs, held, .. } in needed.iter().map(|&part| &parts[part]) {
                taken.loaded_modules.extend(needs.loads);
                for (&(module, slot), &held) in needs.slots.iter().zip(held) {
                    taken.filled_modules.insert(module);
                    taken.slots.insert(slot.address(), slot);
                    slots.entry(held).or_default().push(slot);
                }
            }
        });
        // A class is made from what the slots of its parent and its traits hold.
        let mut in_order = needed.to_vec();
        in_order.sort_by_key(|&part| match parts[part].form {
            Form::Class(place, _) => 1 + place,
            Form::Closure(..) => usize::MAX,
            _ => 0,
        });
        for part in in_order {
            let value = self.value(part)?;
            slots.get(&part).into_iter().flatten().for_each(|slot| slot.set(&value));
        }
        needed.iter().try_for_each(|&part| self.complete(part))
    }

    /// Every cycle passes through a cell, a slot or a blueprint, and this fills none of those.
    fn value(&mut self, part: usize) -> Result<Value> {
        if let Some(value) = &self.values[part] {
            return Ok(value.clone());
        }
        let value = match &self.parts[part].form {
            Form::Scalar(scalar) => scalar.value(),
            Form::Static(definition) => definition.value(),
            Form::Closure(entry, captures) => {
                Function::of_parts(*entry, stack::with_room(|| self.all(captures))?.into())
            }
            Form::Cell(_) => Shared::new(Value::NULL).share(),
            Form::Class(_, recipe) if recipe.slot.get().is_null() => {
                super::class(recipe.slot, recipe.is_open, recipe.make);
                (recipe.make)()?
            }
            Form::Class(_, recipe) => recipe.slot.get(),
            Form::Bound => unreachable!("what needs it is barred"),
        };
        Ok(self.values[part].insert(value).clone())
    }

    fn all(&mut self, parts: &[usize]) -> Result<Vec<Value>> {
        parts.iter().map(|&part| self.value(part)).collect()
    }

    fn complete(&mut self, position: usize) -> Result<()> {
        let (part, value) = (&self.parts[position], self.value(position)?);
        if let Form::Cell(content) = part.form {
            value.view::<Shared<Value>>().set(self.value(content)?);
        }
        if !part.blueprint.is_empty() && blueprint::of(&value).is_null() {
            blueprint::attach(&value, Array::of(self.all(&part.blueprint)?));
        }
        Ok(())
    }
}
