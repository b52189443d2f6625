//! The classes of the library.

use super::{Definition, Signature, Sort};
use crate::class::{Class, ClassBuilder, Code};
use crate::entry::Entry;
use crate::raw::{Handle, Value};

/// Dynamic entries, each with all of its names.
pub type Entries = &'static [(&'static [&'static str], Sort, Entry)];

/// The methods of one `impl`.
pub struct Part {
    pub entries: Entries,
    pub signatures: &'static [Signature],
}

/// The class that a static method or a constructor is called on.
pub fn class_of(receiver: &Value) -> &Handle<Class> {
    Handle::of(receiver).expect("a static method is only called on a class")
}

#[inline(never)]
pub fn build_class(
    name: &str,
    parent: Option<&'static Definition>,
    setup: fn(ClassBuilder) -> ClassBuilder,
    parts: &[Entries],
) -> Value {
    let mut class = ClassBuilder::new(name);
    if let Some(parent) = parent {
        class = class.child_of(&parent.class());
    }
    class = setup(class);
    for &(names, sort, entry) in parts.iter().copied().flatten() {
        for name in names {
            class = match sort {
                Sort::Constructor => class.constructor(entry),
                Sort::Static => class.def_static(name, Code::library(entry)),
                _ => class.def(name, Code::library(entry)),
            };
        }
    }
    class.build()
}

/// What [`class`](macro@super::class) declares beside the `impl` that it stands on.
#[doc(hidden)]
#[macro_export]
macro_rules! library_class {
    ($(#[$meta:meta])* $ty:ident $(extends $parent:ty)? {
        name: $name:literal, doc: $doc:expr, marks: $marks:expr, parts: [$($part:ident),* $(,)?]
        $(, setup: $setup:expr)?
    }) => {
        $crate::class! {
            $(#[$meta])*
            #[allow(clippy::upper_case_acronyms)]
            pub struct $ty: $crate::library_class!(@parent $($parent)?) [id 0, slots 0] {}
        }

        impl $ty {
            #[doc(hidden)]
            pub const CLASS: &$crate::library::Definition = {
                static CLASS: $crate::library::Definition = $crate::library::Definition::lazy(|| {
                    let parent = None $(.or(Some(<$parent>::CLASS)))?;
                    let setup = [$($setup,)? |class| class][0];
                    $crate::library::build_class($name, parent, setup, const { &[$($ty::$part.entries),*] })
                });
                &CLASS
            };

            #[doc(hidden)]
            pub const NAME: &str = $name;

            #[doc(hidden)]
            pub const DESCRIPTION: $crate::library::ClassDescription = $crate::library::ClassDescription {
                names: &[$name],
                ty: stringify!($ty),
                parent: [$(Some(stringify!($parent)),)? None][0],
                definition: Some(Self::CLASS),
                parts: &[$($ty::$part.signatures),*],
                marks: $marks,
                doc: $doc,
            };

            /// The class, as this thread has it.
            pub fn class() -> $crate::Handle<$crate::class::Class> {
                Self::CLASS.class()
            }

            /// `new`, with positional arguments.
            #[inline]
            pub fn new(arguments: impl $crate::ops::Operands) -> $crate::thrown::Result<Self> {
                Self::CLASS.invoke(arguments).map($crate::Boxed::cast)
            }

            /// `new`, with arguments of any sort.
            #[inline]
            pub fn new_with(arguments: $crate::args::ArgList) -> $crate::thrown::Result<Self> {
                Self::CLASS.value().invoke_with(arguments).map($crate::Boxed::cast)
            }
        }

        impl<'a> $crate::library::Parameter<'a> for &'a $ty {
            const TAKES: &'static str = concat!("Value<", $name, ">");

            #[inline]
            fn take(value: &'a $crate::Value, call: &str) -> $crate::thrown::Result<Self> {
                match $ty::class().includes(value) {
                    true => Ok($crate::Boxed::view(value)),
                    false => Err($crate::library::expected(call, $name, value)),
                }
            }
        }
    };
    (@parent) => { $crate::Value };
    (@parent $parent:ty) => { $parent };
}
