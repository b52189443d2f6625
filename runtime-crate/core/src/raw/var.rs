//! A variable that can be changed through a shared reference.

use std::cell::UnsafeCell;
use std::mem::ManuallyDrop;

use super::{Array, Boxed, Root, Value};

/// Like [`Cell`](std::cell::Cell), but reading clones.
#[repr(transparent)]
pub struct Var<T>(UnsafeCell<T>);

impl Var<Value> {
    /// A variable that holds `value`.
    #[inline(always)]
    pub const fn new(value: Value) -> Self {
        Self(UnsafeCell::new(value))
    }

    /// Reads it. A weak reference gives its target.
    #[inline(always)]
    pub fn get(&self) -> Value {
        // SAFETY: loading only adjusts a count, so nothing can write to the variable meanwhile.
        unsafe { (*self.0.get()).load() }
    }

    /// Assigns it, and gives what it held.
    #[inline(always)]
    pub fn replace(&self, value: Value) -> Value {
        // SAFETY: no reference to the contents outlives any method of this type.
        unsafe { self.0.get().replace(value) }
    }

    /// Assigns it.
    #[inline(always)]
    pub fn set(&self, value: Value) {
        drop(self.replace(value));
    }

    /// The word that it holds, which is not counted.
    #[inline(always)]
    pub(crate) fn bits(&self) -> u64 {
        // SAFETY: this runs no foreign code, so nothing can write to the variable meanwhile.
        unsafe { (*self.0.get()).bits() }
    }

    #[inline(always)]
    pub(crate) fn read<R: Reading>(&self) -> Option<R> {
        // SAFETY: as above.
        R::of(unsafe { &*self.0.get() })
    }
}

/// What can be taken from a stored value: all of it, the Number other than NaN or the link that it is, or where
/// its Array is. Collections rely on [`of`](Self::of) running no foreign code, so it is implemented
/// only here.
pub trait Reading: sealed::Sealed + Sized {
    fn of(stored: &Value) -> Option<Self>;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for f64 {}
    impl<T> Sealed for super::Proven<T> {}
    impl Sealed for *const super::Array {}
    impl Sealed for super::Link {}
    impl Sealed for crate::raw::Counted {}
    impl Sealed for crate::raw::Marked {}
    impl Sealed for super::Value {}
}

impl Reading for Value {
    #[inline(always)]
    fn of(stored: &Value) -> Option<Value> {
        Some(stored.load())
    }
}

impl Reading for f64 {
    #[inline(always)]
    fn of(stored: &Value) -> Option<f64> {
        // Every other value is a NaN too, and this test needs no integer register.
        Some(f64::from_bits(stored.bits())).filter(|number| !number.is_nan())
    }
}

impl Reading for *const Array {
    #[inline(always)]
    fn of(stored: &Value) -> Option<*const Array> {
        stored.downcast().map(std::ptr::from_ref)
    }
}

/// A stored value as the `T` that it is proven to be. Testing the type first settles how it is
/// counted, so the optimiser can leave the count out where the value is only looked at.
pub(crate) struct Proven<T>(pub T);

impl<T: Boxed> Reading for Proven<T> {
    #[inline(always)]
    fn of(stored: &Value) -> Option<Self> {
        let stored = Root::of(stored);
        Some(Proven(match T::MAY_BE_WEAK {
            false => counted_copy(stored.view::<T>()),
            // SAFETY: a `T` wraps a value, and admits what is usual for it.
            true if T::is_usual(&stored) => counted_copy(unsafe { &*(&raw const *stored).cast() }),
            true if T::is_usual(&Value::NULL) => stored.aside(load_rarely).cast(),
            true => stored.load().cast(),
        }))
    }
}

#[inline(always)]
fn counted_copy<T: Boxed>(lent: &T) -> T {
    let value = ManuallyDrop::new(lent.as_value().clone());
    // SAFETY: it is the same word, and takes over the count.
    unsafe { (&raw const value).cast::<T>().read() }
}

#[cold]
#[inline(never)]
fn load_rarely(stored: &Value) -> Value {
    stored.load()
}

/// A stored value that can lead to others. If it is weak, it stays so.
pub(crate) struct Link(pub Value);

impl Reading for Link {
    #[inline(always)]
    fn of(stored: &Value) -> Option<Link> {
        stored.cell_address().map(|_| Link(stored.clone()))
    }
}
