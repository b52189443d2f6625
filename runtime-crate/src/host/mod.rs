//! The border between scripts and the Rust program that hosts them.
//!
//! The types that people use are exported from the crate's root. The functions here are for the
//! code that `zz2rs::Build` and `zuzu!` generate.

mod argument;
mod callback;
mod copy;
mod error;
mod from_value;
mod loan;
mod native;
mod policy;
#[cfg(feature = "serde")]
mod serde;
mod stopper;
mod thread;
mod to_value;
mod value;

pub use argument::Argument;
pub use callback::Callback;
pub use copy::copied;
pub use error::{Error, Result};
pub use from_value::{FromValue, instance};
pub use loan::{Describing, Keeping, Lend, Loan};
pub use native::{Members, Method, Native, NativeClass};
pub use policy::Policy;
#[cfg(feature = "serde")]
pub use serde::Serde;
pub use stopper::{Stopper, with_timeout};
pub use thread::{Started, at_thread_end, start, with_room};
pub(crate) use thread::{free_at_thread_end, is_ending};
pub use to_value::ToValue;
pub use value::{construct, named, send, send_named, wait};
#[cfg(feature = "include")]
pub use zuzu_include::generated;

pub use crate::output::{Captured, capture};

/// What generated code takes from Rust's prelude, which a host can turn off.
pub mod rust {
    pub use std::prelude::rust_2021::{
        Clone as _, Err, From as _, Into as _, IntoIterator as _, Iterator as _, None, Ok, Option,
        Some,
    };
}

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
        #[doc = ""]
        // These lints would judge how the script is written, which is not for Rust's tools to do.
        #[allow(unreachable_code, clippy::all, clippy::nursery, clippy::pedantic, rustdoc::all)]
        pub mod $name {
            $crate::generated_items!($name);
        }
    };
}

#[cfg(feature = "include")]
#[doc(hidden)]
#[macro_export]
macro_rules! generated_items {
    ($name:ident) => {
        $crate::host::generated!($name);
    };
}

#[cfg(not(feature = "include"))]
#[doc(hidden)]
#[macro_export]
macro_rules! generated_items {
    ($name:ident) => {
        #[allow(nonstandard_style, unreachable_pub, unused, unused_qualifications)]
        #[allow(elided_lifetimes_in_paths)]
        mod included {
            ::core::include!(::core::concat!(
                ::core::env!("OUT_DIR", "include_zuzu! needs a build.rs that runs zz2rs::Build"),
                "/zuzu/",
                ::core::stringify!($name),
                ".rs"
            ));
        }
        pub use included::*;
    };
}
