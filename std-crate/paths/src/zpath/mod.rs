//! The engine of ZPath (<https://zpath.me>) and its dialects.
//!
//! Text is parsed, with a [`Dialect`]'s operators, into an [`Expr`], which is evaluated to a list
//! of [`Node`]s. Nodes are plain Rust values. They become objects only in [`script`], when a
//! script asks to see them.

mod dialect;
mod evaluate;
pub mod functions;
mod node;
mod parse;
pub mod script;
mod syntax;

pub use dialect::{Dialect, Operator};
pub use evaluate::{Nodes, Operands, Peers, Scope, single};
pub use node::{Node, Shape, distinct, keep_common};
pub use parse::parse;
pub use syntax::{Builtin, Expr};
