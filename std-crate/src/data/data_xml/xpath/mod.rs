//! XPath 1.0. A name test compares names as they are written, prefix and all.

mod axis;
mod eval;
mod functions;
mod outcome;
mod syntax;

use zuzu_runtime::prelude::*;

use self::eval::Context;
pub use self::outcome::Outcome;
use super::tree::{Id, Tree};

pub fn evaluate(query: &str, tree: &Tree, node: Id) -> Result<Outcome, Thrown> {
    if query.trim().is_empty() {
        return Ok(Outcome::Nodes(Vec::new()));
    }
    syntax::parse(query)
        .and_then(|expr| Context { tree, node, position: 1, size: 1 }.evaluate(&expr))
        .map_err(|cause| Thrown::new(format!("XPath '{query}' failed: {cause}")))
}
