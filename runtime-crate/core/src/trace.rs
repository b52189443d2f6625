//! Listing the references that a value holds.
//!
//! All of this is safe. A [`Trace`] that leaves a reference out only keeps its cycles from being
//! freed, and one that names too many can only have a live value emptied.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use crate::raw::{Handle, Link, Str, Template, Value, Var};

pub use crate::cycles::Tracer;

/// What a value's cell can hold: the runtime's own types, native data and native closures.
pub trait Trace: Any {
    /// Shows `tracer` each reference that this owns, once. It must change nothing.
    fn trace(&self, tracer: &mut Tracer);

    /// Lets go of the references that can change, since every cycle has one. It is called only on
    /// what can no longer be reached.
    fn release(&self) {}
}

/// Implements [`Trace`] for structs, from the fields that may hold a collection, an object or a
/// function.
#[doc(hidden)]
#[macro_export]
macro_rules! traced {
    ($($ty:ty { $($field:tt),* })*) => {$(
        impl $crate::trace::Trace for $ty {
            fn trace(&self, _tracer: &mut $crate::trace::Tracer) {
                $($crate::trace::Trace::trace(&self.$field, _tracer);)*
            }

            fn release(&self) {
                $($crate::trace::Trace::release(&self.$field);)*
            }
        }
    )*};
}

traced! { Str {} () {} u64 {} crate::bytes::Bytes {} crate::regexp::Regexp {} }

/// Rust data that cannot say what it holds. Any values in it count as held from outside.
pub struct Opaque<T>(pub T);

impl<T: 'static> Trace for Opaque<T> {
    fn trace(&self, _: &mut Tracer) {}
}

impl<T: Iterator> Iterator for Opaque<T> {
    type Item = T::Item;

    fn next(&mut self) -> Option<T::Item> {
        self.0.next()
    }
}

impl Trace for Value {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self);
    }
}

impl<T: crate::raw::Payload> Trace for Handle<T> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.value(self.as_value());
    }
}

impl Trace for Var<Value> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.read().inspect(|Link(value)| tracer.value(value));
    }

    #[inline]
    fn release(&self) {
        self.set(Value::NULL);
    }
}

impl Trace for Template {
    fn trace(&self, tracer: &mut Tracer) {
        self.values().iter().for_each(|value| tracer.value(value));
    }
}

impl<T: Trace> Trace for Rc<T> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.shared(Rc::clone(self) as Rc<dyn Trace>);
    }
}

impl<T: Trace + Default> Trace for RefCell<T> {
    fn trace(&self, tracer: &mut Tracer) {
        // What is being changed is in use, and so is all that it holds.
        self.try_borrow().iter().for_each(|contents| contents.trace(tracer));
    }

    fn release(&self) {
        drop(self.take());
    }
}

impl<A: Trace, B: Trace> Trace for (A, B) {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
        self.1.trace(tracer);
    }

    fn release(&self) {
        self.0.release();
        self.1.release();
    }
}

macro_rules! containers {
    ($($ty:ty: |$this:ident| $items:expr;)*) => {$(
        impl<T: Trace> Trace for $ty {
            #[inline]
            fn trace(&self, tracer: &mut Tracer) {
                let $this = self;
                $items.for_each(|item| item.trace(tracer));
            }

            fn release(&self) {
                let $this = self;
                $items.for_each(Trace::release);
            }
        }
    )*};
}

containers! {
    Option<T>: |this| this.iter();
    OnceCell<T>: |this| this.get().into_iter();
    Box<T>: |this| std::iter::once(&**this);
    Box<[T]>: |this| this.iter();
    Vec<T>: |this| this.iter();
    VecDeque<T>: |this| this.iter();
    std::vec::IntoIter<T>: |this| this.as_slice().iter();
}
