//! Names of methods and types, interned so that a lookup is an array index.

use std::collections::BinaryHeap;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::fast::FixedState;
use hashbrown::HashMap;

/// A `&'static` [`Symbol`] for a string literal.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! name {
    ($name:literal) => {{
        static SYMBOL: $crate::symbol::Symbol = $crate::symbol::Symbol::new($name);
        &SYMBOL
    }};
}

type Ids = HashMap<Box<str>, u32, FixedState>;

fn ids() -> MutexGuard<'static, Ids> {
    static IDS: Mutex<Ids> = Mutex::new(HashMap::with_hasher(FixedState::with_seed(0)));
    IDS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The number that stands for `name` throughout the process, counted from 1.
pub fn intern(name: &str) -> u32 {
    let mut ids = ids();
    if let Some(&id) = ids.get(name) {
        return id;
    }
    let id = ids.len() as u32 + 1;
    ids.insert(name.into(), id);
    id
}

/// The names whose numbers pass a `test`, which must intern nothing. They are sorted.
#[cold]
pub(crate) fn names_where(test: impl Fn(u32) -> bool) -> Vec<Box<str>> {
    let ids = ids();
    let names = ids.iter().filter(|&(_, &id)| test(id)).map(|(name, _)| name.clone());
    BinaryHeap::from_iter(names).into_sorted_vec()
}

/// A name, and its number once that has been asked for.
pub struct Symbol<'a> {
    name: &'a str,
    id: AtomicU32,
    is_computed: bool,
}

impl<'a> Symbol<'a> {
    /// The symbol for `name`, which is not interned until its id is needed.
    pub const fn new(name: &'a str) -> Self {
        Self { name, id: AtomicU32::new(0), is_computed: false }
    }

    /// The symbol for a name that a script has computed. There is no end to those, so it is never
    /// interned: unless something has that name, its id is 0, which nothing has.
    pub const fn computed(name: &'a str) -> Self {
        Self { is_computed: true, ..Self::new(name) }
    }

    /// The name as text.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The number that stands for the name.
    #[inline]
    pub fn id(&self) -> u32 {
        match self.cached_id() {
            0 => self.look_up(),
            id => id,
        }
    }

    /// Like [`id`](Self::id), but also 0 on first use, for fast paths that have a slow one behind.
    #[inline(always)]
    pub(crate) fn cached_id(&self) -> u32 {
        self.id.load(Relaxed)
    }

    #[cold]
    fn look_up(&self) -> u32 {
        let id = match self.is_computed {
            true => ids().get(self.name).copied().unwrap_or(0),
            false => intern(self.name),
        };
        self.id.store(id, Relaxed);
        id
    }
}
