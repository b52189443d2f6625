//! Values whose type the compiler has proven, each as a Rust type that is the same one word.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr;

use super::heap::{self, Handle};
use super::{Array, Present, Str, Value, Var};
use crate::collections::{Bag, Dict, Pair, PairList, Set};
use crate::function::Function;
use crate::typed::Held;

/// A type that is a [`Value`] of a certain sort.
///
/// # Safety
/// It must be a transparent wrapper of a `Value`, and be sound for any that it admits. Its `admits`
/// and `is_usual` must only look at the value, and what is usual must be admitted.
pub unsafe trait Boxed: Sized + 'static {
    /// Whether a place of this type can hold a weak reference.
    const MAY_BE_WEAK: bool = false;

    /// Whether `value` is of this sort.
    fn admits(value: &Value) -> bool;

    /// Whether a stored `value` is what one of this sort nearly always is, and so is not weak.
    #[inline(always)]
    fn is_usual(_: &Value) -> bool {
        false
    }

    /// Lends it as any value.
    #[inline(always)]
    fn as_value(&self) -> &Value {
        // SAFETY: it is a transparent wrapper of one.
        unsafe { &*ptr::from_ref(self).cast() }
    }

    /// Lends it as a `T`, which the compiler has proven that it is.
    #[inline(always)]
    fn view<T: Boxed>(&self) -> &T {
        if !T::admits(self.as_value()) {
            mistyped();
        }
        // SAFETY: both wrap a value, and `T` admits this one.
        unsafe { &*ptr::from_ref(self).cast() }
    }

    /// Turns it into a `T`, which the compiler has proven that it is.
    #[inline(always)]
    fn cast<T: Boxed>(self) -> T {
        if !T::admits(self.as_value()) {
            mistyped();
        }
        let word = ManuallyDrop::new(self);
        // SAFETY: as in `view`, and the count that `self` owns moves to the result.
        unsafe { (&raw const word).cast::<T>().read() }
    }
}

#[cold]
#[inline(never)]
pub(super) fn mistyped() -> ! {
    unreachable!("a value does not have the type that was proven for it")
}

/// A class's struct, or [`Value`] as the ancestor of them all.
///
/// # Safety
/// It must admit every object that has at least `SLOTS` slots.
pub unsafe trait Instance: Boxed {
    /// How many slots it relies on.
    const SLOTS: usize;
}

// SAFETY: it admits everything.
unsafe impl Instance for Value {
    const SLOTS: usize = 0;
}

/// An object with at least `N` slots. A class's struct wraps one.
#[doc(hidden)]
#[derive(Clone)]
#[repr(transparent)]
pub struct Row<const N: usize>(Value);

impl<const N: usize> Row<N> {
    /// One of the first `N` slots.
    #[inline(always)]
    pub fn slot(&self, index: usize) -> &Var<Value> {
        assert!(index < N);
        // SAFETY: the object is alive and has `N` slots.
        unsafe {
            let object = &*heap::record(self.0.address());
            object.fields.get_unchecked(index)
        }
    }

    /// Lends it as an instance of an ancestor.
    #[inline(always)]
    pub fn upcast<T: Instance>(&self) -> &T {
        assert!(T::SLOTS <= N);
        // SAFETY: `T` admits an object with this many slots.
        unsafe { &*ptr::from_ref(self).cast() }
    }
}

