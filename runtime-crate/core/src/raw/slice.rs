//! Reading and overwriting the uncounted items of an Array, without looking each time for where
//! they are.
//!
//! A list counts the slices that are on it. If it needs another buffer meanwhile, it fills the old one
//! with a word that no slice takes, and keeps that until the last slice has gone.

use std::cell::RefCell;
use std::mem::ManuallyDrop;

use super::list::List;
use super::word::{HEAP_TEXT, Value};

/// It looks counted.
pub(super) const MOVED: u64 = u64::MAX;

/// The bit of a list's count of slices which says that it has buffers in [`KEPT`].
const HAS_KEPT: u8 = 0x80;

/// An old buffer, with the address of its list.
type Kept = (usize, Vec<Value>);

thread_local! {
    static KEPT: ManuallyDrop<RefCell<Vec<Kept>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// The slots that an Array's items were in when this was made. It may show an item that has since
/// been removed, or has another index.
pub(crate) struct Slice {
    /// The Array, or anything else if `len` is zero.
    value: Value,
    start: *mut u64,
    /// The list counts this slice unless it is zero.
    len: usize,
}

impl Slice {
    #[inline(always)]
    pub fn of(value: Value) -> Self {
        let list = value.as_array().map(|array| &array.0);
        let (start, len) = match list.filter(|it| it.len() > 0 && !it.slices.get() & !HAS_KEPT != 0)
        {
            Some(list) => {
                list.slices.set(list.slices.get() + 1);
                (list.start().cast(), list.len())
            }
            None => (std::ptr::null_mut(), 0),
        };
        Self { value, start, len }
    }

    /// What it is a slice of.
    #[inline(always)]
    pub fn value(&self) -> &Value {
        &self.value
    }

    #[inline(always)]
    fn word(&self, at: usize) -> Option<u64> {
        // SAFETY: the list is alive, and keeps every buffer that it has had since this was made.
        (at < self.len).then(|| unsafe { self.start.add(at).read() })
    }

    /// An item, if it is a Number other than NaN.
    #[inline(always)]
    pub fn number(&self, at: usize) -> Option<f64> {
        self.word(at).map(f64::from_bits).filter(|number| !number.is_nan())
    }

    /// An item, if it is not counted.
    #[inline(always)]
    pub fn scalar(&self, at: usize) -> Option<Value> {
        let word = self.word(at).filter(|&word| word < HEAP_TEXT << 48)?;
        // SAFETY: it has been a value, and needs no cell.
        Some(unsafe { std::mem::transmute::<u64, Value>(word) })
    }

    /// Replaces an item, if neither it nor `item` is counted and nothing watches the Array.
    #[inline(always)]
    pub fn overwrite(&self, at: usize, item: &Value) -> bool {
        // SAFETY: a slice that has an item is on an Array.
        let is_watched = || unsafe { self.list() }.watch.is_watched();
        let can = self.scalar(at).is_some() && !item.is_counted() && !is_watched();
        if can {
            // SAFETY: as in `word`, and nothing is lent from a list.
            unsafe { self.start.add(at).write(item.bits()) };
        }
        can
    }

    /// # Safety
    /// `len` must not be zero.
    #[inline(always)]
    unsafe fn list(&self) -> &List {
        // SAFETY: then the value is an Array.
        &unsafe { super::heap::payload::<super::Array>(&self.value) }.0
    }
}

impl Drop for Slice {
    #[inline(always)]
    fn drop(&mut self) {
        if self.len != 0 {
            // SAFETY: as has just been tested.
            let list = unsafe { self.list() };
            list.slices.set(list.slices.get() - 1);
            if list.slices.get() == HAS_KEPT {
                free_kept(list);
            }
        }
    }
}

/// Keeps an empty `buffer` that `list` has had, until that has no slices.
pub(super) fn keep(list: &List, buffer: Vec<Value>) {
    KEPT.with(|kept| kept.borrow_mut().push((std::ptr::from_ref(list).addr(), buffer)));
    list.slices.set(list.slices.get() | HAS_KEPT);
}

#[cold]
#[inline(never)]
fn free_kept(list: &List) {
    list.slices.set(0);
    KEPT.with(|kept| {
        let mut kept = kept.borrow_mut();
        kept.retain(|&(owner, _)| owner != std::ptr::from_ref(list).addr());
        kept.shrink_to_fit();
    });
}
