//! The places where types gather, and the functions to go over again when one grows.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::escape::Escaped;
use super::{CollectionId, Kinds, Site, Ty};
use crate::ir::{ClassId, FunctionId, ModuleId, Slot, VarId};
use crate::source::Span;

/// A cell with more sites of one sort than this gives those up. That bounds the cost of a join.
const MAX_SITES: usize = 256;

/// After growing this often, a cell's Numbers grow in large steps.
const EXACT_GROWTHS: u32 = 3;

/// What becomes of the bounds of a cell's Numbers when they move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bounds {
    Sought,
    Dropped,
}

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
    /// The class and its direct instances, once they have escaped.
    Escaped(ClassId),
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
    /// The sorts of value whose sites it has given up.
    full: Kinds,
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
    bounds: Bounds,
}

impl Cells {
    pub fn new(variables: usize, functions: usize, bounds: Bounds) -> Cells {
        let empty = |count| std::iter::repeat_with(Contents::default).take(count).collect();
        Cells {
            variables: empty(variables),
            results: empty(functions),
            others: HashMap::default(),
            items: Vec::new(),
            waiting: VecDeque::new(),
            is_waiting: vec![false; functions],
            bounds,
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
    pub fn add(
        &mut self,
        cell: Cell,
        ty: &Ty,
        place: (ModuleId, Span),
        escaped: &Escaped,
    ) -> Vec<Site> {
        let (bounds, contents) = (self.bounds, self.get_mut(cell));
        if contents.ty.includes(ty) {
            return Vec::new();
        }
        let is_lost = |site: &&Site| contents.leaks || contents.full.meets(site.kind());
        let mut escaping = Vec::from_iter(ty.sites().iter().filter(is_lost).copied());
        // A bare sort stands for all of it that has escaped.
        let (bare, full) = (contents.ty.bare_kinds() | ty.bare_kinds(), contents.full);
        let adds = |site: Site| {
            !(full.meets(site.kind()) || bare.meets(site.kind()) && escaped.contains(&site))
        };
        let new = ty.filter(Kinds::ALL, adds);
        if !contents.ty.includes(&new) {
            let mut joined = contents.ty.filter(Kinds::ALL, adds).join(&new);
            if let Some(kind) = crowded(joined.sites()) {
                contents.full = full | kind;
                escaping.extend(joined.only(kind).sites());
                joined = joined.without(kind).join(&Ty::of(kind));
            }
            if joined.kinds() != contents.ty.kinds() && place.1 != Span::NONE {
                contents.since = Some(place);
            }
            contents.growths += 1;
            contents.ty = match bounds {
                Bounds::Dropped => joined.unbounded_beyond(&contents.ty),
                Bounds::Sought if contents.growths > EXACT_GROWTHS => joined.widened(&contents.ty),
                Bounds::Sought => joined,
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

    /// Takes a function out of turn, if it is waiting.
    pub fn take_waiting(&mut self, function: FunctionId) -> bool {
        std::mem::take(&mut self.is_waiting[function.0])
    }

    pub fn next_waiting(&mut self) -> Option<FunctionId> {
        std::iter::from_fn(|| self.waiting.pop_front())
            .find(|function| std::mem::take(&mut self.is_waiting[function.0]))
    }
}

/// A sort of value that has too many of these sites.
fn crowded(sites: &[Site]) -> Option<Kinds> {
    let mut runs = sites.chunk_by(|a, b| a.kind() == b.kind());
    runs.find(|run| run.len() > MAX_SITES).map(|run| run[0].kind())
}
