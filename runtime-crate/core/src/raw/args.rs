//! Borrowed arguments in two words.
//!
//! An enum of the same size would be passed through memory, and copying it there stalls the
//! processor on every call. A pointer and an integer are passed in registers.

use std::marker::PhantomData;

use super::{Str, Value};

/// The named arguments of a call, as names and values.
pub type Named<'a> = &'a [(&'a Str, &'a Value)];

type Mixed<'a> = (&'a [&'a Value], Named<'a>);

/// No slice of references is this long.
const MIXED: usize = usize::MAX;

/// The arguments of a call whose callee is not known until it runs.
#[derive(Clone, Copy)]
pub struct Args<'a> {
    /// The positional arguments, or a [`Mixed`] if `count` is [`MIXED`].
    start: *const (),
    count: usize,
    borrowed: PhantomData<&'a Mixed<'a>>,
}

impl<'a> Args<'a> {
    /// Positional arguments alone.
    #[inline(always)]
    pub const fn new(positional: &'a [&'a Value]) -> Self {
        Self { start: positional.as_ptr().cast(), count: positional.len(), borrowed: PhantomData }
    }

    /// Positional arguments, and named ones.
    pub fn mixed(both: &'a Mixed<'a>) -> Self {
        if both.1.is_empty() {
            Self::new(both.0)
        } else {
            Self { start: std::ptr::from_ref(both).cast(), count: MIXED, borrowed: PhantomData }
        }
    }

    /// The positional arguments and the named ones.
    #[inline(always)]
    pub(crate) fn parts(self) -> Mixed<'a> {
        // SAFETY: this undoes whichever constructor made `self`, within the same lifetime.
        unsafe {
            if self.count == MIXED {
                *self.start.cast()
            } else {
                (std::slice::from_raw_parts(self.start.cast(), self.count), &[])
            }
        }
    }

    /// The arguments, if they are `N` positional ones.
    #[inline(always)]
    pub(crate) fn as_array<const N: usize>(self) -> Option<[&'a Value; N]> {
        // SAFETY: `start` is a slice of this length.
        if self.count == N && N != MIXED { Some(unsafe { *self.start.cast() }) } else { None }
    }

    #[inline(always)]
    pub(crate) fn has_named(self) -> bool {
        self.count == MIXED
    }
}
