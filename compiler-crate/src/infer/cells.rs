//! The places where types gather, and the functions to go over again when one grows.

use std::collections::{HashMap, VecDeque};

use super::{CollectionId, Site, Ty};
use crate::ir::{FunctionId, ModuleId, Slot, VarId};
use crate::source::Span;

/// A cell with more sites than this gives them up. That bounds the cost of a join.
const MAX_COLLECTIONS_AND_FUNCTIONS: usize = 32;
const MAX_SITES: usize = 256;

/// After growing this often, a cell's Numbers grow in large steps.
const EXACT_GROWTHS: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    /// All that a variable holds, over its whole life.
    Var(VarId),
    Result(FunctionId),
    /// A field, in every object that has it.
    Slot(Slot),
    /// The items, or the values, of the collections that one site makes.
    Items(CollectionId),
    /// Those of their values that are stored under one constant key.
    Entry(CollectionId, Key),
    /// Those that are stored under any other.
    Unkeyed(CollectionId),
    /// It holds null if they may lose an item or a key, and otherwise nothing.
    Losses(CollectionId),
}

/// A constant key, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(pub usize);

#[derive(Default)]
pub struct Contents {
    pub ty: Ty,
    /// Whether code outside the program can read it, so that all it is given escapes.
    pub leaks: bool,
    /// The code that last gave it a new sort of value.
    pub since: Option<(ModuleId, Span)>,
    is_full: bool,
    growths: u32,
    readers: Vec<FunctionId>,
}

pub struct Cells {
    variables: Vec<Contents>,
    results: Vec<Contents>,
    others: HashMap<Cell, Contents>,
    items: Vec<Contents>,
    waiting: VecDeque<FunctionId>,
    is_waiting: Vec<bool>,
}

impl Cells {
    pub fn new(variables: usize, functions: usize) -> Cells {
        let empty = |count| std::iter::repeat_with(Contents::default).take(count).collect();
        Cells {
            variables: empty(variables),
            results: empty(functions),
            others: HashMap::new(),
            items: Vec::new(),
            waiting: VecDeque::new(),
            is_waiting: vec![false; functions],
        }
    }

    pub fn new_collection(&mut self) -> CollectionId {
        self.items.push(Contents::default());
        CollectionId(self.items.len() - 1)
    }

    pub fn get(&self, cell: Cell) -> Option<&Contents> {
        match cell {
            Cell::Var(id) => self.variables.get(id.0),
            Cell::Result(id) => self.results.get(id.0),
            Cell::Items(id) => self.items.get(id.0),
            _ => self.others.get(&cell),
        }
    }

    pub fn get_mut(&mut self, cell: Cell) -> &mut Contents {
        match cell {
            Cell::Var(id) => &mut self.variables[id.0],
            Cell::Result(id) => &mut self.results[id.0],
            Cell::Items(id) => &mut self.items[id.0],
            _ => self.others.entry(cell).or_default(),
        }
    }

    /// What a cell holds so far. `reader` waits its turn again when that grows.
    pub fn read(&mut self, cell: Cell, reader: FunctionId) -> Ty {
        let contents = self.get_mut(cell);
        if contents.readers.last() != Some(&reader) {
            contents.readers.push(reader);
        }
        contents.ty.clone()
    }

    /// Adds to a cell, and gives the sites that escape by that.
    pub fn add(&mut self, cell: Cell, ty: &Ty, place: (ModuleId, Span)) -> Vec<Site> {
        let contents = self.get_mut(cell);
        let mut escaping = if contents.leaks { ty.sites().to_vec() } else { Vec::new() };
        let mut joined = contents.ty.join(ty);
        let others = joined.sites().iter().filter(|site| site.class().is_none()).count();
        contents.is_full |=
            others > MAX_COLLECTIONS_AND_FUNCTIONS || joined.sites().len() > MAX_SITES;
        if contents.is_full && !joined.sites().is_empty() {
            escaping.extend(joined.sites());
            joined = joined.filter(joined.kinds(), |_| false).join(&sorts_of(joined.sites()));
        }
        if joined != contents.ty {
            if joined.kinds() != contents.ty.kinds() && place.1 != Span::NONE {
                contents.since = Some(place);
            }
            contents.growths += 1;
            contents.ty = if contents.growths > EXACT_GROWTHS {
                joined.widened(&contents.ty)
            } else {
                joined
            };
            // Each will read it again.
            std::mem::take(&mut contents.readers).into_iter().for_each(|it| self.enqueue(it));
        }
        escaping
    }

    pub fn enqueue(&mut self, function: FunctionId) {
        if !std::mem::replace(&mut self.is_waiting[function.0], true) {
            self.waiting.push_back(function);
        }
    }

    pub fn next_waiting(&mut self) -> Option<FunctionId> {
        self.waiting.pop_front().inspect(|function| self.is_waiting[function.0] = false)
    }
}

fn sorts_of(sites: &[Site]) -> Ty {
    sites.iter().map(|site| Ty::of(site.kind())).collect()
}
