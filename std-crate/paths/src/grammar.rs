//! Running a pest parser from a script.

use pest::RuleType;
use pest::error::{Error, InputLocation};

/// Enough for the deepest path that is accepted, in an unoptimised build too.
const STACK_SIZE: usize = 2 << 20;

/// Runs `parse`, which must not call the script, on a stack that pest can measure.
///
/// pest asks `stacker` how much stack is left, and on a script's own stack the answer is wrong.
pub fn on_parser_stack<R>(parse: impl FnOnce() -> R) -> R {
    stacker::grow(STACK_SIZE, parse)
}

/// The byte offset at which a parse failed.
pub fn failure_offset(error: &Error<impl RuleType>) -> usize {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    offset
}
