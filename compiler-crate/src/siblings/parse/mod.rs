//! From source text to a tree of [`Node`]s, for any grammar that keeps the conventions of
//! `grammar/common.pest`.

mod builder;
mod explain;
mod node;

use std::sync::Arc;

use pest::Parser;
use pest::error::InputLocation;

pub use node::Node;

use super::FrontEnd;
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::syntax::limits;

/// The statements of a file, or the first thing wrong with it.
pub fn parse<L: FrontEnd>(source: &Arc<Source>) -> Result<Node<'_, L::Rule>, Diagnostic> {
    // A grammar accepts any text, so the only way to fail is to run out of stack.
    let pairs = stacker::grow(limits::STACK_BYTES, || L::Grammar::parse(L::PROGRAM, source.text()));
    let pairs = pairs.map_err(|error| match error.location {
        InputLocation::Pos(at) | InputLocation::Span((at, _)) => limits::too_deep(source, at),
    })?;
    builder::build(source, pairs.tokens())
}
