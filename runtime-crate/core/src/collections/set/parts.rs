//! Keeping the hashes of a Set's members true as those change.

use std::collections::BTreeSet;

use super::Set;
use crate::collections::watch;
use crate::raw::Value;

/// What a Set has if a member's hash depends on a collection, or on a weak reference.
#[derive(Clone)]
pub struct Parts {
    /// How many of the thread's changes it has allowed for.
    changes_seen: u64,
    /// The address of each such part, with the position of a member that has it. It is made when
    /// there is first a change to look up, and may have entries that no longer hold.
    holders: Option<BTreeSet<(usize, u32)>>,
}

impl Parts {
    fn new() -> Box<Self> {
        Box::new(Self { changes_seen: watch::changes_so_far(), holders: None })
    }
}

impl Set {
    /// The hash of a member that is to be at `position`, whose parts are watched from now on.
    #[inline]
    pub(super) fn hash_member(&self, member: &Value, position: u32) -> u64 {
        member.hash_watching(&mut |part| {
            let mut parts = self.parts.borrow_mut();
            let holders = &mut parts.get_or_insert_with(Parts::new).holders;
            holders.iter_mut().for_each(|holders| _ = holders.insert((part, position)));
        })
    }

    /// Call before relying on a hash.
    #[inline]
    pub(super) fn catch_up(&self) {
        let seen = self.parts.borrow().as_ref().map(|parts| parts.changes_seen);
        if let Some(missed @ 1..) = seen.map(|seen| watch::changes_so_far() - seen) {
            self.rehash_changed(missed);
        }
    }

    #[inline(never)]
    fn rehash_changed(&self, missed: u64) {
        let stale = self.take_stale(missed);
        for position in
            stale.unwrap_or_else(|| (0..self.members.borrow().next_position()).collect())
        {
            let slot = self.members.borrow().slots.get(position as usize).cloned();
            if let Some(member) = slot.and_then(|slot| slot.member) {
                let hash = self.hash_member(&member, position);
                self.members.borrow_mut().rehash(position, hash);
            }
        }
    }

    /// The positions of the members that the latest changes concern. Without them, it is all.
    fn take_stale(&self, missed: u64) -> Option<Vec<u32>> {
        let mut parts = self.parts.borrow_mut();
        let Parts { changes_seen, holders } = parts.as_deref_mut()?;
        *changes_seen += missed;
        let is_worthwhile = holders.is_some() && missed <= self.len() as u64;
        let Some(changed) = is_worthwhile.then(|| watch::latest(missed)).flatten() else {
            *holders = Some(BTreeSet::new());
            return None;
        };
        let (holders, mut stale) = (holders.as_mut()?, Vec::new());
        for part in changed {
            while let Some(&entry) = holders.range((part, 0)..=(part, u32::MAX)).next() {
                holders.remove(&entry);
                stale.push(entry.1);
            }
        }
        Some(stale)
    }

    /// The parts of a Set that has some of these members, in other positions.
    pub(super) fn parts_moved(&self) -> Option<Box<Parts>> {
        let parts = self.parts.borrow();
        parts.as_ref().map(|parts| Box::new(Parts { holders: None, ..**parts }))
    }
}
