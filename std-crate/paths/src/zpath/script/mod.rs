//! The engine as scripts see it.
//!
//! A subclass of `ZPath` may override `get_evaluator()` to add operators and functions. Those are
//! written against upstream's interfaces: node objects, a context object, and a syntax tree of
//! Dicts. This module converts to and from them, and an ordinary query never comes here.

mod context;
mod evaluator;
mod node;
mod tables;
mod tree;

pub use context::{Ctx, context};
pub use evaluator::{Evaluator, dialect_of};
pub use node::{PathNode, export, export_all, import_all};
pub use tables::{Func, PathOperator, function_table, operator_table};
pub use tree::export_trees;
