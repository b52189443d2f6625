//! Weak references.

use std::cell::Cell;
use std::ptr;

use super::{CellKind, Header, HeapCell, revive, size};
use crate::raw::slab;
use crate::raw::word::Value;
use crate::trace::{Trace, Tracer};

/// Owns one weak count of a cell.
pub struct WeakLink(pub(super) *mut Header);

thread_local! {
    pub(super) static HAS_MADE_ANY: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread has ever made a weak reference.
#[inline(always)]
pub(crate) fn has_made_weak() -> bool {
    HAS_MADE_ANY.get()
}

impl Trace for WeakLink {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.weakly(self.target());
    }
}

impl WeakLink {
    fn target(&self) -> Value {
        // SAFETY: the weak count keeps the target's header readable. Its contents are alive while
        // it has a strong owner.
        unsafe { if (*self.0).strong.get() == 0 { Value::NULL } else { revive(self.0) } }
    }
}

impl Drop for WeakLink {
    fn drop(&mut self) {
        // SAFETY: the weak count kept the memory until now.
        unsafe { release_weak(self.0) }
    }
}

/// The target of the weak link whose header this is, or null.
#[cold]
pub(in crate::raw) fn upgrade(link: &Header) -> Value {
    assert!(link.kind == CellKind::Weak);
    let link = ptr::with_exposed_provenance::<HeapCell<WeakLink>>(ptr::from_ref(link).addr());
    // SAFETY: the cell holds a link.
    unsafe { (*link).payload.target() }
}

/// # Safety
/// The caller gives up one weak count of `cell`.
#[inline]
pub(super) unsafe fn release_weak(cell: *mut Header) {
    // SAFETY: `free` holds a weak count until the contents are dropped, so with no count of
    // either sort left, only the memory remains.
    unsafe {
        let weak = &(*cell).weak;
        weak.set(weak.get() - u16::from(weak.get() < u16::MAX));
        if weak.get() == 0 && (*cell).strong.get() == 0 {
            slab::give_back(cell, size(&*cell));
        }
    }
}
