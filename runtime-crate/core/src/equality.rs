//! Type-aware equality, `≡`.

use foldhash::fast::FixedState;
use hashbrown::HashSet;

use crate::raw::{Kind, Str, Value};
use crate::stack;

impl PartialEq for Value {
    /// ZuzuScript's `≡`: scalars and collections compare by content, everything else by identity.
    #[inline]
    fn eq(&self, other: &Value) -> bool {
        if let (Some(a), Some(b)) = (self.as_num(), other.as_num()) {
            return a == b;
        }
        self.bits() == other.bits()
            || self.may_have_twin()
                && other.may_have_twin()
                && self.aside(|a| other.aside(|b| same_content(a, b)))
    }
}

#[inline(never)]
fn same_content(a: &Value, b: &Value) -> bool {
    match (a.as_text(), b.as_text()) {
        (Some(a), Some(b)) => a == b,
        (None, None) => Comparison::default().same(a, b),
        _ => false,
    }
}

/// Small structures are compared without the bookkeeping that cyclic ones need.
const UNTRACKED_COLLECTIONS: usize = 64;

#[derive(Default)]
struct Comparison {
    collections_seen: usize,
    /// Pairs of collections found equal or still being compared, which count as equal.
    assumed: HashSet<(u64, u64), FixedState>,
}

impl Comparison {
    fn same(&mut self, a: &Value, b: &Value) -> bool {
        match (a.kind(), b.kind()) {
            (Kind::Num(a), Kind::Num(b)) => a == b,
            _ if a.bits() == b.bits() => true,
            (Kind::Str(a), Kind::Str(b)) => a == b,
            (Kind::Bytes(a), Kind::Bytes(b)) => a == b,
            (Kind::Regexp(a), Kind::Regexp(b)) => {
                a.pattern() == b.pattern() && a.flags() == b.flags()
            }
            (Kind::Function(a), Kind::Function(b)) => a.identity() == b.identity(),
            _ => (a.item_count().is_some() || a.as_pair().is_some()) && self.same_collection(a, b),
        }
    }

    fn same_collection(&mut self, a: &Value, b: &Value) -> bool {
        self.collections_seen += 1;
        let pair = (a.bits(), b.bits());
        if self.collections_seen > UNTRACKED_COLLECTIONS && !self.assumed.insert(pair) {
            return true;
        }
        let same = a.item_count() == b.item_count() && stack::with_room(|| self.same_items(a, b));
        if !same && !self.assumed.is_empty() {
            self.assumed.remove(&pair);
        }
        same
    }

    fn same_items(&mut self, a: &Value, b: &Value) -> bool {
        match (a.kind(), b.kind()) {
            (Kind::Array(a), Kind::Array(b)) => {
                a.iter().zip(b.iter()).all(|(a, b)| self.same(&a, &b))
            }
            (Kind::Set(a), Kind::Set(b)) => self.same_unordered(a.to_vec(), b.to_vec()),
            (Kind::Bag(a), Kind::Bag(b)) => self.same_unordered(a.to_vec(), b.to_vec()),
            (Kind::Dict(a), Kind::Dict(b)) => {
                let mut same = true;
                a.for_each_stored(|key, a| {
                    same = same && b.get(key).is_some_and(|b| self.same(&a.load(), &b));
                });
                same
            }
            (Kind::PairList(a), Kind::PairList(b)) => a
                .entries()
                .iter()
                .zip(&b.entries())
                .all(|(a, b)| self.same_entry((&a.0, &a.1), (&b.0, &b.1))),
            (Kind::Pair(a), Kind::Pair(b)) => {
                self.same_entry((&a.key, &a.value), (&b.key, &b.value))
            }
            _ => false,
        }
    }

    fn same_entry(&mut self, a: (&Str, &Value), b: (&Str, &Value)) -> bool {
        a.0 == b.0 && self.same(a.1, b.1)
    }

    /// Pairs each item of `a` off with an equal one of `b`.
    fn same_unordered(&mut self, a: Vec<Value>, b: Vec<Value>) -> bool {
        let mut unmatched = hashbrown::HashMap::<_, Vec<_>, FixedState>::default();
        b.into_iter().for_each(|item| unmatched.entry(item.hash_code()).or_default().push(item));
        a.iter().all(|item| {
            let Some(candidates) = unmatched.get_mut(&item.hash_code()) else { return false };
            let twin = candidates.iter().rposition(|candidate| self.same(item, candidate));
            twin.map(|twin| candidates.swap_remove(twin)).is_some()
        })
    }
}
