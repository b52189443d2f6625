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

pub use crate::output::{Captured, capture};

/// What generated code takes from Rust's prelude, which a host can turn off.
pub mod rust {
    pub use std::prelude::rust_2021::{
        Clone as _, Err, From as _, Into as _, IntoIterator as _, Iterator as _, None, Ok, Option,
        Some,
    };
}
