//! The walks of one collection.

use std::rc::Rc;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use crate::raw::{self, Contents, Value};
use crate::trace::Trace;

/// The tally of a node that is alive, and later of one that needs no place among the remains.
const FLAGGED: u16 = u16::MAX;
const FULL: u16 = FLAGGED - 1;

/// Something with a count of its owners.
#[derive(Clone)]
pub enum Node {
    Cell(Value),
    Shared(Rc<dyn Trace>),
}

impl Node {
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Node::Cell(cell) => trace_cell(cell, tracer),
            Node::Shared(shared) => shared.trace(tracer),
        }
    }

    pub fn release(&self) {
        match self {
            Node::Cell(cell) => {
                // Should it outlive the others, the next collection finds it as it expects to.
                cell.tally().inspect(|tally| tally.set(0));
                cell.forgo_demolition();
                match cell.contents() {
                    Some(Contents::Object(object)) => object.release(),
                    Some(Contents::Other(payload)) => payload.release(),
                    None => {}
                }
            }
            Node::Shared(shared) => shared.release(),
        }
    }
}

#[inline]
fn trace_cell(cell: &Value, tracer: &mut Tracer) {
    match cell.contents() {
        Some(Contents::Object(object)) => object.trace(tracer),
        Some(Contents::Other(payload)) => payload.trace(tracer),
        None => {}
    }
}

/// An `Rc` has no room for a tally, so it has a record here.
struct Record {
    shared: Rc<dyn Trace>,
    tally: usize,
    is_flagged: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Counting,
    /// Flagging what a reference leads to, and adding it to those found.
    Marking,
    /// The same, but not through weak references.
    Gathering,
}

/// What a [`Trace`] shows its references to.
pub struct Tracer {
    phase: Phase,
    is_discreet: bool,
    /// Whether the node being traced has asked to be kept.
    is_kept: bool,
    /// Holding one here makes it seem to be held from outside.
    kept: Vec<Node>,
    /// The nodes whose own references are still to be traced.
    found: Vec<Node>,
    /// What has not fitted in the tally of a cell, by its bits.
    carried: HashMap<u64, u64, FixedState>,
    records: HashMap<usize, Record, FixedState>,
}

fn address(shared: &Rc<dyn Trace>) -> usize {
    Rc::as_ptr(shared).addr()
}

impl Tracer {
    /// A reference to a value.
    #[inline]
    pub fn value(&mut self, value: &Value) {
        let Some(tally) = value.tally() else { return };
        match (self.phase, tally.get()) {
            (_, FLAGGED) => {}
            (Phase::Counting, FULL) => self.carry(value),
            (Phase::Counting, count) => tally.set(count + 1),
            _ => {
                tally.set(FLAGGED);
                self.found.push(Node::Cell(value.clone()));
            }
        }
    }

    #[cold]
    fn carry(&mut self, value: &Value) {
        let full = value.tally().map_or(0, |tally| tally.take());
        *self.carried.entry(value.bits()).or_default() += u64::from(full) + 1;
    }

    /// A reference to Rust data that others may share. `shared` is a clone of it.
    pub fn shared(&mut self, shared: Rc<dyn Trace>) {
        let record = self.records.entry(address(&shared)).or_insert_with(|| Record {
            shared: Rc::clone(&shared),
            tally: 0,
            is_flagged: false,
        });
        let is_new = match self.phase {
            Phase::Counting => {
                record.tally += 1;
                record.tally == 1
            }
            _ => !std::mem::replace(&mut record.is_flagged, true),
        };
        self.found.extend(is_new.then_some(Node::Shared(shared)));
    }

    /// The target of a weak reference.
    pub(crate) fn weakly(&mut self, target: &Value) {
        if self.phase == Phase::Marking && self.is_discreet {
            self.value(target);
        }
    }

    /// Says that what is being traced is still at work, as a task that has started is.
    pub fn keep(&mut self) {
        self.is_kept = self.is_discreet;
    }

    pub(super) fn new(is_discreet: bool) -> Self {
        let (kept, found, carried, records) = Default::default();
        Self { phase: Phase::Counting, is_discreet, is_kept: false, kept, found, carried, records }
    }

    fn visit(&mut self, node: &Node) {
        match node {
            Node::Cell(cell) => self.value(cell),
            Node::Shared(shared) => self.shared(Rc::clone(shared)),
        }
    }

    #[inline]
    fn trace_found(&mut self) {
        while let Some(node) = self.found.pop() {
            node.trace(self);
            if std::mem::take(&mut self.is_kept) && self.phase == Phase::Counting {
                self.kept.push(node);
            }
        }
    }

    /// Counts the references that nodes hold. Those of the `remains` count as theirs.
    pub(super) fn count(&mut self, remains: &[Node]) {
        remains.iter().for_each(|node| self.visit(node));
        self.trace_found();
        raw::for_each_cell(|cell| {
            trace_cell(cell, self);
            if std::mem::take(&mut self.is_kept) {
                self.kept.push(Node::Cell(cell.clone()));
            }
            self.trace_found();
        });
    }

    /// Flags all that can be reached from outside. The walk, or a record, is an owner too.
    pub(super) fn mark(&mut self) {
        self.phase = Phase::Marking;
        let outer = self.records.values().filter(|it| Rc::strong_count(&it.shared) > it.tally + 1);
        for shared in Vec::from_iter(outer.map(|record| Rc::clone(&record.shared))) {
            self.shared(shared);
        }
        self.trace_found();
        raw::for_each_cell(|cell| {
            let tally = cell.tally().map_or(FLAGGED, |tally| tally.get());
            let counted = u64::from(tally) + 1;
            if tally != FLAGGED
                && cell.owners() > counted
                && cell.owners() > counted + self.carried.get(&cell.bits()).unwrap_or(&0)
            {
                self.value(cell);
                self.trace_found();
            }
        });
    }

    /// Gives the garbage, and moves the flags to it.
    pub(super) fn condemn(&mut self) -> Vec<Node> {
        let mut garbage = Vec::new();
        raw::for_each_cell(|cell| {
            let Some(tally) = cell.tally() else { return };
            if tally.replace(0) != FLAGGED {
                tally.set(FLAGGED);
                garbage.push(Node::Cell(cell.clone()));
            }
        });
        for record in self.records.values_mut() {
            record.is_flagged = !record.is_flagged;
            garbage.extend(record.is_flagged.then(|| Node::Shared(Rc::clone(&record.shared))));
        }
        garbage
    }

    pub(super) fn is_flagged(&self, node: &Node) -> bool {
        match node {
            Node::Cell(cell) => cell.tally().is_some_and(|tally| tally.get() == FLAGGED),
            Node::Shared(shared) => {
                self.records.get(&address(shared)).is_some_and(|it| it.is_flagged)
            }
        }
    }

    /// Adds to `remains` each live node that the garbage holds, unless it is there.
    pub(super) fn add_remains(&mut self, garbage: &[Node], remains: &mut Vec<Node>) {
        self.phase = Phase::Gathering;
        remains.iter().for_each(|node| self.visit(node));
        garbage.iter().for_each(|node| node.trace(self));
        *remains = std::mem::take(&mut self.found);
        for node in remains {
            if let Node::Cell(cell) = node {
                cell.tally().inspect(|tally| tally.set(0));
            }
        }
    }
}
