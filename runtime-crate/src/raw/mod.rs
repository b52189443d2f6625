//! How values are laid out in memory, and how a task leaves its stack: the only `unsafe` code in
//! the project.
//!
//! Everything exported from here has a safe interface. Its soundness rests on three rules,
//! which this module alone can break because the fields involved are private to it:
//!
//! 1. A [`Value`] whose tag says "counted" owns one strong count of a live heap cell, and the
//!    cell's header names the type that was put in it.
//! 2. No value crosses threads: [`Value`] is neither `Send` nor `Sync`.
//! 3. [`Var`] and [`List`] never lend out a reference to their contents, and run no foreign
//!    code, which includes dropping a value, while they hold one.

#![allow(unsafe_code)]

#[cfg(feature = "allocator")]
mod allocator;
mod args;
mod fiber;
mod handle;
mod heap;
mod list;
mod loan;
mod pool;
mod text;
mod var;
mod word;

pub use args::{Args, Named};
pub(crate) use fiber::{Fiber, Step};
pub use handle::{ArrayRef, Boxed, DictRef, Instance, Nullable, Row, Shared};
pub use heap::{Handle, Record};
pub(crate) use list::List;
pub(crate) use loan::lend;
pub(crate) use text::LongText;
pub use text::{LentLiteral, Literal, Str};
pub(crate) use var::Reading;
pub use var::Var;
pub(crate) use word::truncate;
pub use word::{Kind, Value};
