//! The border between scripts and the Rust program that hosts them.
//!
//! The types that people use are exported from the crate's root. The functions here are for the
//! code that `zz2rs::Build` and `zuzu!` generate.

mod callback;
mod error;
mod from_value;
#[cfg(feature = "serde")]
mod serde;
mod thread;
mod to_value;
mod value;

pub use callback::{Callback, Lend};
pub use error::{Error, Result};
pub use from_value::{FromValue, instance};
#[cfg(feature = "serde")]
pub use serde::Serde;
pub use thread::{Started, at_thread_end, start, with_room};
pub(crate) use thread::{free_at_thread_end, is_ending};
pub use to_value::ToValue;
pub use value::{construct, send, wait};

/// Declares the module that `zz2rs::Build` made of a script: `scripts/pricing.zzm` becomes
/// `pub mod pricing`.
///
/// ```ignore
/// zuzu_runtime::include_zuzu!(pricing);
///
/// let due: f64 = pricing::total(3.0, 2.5)?;
/// ```
///
/// Attributes and doc comments before the name go to the module.
#[macro_export]
macro_rules! include_zuzu {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        // These lints would judge how the script is written, which is not for Rust's tools to do.
        #[allow(dead_code, missing_docs, nonstandard_style, unreachable_pub)]
        #[allow(clippy::all, clippy::nursery, clippy::pedantic, rustdoc::all)]
        pub mod $name {
            ::core::include!(::core::concat!(
                ::core::env!("OUT_DIR", "include_zuzu! needs a build.rs that runs zz2rs::Build"),
                "/zuzu/",
                ::core::stringify!($name),
                ".rs"
            ));
        }
    };
}
