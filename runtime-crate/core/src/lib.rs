//! All of `zuzu-runtime` but the matching of regexps and the macros for hosts. Use it through that.
//!
//! The regexp engines take longer to compile than all that is here, so `zz2rs` builds a script that
//! matches nothing against this crate alone.

#![deny(unsafe_code)]
#![cfg_attr(feature = "project", warn(missing_docs))]

// The library's attributes reach this crate by the name that it has everywhere else.
extern crate self as zuzu_runtime;

#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod args;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod blueprint;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod builtin;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod class;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod collections;
#[doc(hidden)]
pub mod cycles;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod entry;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod flow;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod function;
#[doc(hidden)]
pub mod host;
#[doc(hidden)]
pub mod interrupt;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod iterate;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod key;
#[doc(hidden)]
pub mod library;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod num;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod object;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod ops;
#[doc(hidden)]
pub mod os_text;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod output;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod path;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod pinned;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod place;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod portable;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod prelude;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod program;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod props;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod regexp;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod stack;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod symbol;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod task;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod thrown;
#[doc(hidden)]
pub mod trace;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod typed;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod types;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub mod variable;

mod access;
mod bytes;
mod coerce;
mod dispatch;
mod equality;
mod hash;
mod int;
mod methods;
mod module;
mod peek;
mod raw;
mod render;
#[doc(hidden)]
pub mod text;
mod value;

#[cfg(feature = "serde")]
#[doc(inline)]
pub use host::Serde;
#[doc(inline)]
pub use host::{
    Argument, Callback, Captured, Error, FromValue, Members, Method, Native, NativeClass, Result,
    Stopper, ToValue, capture, with_timeout,
};
#[cfg(feature = "mimalloc")]
#[doc(hidden)]
pub use raw::MiMalloc;
pub use raw::Value;
#[cfg(target_os = "linux")]
#[doc(hidden)]
pub use raw::fork;
#[cfg_attr(not(feature = "project"), doc(hidden))]
pub use raw::{
    ArrayRef, BagRef, Boxed, BytesRef, DictRef, FunctionRef, Handle, Instance, Kind, LentLiteral,
    Literal, Nullable, PairListRef, PairRef, Present, Row, Scalar, SetRef, Str, Var,
};
#[doc(inline)]
pub use thrown::Frame;

zuzu_sources::hand_over!("runtime-crate/core");
