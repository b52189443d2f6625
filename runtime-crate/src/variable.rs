//! Variables that more than one function can reach.

use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::rc::Rc;
use std::thread::LocalKey;

use crate::ops::Operand;
use crate::place::{self, Place};
use crate::raw::{Storable, Value, Var};
use crate::thrown::Result;

/// A local variable that closures capture and that is assigned after that, or that is weak.
pub struct Shared<T>(Rc<Var<T>>);

impl<T: Storable> Shared<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Rc::new(Var::new(value)))
    }
}

impl<T: Storable> Default for Shared<T> {
    fn default() -> Self {
        Self::new(T::INITIAL)
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T> Deref for Shared<T> {
    type Target = Var<T>;

    #[inline(always)]
    fn deref(&self) -> &Var<T> {
        &self.0
    }
}

/// A module's variable, kept in a `thread_local!`.
///
/// It has no destructor, which makes access as cheap as for a `static`. A host's thread empties it
/// as it ends.
pub struct Global<T>(ManuallyDrop<Var<T>>);

impl<T: Storable> Global<T> {
    #[expect(clippy::declare_interior_mutable_const, reason = "it initialises a thread-local")]
    pub const UNSET: Self = Self(ManuallyDrop::new(Var::new(T::INITIAL)));
}

pub trait GlobalAccess<T> {
    fn get(&'static self) -> T;
    fn set(&'static self, value: T);
}

impl<T: Storable> GlobalAccess<T> for LocalKey<Global<T>> {
    #[inline(always)]
    fn get(&'static self) -> T {
        self.with(|global| global.0.get())
    }

    #[inline(always)]
    fn set(&'static self, value: T) {
        self.with(|global| global.0.set(value));
    }
}

pub trait GlobalIndex {
    /// `self.get().index(index)`
    fn index(&'static self, index: impl Operand) -> Result<Value>;
    fn index_num(&'static self, index: impl Operand) -> Result<f64>;
}

impl GlobalIndex for LocalKey<Global<Value>> {
    #[inline(always)]
    fn index(&'static self, index: impl Operand) -> Result<Value> {
        self.with(|global| global.0.index(index))
    }

    #[inline(always)]
    fn index_num(&'static self, index: impl Operand) -> Result<f64> {
        self.with(|global| global.0.index_num(index))
    }
}

impl<T: place::Content> Place for &'static LocalKey<Global<T>> {
    #[inline(always)]
    fn read(&self) -> Result<Value> {
        Ok(GlobalAccess::get(*self).into())
    }

    fn write(&mut self, value: Value) -> Result<()> {
        self.with(|global| (&*global.0).write(value))
    }

    fn release(&mut self) {
        self.with(|global| (&*global.0).release());
    }
}
