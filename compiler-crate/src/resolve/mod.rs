//! From ZuzuScript's syntax tree to the IR: names are resolved, imports followed, and every
//! convenience of the language spelt out in plain operations.
//!
//! `lowering` walks the tree. It holds one of each of the types beside it, and none of those
//! knows of it.
//!
//! An error is recorded and lowering goes on, with null in place of the faulty part, so that one
//! run reports them all.

mod blueprints;
mod builtins;
mod evaluation;
mod host;
mod lowering;
mod modules;
mod notes;
mod reporter;
mod scopes;
mod shapes;
mod special_properties;
mod sugar;

#[cfg(feature = "emit")]
pub use builtins::names as builtin_names;
pub use evaluation::{Imported, Passed};
pub use lowering::{Fragment, Input, Library, Refusal, batch, fragment, input, libraries, program};
