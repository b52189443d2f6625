//! A class and all that it extends or composes, by their ids or by those of their names.

/// A set of numbers. Whether it has its own, or lacks most others, takes one test to tell.
#[derive(Clone)]
pub(super) struct Lineage {
    own: u64,
    /// Has the [`bit`] of each of the others.
    filter: u64,
    others: Vec<u64>,
}

#[inline(always)]
fn bit(id: u64) -> u64 {
    1 << (id % 64)
}

impl Lineage {
    pub fn of(own: u64) -> Self {
        Self { own, filter: 0, others: Vec::new() }
    }

    pub fn add(&mut self, id: u64) {
        self.filter |= bit(id);
        self.others.push(id);
    }

    pub fn inherit(&mut self, ancestor: &Lineage) {
        [ancestor.own].iter().chain(&ancestor.others).for_each(|&id| self.add(id));
    }

    #[inline(always)]
    #[expect(clippy::manual_contains, reason = "that is made for long slices")]
    pub fn has(&self, id: u64) -> bool {
        self.own == id || self.filter & bit(id) != 0 && self.others.iter().any(|&it| it == id)
    }
}
