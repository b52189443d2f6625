//! How a module lists what scripts can import from it.

use zuzu_runtime::library::{ClassDescription, Definition, Exports, Signature};

/// What a module has, for the compiler.
pub struct Description {
    pub functions: &'static [&'static [Signature]],
    pub classes: &'static [ClassDescription],
    /// The classes that scripts meet, and cannot import.
    pub hidden: &'static [ClassDescription],
    pub doc: &'static str,
}

/// Declares a module: the `mod`s that have its functions and constants, the classes that scripts can
/// import, and the classes and records that they cannot.
#[macro_export]
macro_rules! module {
    (
        $(#[doc = $doc:literal])+
        $(functions: $($($functions:ident)::+),+;)?
        $(classes: $($($class:ident)::+),+;)?
        $(hidden: $($($hidden:ident)::+),+;)?
    ) => {
        $(#[doc = $doc])+
        pub mod exports {
            $($(pub use super::$($functions)::+::*;)+)?
            $($(pub use super::$($class)::+;)+)?
            $($(pub use super::$($hidden)::+;)+)?

            #[doc(hidden)]
            pub mod values {
                $($(pub use super::super::$($functions)::+::values::*;)+)?
            }

            #[doc(hidden)]
            pub static ALL: $crate::Exports = &{
                const PARTS: &[$crate::Exports] = &[
                    $($(super::$($functions)::+::ALL,)+)?
                    $(&[$((super::$($class)::+::NAME, super::$($class)::+::CLASS)),+])?
                ];
                $crate::joined::<{ $crate::count(PARTS) }>(PARTS)
            };

            #[doc(hidden)]
            pub const DESCRIPTION: $crate::Description = $crate::Description {
                functions: &[$($(super::$($functions)::+::DESCRIPTION),+)?],
                classes: &[$($(super::$($class)::+::DESCRIPTION),+)?],
                hidden: &[$($(super::$($hidden)::+::DESCRIPTION),+)?],
                doc: concat!($($doc, "\n"),+),
            };
        }
    };
}

/// How many exports there are in all of `parts`.
pub const fn count(parts: &[Exports]) -> usize {
    match parts {
        [first, rest @ ..] => first.len() + count(rest),
        [] => 0,
    }
}

/// The `N` exports of `parts`, in one list.
pub const fn joined<const N: usize>(parts: &[Exports]) -> [(&'static str, &'static Definition); N] {
    let (mut all, mut filled, mut part) = ([parts[0][0]; N], 0, 0);
    while part < parts.len() {
        all.split_at_mut(filled).1.split_at_mut(parts[part].len()).0.copy_from_slice(parts[part]);
        filled += parts[part].len();
        part += 1;
    }
    all
}

/// An identifier without the `r#` that a Rust keyword needs.
pub const fn unraw(identifier: &'static str) -> &'static str {
    match identifier.as_bytes() {
        [b'r', b'#', ..] => identifier.split_at(2).1,
        _ => identifier,
    }
}
