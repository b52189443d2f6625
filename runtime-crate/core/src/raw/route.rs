//! Reading through Arrays that are inside Arrays, without counting those on the way.

use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr;

use super::{Array, Reading, Value};

/// A copy of a borrowed value's word. Unlike a reference, it leaves the value in its register.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Root<'a>(u64, PhantomData<&'a Value>);

impl<'a> Root<'a> {
    #[inline(always)]
    pub fn of(value: &'a Value) -> Self {
        Self(value.bits(), PhantomData)
    }
}

impl Deref for Root<'_> {
    type Target = Value;

    #[inline(always)]
    fn deref(&self) -> &Value {
        // SAFETY: it is laid out as a value is, and the one that it borrows keeps any cell alive.
        unsafe { &*ptr::from_ref(self).cast() }
    }
}

/// The way to an Array: where it starts, and then a position in each Array that it passes.
pub trait Route: sealed::Route {}

impl<R: sealed::Route> Route for R {}

mod sealed {
    pub trait Route: Copy {
        /// Where it leads, if that is an Array. It is alive until foreign code next runs.
        fn end(self) -> Option<*const super::Array>;
    }
}

impl sealed::Route for &Array {
    #[inline(always)]
    fn end(self) -> Option<*const Array> {
        Some(self)
    }
}

impl sealed::Route for Root<'_> {
    #[inline(always)]
    fn end(self) -> Option<*const Array> {
        Reading::of(&self)
    }
}

impl<R: Route> sealed::Route for (R, usize) {
    #[inline(always)]
    fn end(self) -> Option<*const Array> {
        read_along(self.0, self.1)
    }
}

/// Reads an item of the Array that `route` leads to.
#[inline(always)]
pub(crate) fn read_along<R: Reading>(route: impl Route, position: usize) -> Option<R> {
    // SAFETY: neither finding the Array nor reading it runs foreign code.
    unsafe { (*route.end()?).0.read(position) }
}
