//! The hash that agrees with `≡`.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::collections;
use crate::raw::{Kind, Str, Value};
use crate::text::mix;

/// Limits how far a hash looks into nested collections, which may be cyclic. Each shares what it
/// is given among its items, and one that is given nothing looks at no collection inside it.
const REACH: usize = 64;

/// Is told the address of each thing whose change would change a hash.
type Watcher<'a> = &'a mut dyn FnMut(usize);

impl Value {
    /// Equal values have equal hashes. A collection's is of what it now holds.
    #[doc(hidden)]
    #[inline]
    pub fn hash_code(&self) -> u64 {
        match (self.as_num(), self.as_text()) {
            // Adding zero turns -0 into 0.
            (Some(number), _) => mix((number + 0.0).to_bits()),
            (_, Some(text)) => text.hash_code(),
            _ if self.as_object().is_some() => mix(self.bits()),
            _ => Hasher(None).other(self, Some(REACH)),
        }
    }

    /// The same for a stored value, which may be weak.
    pub(crate) fn hash_watching(&self, watcher: Watcher) -> u64 {
        Hasher(Some(watcher)).stored(self, Some(REACH))
    }
}

struct Hasher<'a>(Option<Watcher<'a>>);

impl Hasher<'_> {
    #[inline]
    fn stored(&mut self, value: &Value, reach: Option<usize>) -> u64 {
        if value.cell_address().is_none() {
            return value.hash_code();
        }
        let target = value.load();
        if let (true, Some(watcher)) = (value.is_weak(), &mut self.0) {
            collections::watch_weak_targets();
            target.cell_address().into_iter().for_each(watcher);
        }
        self.other(&target, reach)
    }

    /// Of what is neither a Number nor a String.
    #[inline(never)]
    fn other(&mut self, value: &Value, reach: Option<usize>) -> u64 {
        match value.kind() {
            Kind::Bytes(bytes) => FixedState::default().hash_one(bytes),
            Kind::Regexp(regexp) => regexp.pattern().hash_code(),
            Kind::Function(function) => mix(function.identity() as u64),
            Kind::Null | Kind::Bool(_) | Kind::Int(_) | Kind::Class(_) | Kind::Object(_) => {
                mix(value.bits())
            }
            _ => reach.map_or(0, |reach| self.contents(value, reach)),
        }
    }

    fn contents(&mut self, value: &Value, reach: usize) -> u64 {
        let count = value.item_count().unwrap_or(1);
        let reach = (reach > 0).then_some(reach / (count + 1));
        let is_ordered = matches!(value.kind(), Kind::Array(_) | Kind::PairList(_));
        let mut hash = mix(count as u64);
        let mut add = |key: Option<&Str>, item: &Value| {
            let entry = mix(self.stored(item, reach) ^ key.map_or(1, Str::hash_code));
            hash = if is_ordered { mix(hash ^ entry) } else { hash.wrapping_add(entry) };
        };
        match value.kind() {
            Kind::Array(array) => array.stored().for_each(|item| add(None, &item)),
            Kind::Bag(bag) => bag.stored().for_each(|item| add(None, &item)),
            Kind::Set(set) => set.for_each_stored(|member| add(None, member)),
            Kind::Dict(dict) => dict.for_each_stored(|key, value| add(Some(key), value)),
            Kind::PairList(list) => list.for_each_stored(|key, value| add(Some(key), value)),
            Kind::Pair(pair) => add(Some(&pair.key), &pair.value),
            _ => {}
        }
        if let Some((watcher, watch)) = self.0.as_mut().zip(value.watch()) {
            watcher(watch.for_hashing());
        }
        hash
    }
}
