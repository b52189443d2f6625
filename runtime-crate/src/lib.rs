//! What a program compiled by zz2rs runs on: ZuzuScript's values, operators, collections,
//! objects and exceptions.
//!
//! A Rust crate reaches its scripts in two ways: [`include_zuzu!`] declares a module that
//! `zz2rs::Build` has compiled in `build.rs`, and `zuzu!` compiles a script where it stands.
//! Data crosses as a [`Value`], by way of [`ToValue`] and [`FromValue`], and an exception comes
//! back as an [`Error`].
//!
//! | Feature | What it adds |
//! |---|---|
//! | `macro` | `zuzu!` |
//! | `serde` | `Serde`, for structs and enums |
//!
//! The hidden modules serve generated code and `zuzu-std`, and change together with the compiler.

#![deny(unsafe_code)]

#[doc(hidden)]
pub mod args;
#[doc(hidden)]
pub mod builtin;
#[doc(hidden)]
pub mod class;
#[doc(hidden)]
pub mod collections;
#[doc(hidden)]
pub mod entry;
#[doc(hidden)]
pub mod flow;
#[doc(hidden)]
pub mod function;
#[doc(hidden)]
pub mod host;
#[doc(hidden)]
pub mod iterate;
#[doc(hidden)]
pub mod key;
#[doc(hidden)]
pub mod num;
#[doc(hidden)]
pub mod object;
#[doc(hidden)]
pub mod ops;
#[doc(hidden)]
pub mod output;
#[doc(hidden)]
pub mod path;
#[doc(hidden)]
pub mod place;
#[doc(hidden)]
pub mod prelude;
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod props;
#[doc(hidden)]
pub mod regexp;
#[doc(hidden)]
pub mod stack;
#[doc(hidden)]
pub mod symbol;
#[doc(hidden)]
pub mod task;
#[doc(hidden)]
pub mod thrown;
#[doc(hidden)]
pub mod typed;
#[doc(hidden)]
pub mod types;
#[doc(hidden)]
pub mod variable;

mod access;
mod coerce;
mod dispatch;
mod equality;
mod fused;
mod int;
mod methods;
mod raw;
mod render;
mod text;
mod value;

#[cfg(feature = "serde")]
#[doc(inline)]
pub use host::Serde;
#[doc(inline)]
pub use host::{Callback, Error, FromValue, Result, ToValue};
pub use raw::Value;
#[doc(hidden)]
pub use raw::{
    ArrayRef, Boxed, DictRef, Handle, Instance, Kind, LentLiteral, Literal, Nullable, Row, Str, Var,
};
#[cfg(feature = "macro")]
pub use zuzu_macro::zuzu;