/// Declares the handle on each type of cell.
macro_rules! handles {
    ($($(#[$doc:meta])* $handle:ident: $payload:ty;)*) => {$(
        $(#[$doc])*
        #[repr(transparent)]
        pub struct $handle<T = Value>(pub(crate) Handle<$payload>, pub(crate) PhantomData<T>);

        impl<T> Clone for $handle<T> {
            #[inline(always)]
            fn clone(&self) -> Self {
                Self(self.0.clone(), PhantomData)
            }
        }

        impl<T> $handle<T> {
            /// Lends it with no word of what its items are.
            #[inline(always)]
            pub fn untyped(&self) -> &$handle {
                // SAFETY: the two differ only in a marker.
                unsafe { &*ptr::from_ref(self).cast() }
            }

            #[inline(always)]
            #[allow(dead_code, reason = "not every sort of handle is made with typed items")]
            pub(crate) fn retyped<U>(self) -> $handle<U> {
                $handle(self.0, PhantomData)
            }
        }

        /// The methods that take no notice of `T` are those of the untyped handle.
        impl<T: Held> Deref for $handle<T> {
            type Target = T::Wider<$handle>;

            #[inline(always)]
            fn deref(&self) -> &Self::Target {
                T::wider(self.untyped())
            }
        }

        boxed! { [T: 'static] $handle<T>: |value| value.downcast::<$payload>().is_some(); }
        present! { [T: 'static] $handle<T>; }
    )*};
}

/// A BinaryString.
#[derive(Clone)]
#[repr(transparent)]
pub struct BytesRef(Value);

/// What has the methods of scalars.
#[derive(Clone)]
#[repr(transparent)]
pub struct Scalar(Value);

/// A local variable that closures capture and that is assigned after that, or that is weak.
#[repr(transparent)]
pub struct Shared<T>(pub(crate) Handle<Var<Value>>, pub(crate) PhantomData<T>);

/// Each type's own field admits just what the test beside it does.
macro_rules! boxed {
    ($([$($generics:tt)*] $ty:ty: |$value:pat_param| $test:expr;)*) => {$(
        // SAFETY: it is a transparent wrapper, and the test is all that it relies on.
        unsafe impl<$($generics)*> Boxed for $ty {
            #[inline(always)]
            fn admits($value: &Value) -> bool {
                $test
            }
        }
    )*};
}

// SAFETY: it is one.
unsafe impl Boxed for Value {
    const MAY_BE_WEAK: bool = true;

    #[inline(always)]
    fn admits(_: &Value) -> bool {
        true
    }
}

boxed! {
    [] Str: |value| value.as_text().is_some();
    [] BytesRef: |value| value.as_bytes().is_some();
    [] Scalar: |_| true;
    [T: 'static] Shared<T>: |value| value.downcast::<Var<Value>>().is_some();
    [const N: usize] Row<N>: |value| value.as_object().is_some_and(|it| it.fields.len() >= N);
}

macro_rules! present {
    ($([$($generics:tt)*] $ty:ty;)*) => {$(
        // SAFETY: its test is its `admits`.
        unsafe impl<$($generics)*> Present for $ty {
            type Word = Value;

            #[inline(always)]
            fn is_one(value: &Value) -> bool {
                Self::admits(value)
            }
        }

        impl<$($generics)*> From<$ty> for Value {
            #[inline(always)]
            fn from(handle: $ty) -> Value {
                handle.cast()
            }
        }
    )*};
}

macro_rules! values {
    ($($ty:ty)*) => {$(
        impl Deref for $ty {
            type Target = Value;

            #[inline(always)]
            fn deref(&self) -> &Value {
                self.as_value()
            }
        }

        present! { [] $ty; }
    )*};
}

values!(BytesRef Scalar);

// SAFETY: its test is its `admits`.
unsafe impl Present for Str {
    type Word = Value;

    #[inline(always)]
    fn is_one(value: &Value) -> bool {
        Self::admits(value)
    }
}

handles! {
    /// An Array, whose items are proven to be `T`s. Nothing unsafe relies on that.
    ArrayRef: Array;
    /// A Bag.
    BagRef: Bag;
    /// A Set.
    SetRef: Set;
    /// A Dict.
    DictRef: Dict;
    /// A PairList.
    PairListRef: PairList;
    /// A Pair.
    PairRef: Pair;
    /// A function.
    FunctionRef: Function;
}

/// Declares the struct of a script's class: a typed handle on an object, with a getter and a setter
/// for each field that the class adds, and on request the number of its slot. It derefs to its
/// parent's struct, or to [`Value`].
///
/// The `id` tells the class's own instances from those of its subclasses.
///
/// ```
/// # use zuzu_runtime::prelude::*;
/// class! {
///     pub struct Account: Value [id 1, slots 2] {
///         0 => owner, set_owner, OWNER: Str;
///         1 => balance, set_balance: f64;
///     }
/// }
///
/// let class = ClassBuilder::new("Account").field(Field::new("owner")).field(Field::new("balance"));
/// let account: Account = class.build().blank();
/// account.set_balance(2.5);
/// assert_eq!(account.balance(), 2.5);
/// ```
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! class {
    ($(#[$meta:meta])* $visibility:vis struct $name:ident: $parent:ty [id $id:literal, slots $slots:literal] {
        $($slot:literal => $get:ident, $set:ident $(, $number:ident)?: $ty:ty;)*
    }) => {
        $(#[$meta])*
        #[derive(Clone)]
        #[repr(transparent)]
        $visibility struct $name {
            row: $crate::Row<$slots>,
        }

        impl $name {
            /// What `class_id` gives for its direct instances.
            pub const ID: u32 = $id;
            $(
                $(pub const $number: usize = $slot;)?

                #[inline]
                pub fn $get(&self) -> $ty {
                    $crate::typed::Typed::read(self.row.slot($slot))
                }

                #[inline]
                pub fn $set(&self, value: $ty) {
                    $crate::typed::Typed::write(value, self.row.slot($slot))
                }
            )*
        }

        // SAFETY: it is a transparent wrapper of a row, and admits what that does.
        unsafe impl $crate::Boxed for $name {
            #[inline(always)]
            fn admits(value: &$crate::Value) -> bool {
                <$crate::Row<$slots> as $crate::Boxed>::admits(value)
            }
        }

        // SAFETY: as above.
        unsafe impl $crate::Instance for $name {
            const SLOTS: usize = $slots;
        }

        // SAFETY: its test is its `admits`.
        unsafe impl $crate::Present for $name {
            type Word = $crate::Value;

            #[inline(always)]
            fn is_one(value: &$crate::Value) -> bool {
                <Self as $crate::Boxed>::admits(value)
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = $parent;

            #[inline(always)]
            fn deref(&self) -> &$parent {
                self.row.upcast()
            }
        }

        impl ::core::convert::From<$name> for $crate::Value {
            #[inline(always)]
            fn from(instance: $name) -> Self {
                $crate::Boxed::cast(instance)
            }
        }
    };
}

/// Declares the struct of a record: a typed handle on a Dict that begins with these keys and never
/// loses one, with a getter and a setter for each.
///
/// ```
/// # use zuzu_runtime::prelude::*;
/// record! {
///     pub struct Hit {
///         "path" => path, set_path: Str;
///         "status" => status, set_status: f64;
///     }
/// }
///
/// let hit = Hit::new(text!("/"), 200.0);
/// hit.set_status(404.0);
/// assert_eq!(hit.as_value().render_plain().as_str(), "{path: /, status: 404}");
/// ```
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! record {
    ($visibility:vis struct $name:ident { $($key:literal => $get:ident, $set:ident: $ty:ty;)* }) => {
        #[derive(Clone)]
        #[repr(transparent)]
        $visibility struct $name {
            dict: $crate::DictRef,
        }

        impl $name {
            #[inline]
            #[allow(clippy::too_many_arguments)]
            pub fn new($($set: $ty),*) -> Self {
                Self { dict: $crate::DictRef::record([$(($crate::text!($key), $crate::typed::Typed::boxed($set))),*]) }
            }

            $crate::record!(@entries 0; $($get $set $ty,)*);
        }

        // SAFETY: it is a transparent wrapper of a Dict's handle, and admits what that does.
        unsafe impl $crate::Boxed for $name {
            #[inline(always)]
            fn admits(value: &$crate::Value) -> bool {
                <$crate::DictRef as $crate::Boxed>::admits(value)
            }
        }

        // SAFETY: its test is its `admits`.
        unsafe impl $crate::Present for $name {
            type Word = $crate::Value;

            #[inline(always)]
            fn is_one(value: &$crate::Value) -> bool {
                <Self as $crate::Boxed>::admits(value)
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = $crate::Value;

            #[inline(always)]
            fn deref(&self) -> &$crate::Value {
                $crate::Boxed::as_value(self)
            }
        }

        impl ::core::convert::From<$name> for $crate::Value {
            #[inline(always)]
            fn from(record: $name) -> Self {
                $crate::Boxed::cast(record)
            }
        }
    };
    (@entries $position:expr;) => {};
    (@entries $position:expr; $get:ident $set:ident $ty:ty, $($rest:tt)*) => {
        #[inline]
        pub fn $get(&self) -> $ty {
            self.dict.value_at($position)
        }

        #[inline]
        pub fn $set(&self, value: $ty) {
            self.dict.set_value_at($position, $crate::typed::Typed::boxed(value))
        }

        $crate::record!(@entries $position + 1; $($rest)*);
    };
}
