//! Variables that more than one function can reach. Each is a cell that holds a boxed value.

use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::thread::LocalKey;

use crate::place::Place;
use crate::raw::{Boxed, Handle, Value, Var};
use crate::thrown::Result;
use crate::typed::Typed;

pub use crate::raw::Shared;

impl<T: Typed> Shared<T> {
    /// A new cell that holds `value`.
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Handle::new(Var::new(value.boxed())), PhantomData)
    }

    /// Reads it.
    #[inline(always)]
    pub fn get(&self) -> T {
        T::read(&self.0)
    }

    /// Assigns it.
    #[inline(always)]
    pub fn set(&self, value: T) {
        value.write(&self.0);
    }

    /// The cell as a [`Place`].
    #[inline(always)]
    pub fn place(&self) -> &Var<Value> {
        &self.0
    }

    /// The cell itself, for a closure's row of captures.
    #[inline]
    pub fn share(&self) -> Value {
        self.as_value().clone()
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

/// A module's variable, kept in a `thread_local!`.
///
/// It has no destructor, which makes access as cheap as for a `static`. A host's thread empties it
/// as it ends.
pub struct Global<T>(ManuallyDrop<Var<Value>>, PhantomData<T>);

impl<T> Global<T> {
    /// What it holds until its declaration has run.
    #[expect(clippy::declare_interior_mutable_const, reason = "it initialises a thread-local")]
    pub const UNSET: Self = Self(ManuallyDrop::new(Var::new(Value::NULL)), PhantomData);

    pub(crate) fn cell(&self) -> &Var<Value> {
        &self.0
    }
}

/// Declares a module's variables, each as a [`Global`].
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! globals {
    ($($visibility:vis static $name:ident: $ty:ty;)*) => {$(
        ::std::thread_local! {
            $visibility static $name: $crate::variable::Global<$ty> =
                const { $crate::variable::Global::UNSET };
        }
    )*};
}

/// Using a [`Global`].
pub trait GlobalAccess<T> {
    /// Reads it.
    fn get(&'static self) -> T;
    /// Assigns it.
    fn set(&'static self, value: T);
    /// Lets go of what it holds.
    fn unset(&'static self);
}

impl<T: Typed> GlobalAccess<T> for LocalKey<Global<T>> {
    #[inline(always)]
    fn get(&'static self) -> T {
        self.with(|global| T::read(&global.0))
    }

    #[inline(always)]
    fn set(&'static self, value: T) {
        self.with(|global| value.write(&global.0));
    }

    fn unset(&'static self) {
        self.with(|global| global.0.set(Value::NULL));
    }
}

impl<T> Place for &'static LocalKey<Global<T>> {
    #[inline(always)]
    fn read(&self) -> Result<Value> {
        Ok(self.with(|global| global.0.get()))
    }

    fn write(&mut self, value: Value) -> Result<()> {
        self.with(|global| Place::write(&mut &*global.0, value))
    }

    fn release(&mut self) {
        self.with(|global| (&*global.0).release());
    }
}
