//! From source text to a syntax tree.
//!
//! pest matches the text against `grammar/zuzu.pest`, which accepts anything and marks where a
//! script goes wrong. `survey` then finds the comments, or the first mark. `explain` turns a mark
//! into a message; without one, `build` turns the parse tree into the [`ast`].

pub mod ast;
mod build;
pub(crate) mod comments;
mod common_mistakes;
mod escape;
pub(crate) mod explain;
pub(crate) mod limits;
mod survey;
mod tree;

use std::sync::Arc;

pub use limits::{MAX_CHAIN, MAX_NESTING};
pub use zuzu_grammar::zuzu::KEYWORDS;

use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// Parses a script or module, or explains the first thing wrong with it.
///
/// This runs on a stack of its own. The tree may be [`MAX_CHAIN`] nodes deep, so the caller needs
/// a large one too, even to drop it.
pub fn parse(source: &Arc<Source>) -> Result<ast::Program, Diagnostic> {
    stacker::grow(limits::STACK_BYTES, || {
        let root = tree::parse(source.text()).map_err(|at| limits::too_deep(source, at))?;
        let survey = survey::survey(&root);
        match survey.failure {
            Some(failure) => Err(explain::explain(source, &failure, &survey.trivia)),
            None => build::program(source, &root, &survey.trivia),
        }
    })
}

/// An input of a REPL as a script. A `{` at its start opens a Dict, if that makes sense.
pub fn as_script(input: String) -> String {
    let bracketed = format!("({}\n)", input.trim_end().trim_end_matches(';'));
    let is_dict = input.trim_start().starts_with('{') && failure_in(&bracketed).is_none();
    if is_dict { bracketed } else { input }
}

/// Whether all that is wrong with an input of a REPL is that it stops too soon.
pub fn is_unfinished(input: &str) -> bool {
    let stops_short = |text: &str| failure_in(text) == Some(text.len());
    let is_open_dict =
        || stops_short(&format!("({input}")) && failure_in(&format!("({input}\n)")).is_some();
    stops_short(input) || input.trim_start().starts_with('{') && is_open_dict()
}

/// The offset of the first syntax error.
fn failure_in(text: &str) -> Option<usize> {
    stacker::grow(limits::STACK_BYTES, || match tree::parse(text) {
        Ok(root) => survey::survey(&root).failure.map(|failure| failure.at),
        Err(at) => Some(at),
    })
}

/// The stretches of POD in a script or module, up to its first syntax error.
pub fn pod(text: &str) -> Vec<&str> {
    stacker::grow(limits::STACK_BYTES, || {
        tree::parse(text).map(|root| survey::survey(&root).trivia.pod()).unwrap_or_default()
    })
}
