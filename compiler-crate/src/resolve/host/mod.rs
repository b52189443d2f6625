//! What a Rust program that hosts a script can call.

mod exports;
mod signatures;
mod values;

pub use exports::Exporter;
pub use signatures::Signatures;

use super::scopes::Scopes;
use crate::ir::{FunctionId, Origin, Program, Role};
use crate::source::Span;

/// The function that answers a web application's requests.
pub const HANDLER: &str = "__request__";

/// Begins a function that only the host calls.
pub fn begin_entry(
    name: &str,
    span: Span,
    scopes: &mut Scopes,
    program: &mut Program,
) -> FunctionId {
    let variable = scopes.variable(program, name, Span::NONE, Origin::TopLevel);
    let entry = scopes.begin_function(program, name, Role::Named(variable), span);
    scopes.frame_mut().may_await = true;
    entry
}
