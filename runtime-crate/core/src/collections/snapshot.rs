//! The items that a collection had at one time, for an iterator, or for a loop that cannot read it
//! where it is.
//!
//! A long one is copied a part at a time, so that a loop which stops early costs little. If it is
//! about to change, the rest is copied first.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::mem::ManuallyDrop;
use std::rc::{Rc, Weak};

use crate::raw::{Kind, Value};
use crate::traced;

/// Up to this many items are quicker to copy at once.
pub(super) const MAX_AT_ONCE: usize = 128;

/// Each part is as long as all before it, within these bounds.
const PART: (usize, usize) = (8, 1024);

/// An iterator over the items of a collection, which changes to that do not disturb.
#[derive(Default)]
pub struct Snapshot {
    ready: std::vec::IntoIter<Value>,
    rest: Option<Rc<Rest>>,
}

/// The items that are not ready yet.
struct Rest {
    /// An Array, a Bag or a Set.
    collection: Value,
    position: Cell<usize>,
    /// All of them, once the collection has changed.
    copy: RefCell<Option<Vec<Value>>>,
    /// The address of the collection's watch.
    watched: usize,
}

traced! { Snapshot { ready, rest } Rest { collection, copy } }

/// By what each watches, and then by its own address.
type Readers = BTreeMap<(usize, usize), Weak<Rest>>;

thread_local! {
    static READERS: ManuallyDrop<RefCell<Readers>> = const { ManuallyDrop::new(RefCell::new(BTreeMap::new())) };
}

impl Snapshot {
    /// Of the [`members`](Value::members) of a collection. Anything else has none.
    pub fn of(collection: &Value) -> Snapshot {
        let collection = collection.unwrapped();
        let watched = match collection.kind() {
            Kind::Array(array) if array.len() > MAX_AT_ONCE => array.watch(),
            Kind::Bag(bag) if bag.len() > MAX_AT_ONCE => bag.watch(),
            Kind::Set(set) if set.len() > MAX_AT_ONCE => set.watch(),
            _ => return collection.members().unwrap_or_default().into(),
        };
        let (position, copy, watched) = (Cell::new(0), RefCell::new(None), watched.for_reading());
        let rest = Rc::new(Rest { collection: collection.clone(), position, copy, watched });
        READERS.with(|readers| readers.borrow_mut().insert(rest.key(), Rc::downgrade(&rest)));
        Snapshot { ready: Default::default(), rest: Some(rest) }
    }
}

impl From<Vec<Value>> for Snapshot {
    #[inline]
    fn from(items: Vec<Value>) -> Self {
        Self { ready: items.into_iter(), rest: None }
    }
}

impl Iterator for Snapshot {
    type Item = Value;

    #[inline(always)]
    fn next(&mut self) -> Option<Value> {
        self.ready.next().or_else(|| {
            self.ready = self.rest.as_ref()?.next_part().into_iter();
            self.ready.next()
        })
    }
}

impl Rest {
    fn key(&self) -> (usize, usize) {
        (self.watched, std::ptr::from_ref(self).addr())
    }

    #[cold]
    #[inline(never)]
    fn next_part(&self) -> Vec<Value> {
        let copy = self.copy.borrow_mut().as_mut().map(std::mem::take);
        copy.unwrap_or_else(|| self.read(self.position.get().clamp(PART.0, PART.1)))
    }

    fn read(&self, count: usize) -> Vec<Value> {
        let from = self.position.get();
        let (items, next) = match self.collection.kind() {
            Kind::Array(array) => array.items_from(from, count),
            Kind::Bag(bag) => bag.items_from(from, count),
            Kind::Set(set) => set.members_from(from, count),
            _ => (Vec::new(), from),
        };
        self.position.set(next);
        items
    }
}

impl Drop for Rest {
    fn drop(&mut self) {
        READERS.with(|readers| readers.borrow_mut().remove(&self.key()));
    }
}

/// Has each snapshot of the collection that is `watched` copy all that it still needs.
pub(super) fn complete_all(watched: usize) {
    let next = || {
        READERS.with(|readers| {
            let mut readers = readers.borrow_mut();
            let key = *readers.range((watched, 0)..=(watched, usize::MAX)).next()?.0;
            readers.remove(&key)?.upgrade()
        })
    };
    while let Some(rest) = next() {
        rest.copy.replace(Some(rest.read(usize::MAX)));
    }
}

pub(super) fn forget_all() {
    READERS.with(|readers| {
        if readers.borrow().is_empty() {
            readers.take();
        }
    });
}
