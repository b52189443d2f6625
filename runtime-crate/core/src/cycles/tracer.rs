//! The walks of one collection.
//!
//! A cell's tally is zero between collections. Counting makes each cell a suspect, and adds up the
//! references to it. Marking clears the living of suspicion, and takes back the references that
//! they hold. So what is left in the tally of a live cell is how often garbage refers to it.

use std::rc::Rc;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use crate::raw::{self, Contents, Counted, Marked, Reading, Tally, Value};
use crate::trace::Trace;

/// Things with a count of their owners.
#[derive(Default)]
pub struct Nodes {
    cells: Vec<Value>,
    shared: Vec<Rc<dyn Trace>>,
}

/// An `Rc` has no room for a tally, so it has a record here.
struct Record {
    shared: Rc<dyn Trace>,
    tally: usize,
    is_suspect: bool,
}

/// What a [`Trace`] shows its references to.
#[derive(Default)]
pub struct Tracer {
    is_marking: bool,
    is_discreet: bool,
    /// Whether the node being traced has asked to be kept.
    is_kept: bool,
    /// Holding one here keeps it until the end, and makes it seem to be held from outside.
    kept: Nodes,
    /// The nodes whose own references are still to be traced.
    found: Nodes,
    /// Each cell whose tally has wrapped around, and how often, by its bits.
    laps: HashMap<u64, (Value, u64), FixedState>,
    records: HashMap<usize, Record, FixedState>,
}

impl Tracer {
    /// A reference to a value.
    pub fn value(&mut self, value: &Value) {
        if self.is_marking {
            Marked::of(value).into_iter().for_each(|marked| self.follow(marked));
        } else {
            Counted::of(value).into_iter().for_each(|counted| self.carry(counted));
        }
    }

    #[cold]
    #[inline(never)]
    fn carry(&mut self, Counted(cell): Counted) {
        self.add_laps(&cell, 1);
    }

    #[inline(always)]
    fn follow(&mut self, Marked { cell, was_suspect, has_wrapped }: Marked) {
        if has_wrapped {
            cell.aside(|cell| self.add_laps(cell, -1));
        }
        if was_suspect {
            self.found.cells.push(cell);
        }
    }

    #[cold]
    #[inline(never)]
    fn add_laps(&mut self, value: &Value, change: i64) {
        let (_, laps) = self.laps.entry(value.bits()).or_insert_with(|| (value.clone(), 0));
        *laps = laps.saturating_add_signed(change);
    }

    fn acquit(&mut self, cell: &Value, tally: &Tally) {
        if tally.is_suspect() {
            tally.set_suspect(false);
            self.found.cells.push(cell.clone());
        }
    }

    /// A reference to Rust data that others may share. `shared` is a clone of it.
    pub fn shared(&mut self, shared: Rc<dyn Trace>) {
        let record = self.records.entry(Rc::as_ptr(&shared).addr()).or_insert_with(|| Record {
            shared: Rc::clone(&shared),
            tally: 0,
            is_suspect: true,
        });
        let is_new = if self.is_marking {
            record.tally = record.tally.saturating_sub(1);
            std::mem::take(&mut record.is_suspect)
        } else {
            record.tally += 1;
            record.tally == 1
        };
        self.found.shared.extend(is_new.then_some(shared));
    }

    /// The target of a weak reference. It is kept, since garbage may be all that holds it.
    pub(crate) fn weakly(&mut self, target: Value) {
        if let Some(tally) = target.tally().filter(|_| self.is_marking && self.is_discreet) {
            self.acquit(&target, tally);
            self.kept.cells.push(target);
        }
    }

    /// Says that what is being traced is still at work, as a task that has started is.
    pub fn keep(&mut self) {
        self.is_kept = self.is_discreet && !self.is_marking;
    }

    pub(super) fn new(is_discreet: bool) -> Self {
        Self { is_discreet, ..Self::default() }
    }

    /// Traces a cell. The commonest sorts take no call, but have what they hold read for `visit`.
    #[inline(always)]
    fn trace_cell<R: Reading>(&mut self, cell: &Value, visit: impl Fn(&mut Self, R)) {
        match cell.contents() {
            Some(Contents::Object(object)) if !object.has_extras() => {
                object.read_each(
                    #[inline(always)]
                    |reading| visit(self, reading),
                );
            }
            Some(Contents::Array(array)) => array.read_each(
                #[inline(always)]
                |reading| visit(self, reading),
            ),
            _ => cell.aside(|cell| self.trace_other(cell)),
        }
    }

