//! How deep a syntax tree may be. Every later phase recurses over it, and relies on these bounds.

use std::sync::Arc;

use super::explain::token_at;
use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// How many expressions and blocks may lie one inside another. A prefix operator, and one that
/// groups to the right, each open a level too.
pub const MAX_NESTING: usize = 256;

/// How many infix and postfix operators may be applied one after another, as in a long sum.
/// The operators of enclosing expressions count, since they all add to the tree's depth.
pub const MAX_CHAIN: usize = 20_000;

/// Several times what [`MAX_NESTING`] levels take in an unoptimised build. pest stops when it
/// nears the end of its stack, so input that uses this up is known to be past the limit.
pub const STACK_BYTES: usize = 32 << 20;

pub fn too_deep(source: &Arc<Source>, at: usize) -> Diagnostic {
    let message = format!("this is nested more than {MAX_NESTING} levels deep");
    Diagnostic::error(source, token_at(source.text(), at), message)
        .with_help("move the inner parts into variables or functions")
}

pub fn too_long(source: &Arc<Source>, at: usize) -> Diagnostic {
    let message = format!("this expression chains more than {MAX_CHAIN} operators");
    Diagnostic::error(source, token_at(source.text(), at), message)
        .with_help("split it into several statements")
}
