//! A variable that can be changed through a shared reference.

use std::cell::UnsafeCell;

use super::{Str, Value};

mod sealed {
    pub trait Sealed {}
    impl Sealed for f64 {}
    impl Sealed for i64 {}
    impl Sealed for bool {}
    impl Sealed for super::Str {}
    impl Sealed for super::Value {}
}

/// A type that a script's variable can have. Sealed, because [`Var::get`] relies on
/// [`load`](Self::load) running no foreign code.
pub trait Storable: sealed::Sealed + Clone + 'static {
    /// What a variable holds before its declaration has run.
    const INITIAL: Self;

    #[inline(always)]
    fn load(&self) -> Self {
        self.clone()
    }
}

impl Storable for f64 {
    const INITIAL: Self = 0.0;
}

impl Storable for i64 {
    const INITIAL: Self = 0;
}

impl Storable for bool {
    const INITIAL: Self = false;
}

impl Storable for Str {
    const INITIAL: Self = Str::EMPTY;
}

impl Storable for Value {
    const INITIAL: Self = Value::NULL;

    #[inline(always)]
    fn load(&self) -> Self {
        Value::load(self)
    }
}

/// Like [`Cell`](std::cell::Cell), but reading clones.
#[repr(transparent)]
pub struct Var<T>(UnsafeCell<T>);

impl<T: Storable> Var<T> {
    #[inline(always)]
    pub const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }

    #[inline(always)]
    pub fn get(&self) -> T {
        // SAFETY: loading only adjusts a count, so nothing can write to the variable meanwhile.
        unsafe { (*self.0.get()).load() }
    }

    #[inline(always)]
    pub fn replace(&self, value: T) -> T {
        // SAFETY: no reference to the contents outlives any method of this type.
        unsafe { self.0.get().replace(value) }
    }

    #[inline(always)]
    pub fn set(&self, value: T) {
        drop(self.replace(value));
    }
}

/// These look at the value where it is, without counting it. They run no foreign code, so nothing
/// can write to the variable meanwhile.
impl Var<Value> {
    #[inline(always)]
    pub(crate) fn number(&self) -> Option<f64> {
        // SAFETY: as above.
        unsafe { (*self.0.get()).as_num() }
    }

    /// An item of the Array that the variable holds.
    #[inline(always)]
    pub(crate) fn item<R: Reading>(&self, index: usize) -> Option<R> {
        // SAFETY: as above.
        unsafe { (*self.0.get()).as_array()?.read(index) }
    }
}

/// What can be taken from a stored value: all of it, or the Number that it is. Sealed, because
/// collections rely on [`of`](Self::of) running no foreign code.
pub(crate) trait Reading: sealed::Sealed + Sized {
    fn of(stored: &Value) -> Option<Self>;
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
        stored.as_num()
    }
}