    #[inline(never)]
    fn trace_other(&mut self, cell: &Value) {
        match cell.contents() {
            Some(Contents::Object(object)) => object.trace(self),
            Some(Contents::Array(array)) => array.trace(self),
            Some(Contents::Other(payload)) => payload.trace(self),
            None => {}
        }
        if std::mem::take(&mut self.is_kept) {
            self.kept.cells.push(cell.clone());
        }
        self.trace_found_shared();
    }

    fn trace_found_shared(&mut self) {
        while let Some(shared) = self.found.shared.pop() {
            shared.trace(self);
            if std::mem::take(&mut self.is_kept) {
                self.kept.shared.push(shared);
            }
        }
    }

    /// Counts the references that nodes hold. Those of the `remains` count as the garbage's.
    #[inline(never)]
    pub(super) fn count(&mut self, remains: &Nodes) {
        remains.cells.iter().for_each(|cell| self.value(cell));
        remains.shared.iter().for_each(|shared| self.shared(Rc::clone(shared)));
        self.trace_found_shared();
        let accuse = |_, tally: &Tally| {
            tally.set_suspect(true);
            true
        };
        raw::for_each_cell(
            accuse,
            #[inline(always)]
            |cell| self.trace_cell(cell, Self::carry),
        );
    }

    /// Acquits all that can be reached from outside. The walk, a record or a lap is an owner too.
    #[inline(never)]
    pub(super) fn mark(&mut self) {
        self.is_marking = true;
        for record in self.records.values_mut() {
            record.is_suspect = Rc::strong_count(&record.shared) <= record.tally + 1;
            self.found.shared.extend((!record.is_suspect).then(|| Rc::clone(&record.shared)));
        }
        self.trace_found_shared();
        self.mark_found();
        let may_be_root = |owners, tally: &Tally| tally.is_suspect() && owners > tally.count();
        raw::for_each_cell(may_be_root, |cell| {
            let Some(tally) = cell.tally() else { return };
            let lapped = self.laps.get(&cell.bits()).map_or(0, |(_, laps)| laps * Tally::LAP + 1);
            if cell.owners() > tally.count() + lapped + 1 {
                self.acquit(cell, tally);
                self.mark_found();
            }
        });
    }

    #[inline(never)]
    fn mark_found(&mut self) {
        while let Some(cell) = self.found.cells.pop() {
            self.trace_cell(&cell, Self::follow);
        }
    }

    /// Frees the garbage. Gives the live nodes that it held, and whether there was any.
    #[inline(never)]
    pub(super) fn settle(mut self, old_remains: Nodes) -> (Nodes, bool) {
        let (mut remains, mut has_garbage) = (Nodes::default(), false);
        for (cell, laps) in self.laps.values() {
            cell.tally().filter(|_| *laps > 0).inspect(|tally| tally.raise());
        }
        for record in self.records.values() {
            if record.is_suspect {
                has_garbage = true;
                record.shared.release();
            } else if record.tally > 0 {
                remains.shared.push(Rc::clone(&record.shared));
            }
        }
        // Most garbage is freed by its count as other garbage is released, before this reaches it.
        raw::for_each_cell(
            |_, tally| !tally.is_clear(),
            #[inline(always)]
            |cell| {
                let Some(tally) = cell.tally() else { return };
                let is_garbage = tally.is_suspect();
                tally.clear();
                if is_garbage {
                    has_garbage = true;
                    release(cell);
                } else {
                    remains.cells.push(cell.clone());
                }
            },
        );
        self.records.clear();
        drop(old_remains);
        (remains, has_garbage)
    }
}

#[inline(always)]
fn release(cell: &Value) {
    cell.forgo_demolition();
    match cell.contents() {
        Some(Contents::Object(object)) => object.release(),
        Some(Contents::Array(array)) => array.release(),
        Some(Contents::Other(payload)) => payload.release(),
        None => {}
    }
}
