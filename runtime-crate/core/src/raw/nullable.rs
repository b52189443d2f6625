//! A value that is of a proven type, or else null.

use std::marker::PhantomData;
use std::ops::Deref;

use super::handle::mistyped;
use super::{Boxed, Value};

/// A type that has no null of its own.
///
/// # Safety
/// Its `is_one` must only look at the value. If the type is [`Boxed`], that must be its `admits`,
/// and its word a `Value`.
pub unsafe trait Present: Sized + 'static {
    /// How a [`Nullable`] keeps it.
    type Word: Word;

    /// Whether `value` is one, where that is quick to tell and settles how it is counted.
    #[inline(always)]
    fn is_one(_: &Value) -> bool {
        false
    }
}

/// A [`Value`], or the bits of one that is not counted.
///
/// # Safety
/// It must be laid out as a `Value` is, and be sound for any that it admits.
pub unsafe trait Word: Clone {
    /// Null.
    const NULL: Self;

    /// Whether it can be a weak reference.
    const MAY_BE_WEAK: bool;

    /// Whether it can keep `value`.
    fn admits(value: &Value) -> bool;
}

// SAFETY: it is one.
unsafe impl Word for Value {
    const NULL: Self = Value::NULL;
    const MAY_BE_WEAK: bool = true;

    #[inline(always)]
    fn admits(_: &Value) -> bool {
        true
    }
}

/// The bits of a value that has no cell, which can therefore be copied.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Uncounted(u64, PhantomData<*const ()>);

// SAFETY: it is one word, and what it admits has no count to keep.
unsafe impl Word for Uncounted {
    const NULL: Self = Self(super::word::NULL, PhantomData);
    const MAY_BE_WEAK: bool = false;

    #[inline(always)]
    fn admits(value: &Value) -> bool {
        !value.is_counted()
    }
}

// SAFETY: it does nothing.
unsafe impl Present for f64 {
    type Word = Uncounted;
}

// SAFETY: it does nothing.
unsafe impl Present for bool {
    type Word = Uncounted;
}

/// A `T`, or null. It is `Copy` if `T` is. On its way to being stored, it can be a weak reference.
#[repr(transparent)]
pub struct Nullable<T: Present>(T::Word);

impl<T: Present> Nullable<T> {
    /// Null.
    pub const NULL: Self = Self(T::Word::NULL);
}

impl<T: Present> Clone for Nullable<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Present<Word = Uncounted>> Copy for Nullable<T> {}

impl<T: Present + Boxed> Nullable<T> {
    /// The `T`, unless it is null.
    #[inline(always)]
    pub fn present(&self) -> Option<&T> {
        // SAFETY: both wrap a value, and this has admitted nothing else but a `T`.
        (!self.is_null() && !self.is_weak()).then(|| unsafe { &*std::ptr::from_ref(self).cast() })
    }

    /// The `T`, which the compiler has proven is there.
    #[inline(always)]
    pub fn sure(&self) -> &T {
        self.present().unwrap_or_else(|| mistyped())
    }
}

// SAFETY: it is a transparent wrapper of its word, and admits no more than that and `present` allow.
unsafe impl<T: Present> Boxed for Nullable<T> {
    const MAY_BE_WEAK: bool = T::Word::MAY_BE_WEAK;

    #[inline(always)]
    fn admits(value: &Value) -> bool {
        match Self::MAY_BE_WEAK {
            true => T::Word::admits(value) && (Self::is_usual(value) || value.is_weak()),
            false => T::Word::admits(value),
        }
    }

    #[inline(always)]
    fn is_usual(value: &Value) -> bool {
        T::is_one(value) && !value.is_weak() || value.is_null()
    }
}

impl<T: Present> Deref for Nullable<T> {
    type Target = Value;

    #[inline(always)]
    fn deref(&self) -> &Value {
        self.as_value()
    }
}

impl<T: Present> From<Nullable<T>> for Value {
    #[inline(always)]
    fn from(nullable: Nullable<T>) -> Value {
        nullable.cast()
    }
}
