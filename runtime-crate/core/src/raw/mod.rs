//! How values are laid out in memory, how a task leaves its stack, how output survives a signal,
//! and how the process is copied: the only `unsafe` code in the runtime.
//!
//! Everything exported from here has a safe interface. Its soundness rests on four rules, which
//! this module alone can break because the fields involved are private to it. It calls the rest of
//! the crate, as it does the collector, only where any safe code could run.
//!
//! 1. A [`Value`] whose tag says "counted" owns one strong count of a live heap cell, and the
//!    cell's header names the type that was put in it.
//! 2. No value crosses threads: [`Value`] is neither `Send` nor `Sync`.
//! 3. [`Var`], [`List`] and [`Entries`] never lend out a reference to their contents, and run no foreign
//!    code, which includes dropping a value, while they hold one.
//!    A [`Slice`] keeps its buffer alive, and copies only words that are not counted.
//! 4. Every cell of a page has a header, and its contents are whole while it has a strong count.

#![allow(unsafe_code)]

#[cfg(feature = "mimalloc")]
mod allocator;
pub(crate) mod arenas;
mod args;
mod entries;
mod fiber;
#[cfg(target_os = "linux")]
mod fork;
mod growth;
mod handle;
mod heap;
mod list;
mod loan;
mod nullable;
mod pending;
mod pool;
mod registers;
mod route;
#[cfg(unix)]
mod signals;
mod slab;
mod slice;
mod tally;
mod template;
mod text;
mod var;
mod window;
mod word;

#[cfg(feature = "mimalloc")]
pub use allocator::MiMalloc;
pub use args::{Args, Named};
pub use entries::Dict;
pub(crate) use entries::Entries;
pub(crate) use fiber::{Fiber, Step};
#[cfg(target_os = "linux")]
pub use fork::fork;
pub(crate) use growth::Side;
pub use handle::{
    ArrayRef, BagRef, Boxed, BytesRef, DictRef, FunctionRef, Instance, PairListRef, PairRef, Row,
    Scalar, SetRef, Shared,
};
pub(crate) use heap::{Contents, Payload, has_made_weak};
pub use heap::{Handle, Record};
pub use list::Array;
pub(crate) use list::List;
pub(crate) use loan::lend;
pub use nullable::{Nullable, Present};
pub(crate) use pending::Pending;
pub(crate) use registers::apart;
pub(crate) use route::{Root, Route, read_along};
#[cfg(unix)]
pub(crate) use signals::{give_up_signal, guard_output};
pub(crate) use slab::{for_each_cell, sweep, withdraw_offers};
pub(crate) use slice::Slice;
pub(crate) use tally::{Counted, Marked, Tally};
pub(crate) use template::Template;
pub(crate) use text::{Draft, LongText, MIN_SHARED_LEN};
pub use text::{LentLiteral, Literal, Str};
pub use var::Var;
pub(crate) use var::{Link, Proven, Reading};
pub(crate) use window::Window;
pub(crate) use word::truncate;
pub use word::{Kind, Value};
