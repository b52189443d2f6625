//! From source text to a syntax tree.

pub mod ast;

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

/// Parses a script or module, or explains the first thing wrong with it.
pub fn parse(source: &Arc<Source>) -> Result<ast::Program, Diagnostic> {
    let message = "this build has no parser";
    Err(Diagnostic::error(source, Span::default(), message))
}
