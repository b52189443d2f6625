//! How the library is declared: as plain Rust functions and types, from which the dynamic entries
//! and the compiler's signatures are derived. `docs/writing-the-library.md` is the guide.

mod class;
mod description;
mod parameter;
mod record;

pub use class::{Entries, Part, build_class, class_of};
pub use description::{Argument, ClassDescription, Signature, Sort};
pub use parameter::{Callback, MayCall, Parameter, expected, take_optional};
pub use zuzu_declare::{class, functions, methods};

use crate::builtin;
pub use crate::function::Definition;
pub use crate::methods::DESCRIPTIONS as BUILT_IN;
use crate::raw::{Boxed, Value};
use crate::thrown::Result;
use crate::typed::Held;

/// The functions that every script has without importing them.
pub const BUILT_IN_FUNCTIONS: &[Signature] = builtin::functions::DESCRIPTION;

/// The same, for the classes whose instances are objects.
pub const BUILT_IN_OBJECTS: &[ClassDescription] =
    &[builtin::Exception::DESCRIPTION, builtin::TaskRef::DESCRIPTION];

/// A module's exports, by the names that scripts use.
pub type Exports = &'static [(&'static str, &'static Definition)];

/// An argument that is only read, to any depth. No part of it is changed, kept, given back or
/// called, and no method of it runs but a conversion such as `to_String`.
pub type Data = Value;

/// A whole Number that is the size of something in memory.
pub type Count = i64;
/// The same, or -1.
pub type Position = i64;
/// A whole Number that is a character's code.
pub type CodePoint = i64;

/// In a collection's method, one of its items. As a parameter, it becomes one.
pub type Item = Value;
/// A parameter that is given back in place of a missing item, and null if it is left out.
pub type Fallback<T = Value> = T;
/// What the method's callback gives.
pub type Mapped = Value;
/// A parameter that is a second collection, and as a result, one of its items.
pub type Others = Value;
/// A value of one of two types. Null is `()`.
pub type Either<A, B> = <(A, B) as Untyped>::Value;
/// The same, where the caller has chosen an `A` that holds every `B`.
pub type Among<A, B> = <(A, B) as Untyped>::First;
/// An item or null, in a method that is generic over its items.
pub type OrNull<T> = <T as Held>::OrNull;
/// An item as such a method hands it to a Rust closure.
pub type Lent<'a, T> = <T as Held>::Lent<'a>;

/// Lets [`Either`] and [`Among`] name types that Rust has no use for.
pub trait Untyped {
    type Value;
    type First;
}

impl<A, B> Untyped for (A, B) {
    type Value = Value;
    type First = A;
}

/// What a function of the library can give.
pub trait Gives {
    /// The same, as a dynamic call gives it.
    fn into_result(self) -> Result<Value>;
}

impl<T: Boxed> Gives for T {
    #[inline(always)]
    fn into_result(self) -> Result<Value> {
        Ok(self.cast())
    }
}

impl<T: Into<Value>> Gives for Option<T> {
    #[inline(always)]
    fn into_result(self) -> Result<Value> {
        Ok(self.into())
    }
}

impl<T: Gives> Gives for Result<T> {
    #[inline(always)]
    fn into_result(self) -> Result<Value> {
        self?.into_result()
    }
}

macro_rules! scalars {
    ($($ty:ty: $boxing:expr;)*) => {$(
        impl Gives for $ty {
            #[inline(always)]
            fn into_result(self) -> Result<Value> {
                Ok($boxing(self))
            }
        }
    )*};
}

scalars! {
    (): Value::from;
    bool: Value::from;
    f64: Value::from;
    i64: |whole| Value::from(whole as f64);
}
