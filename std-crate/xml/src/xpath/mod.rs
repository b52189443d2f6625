//! XPath 1.0. The crates that have it each need a tree of their own, which a document that scripts
//! edit would have to be copied into for every query.
//!
//! A name test passes a name that is written the same, whatever its namespace, since a script has no
//! way to bind a prefix. It also passes another prefix for the namespace that its own stands for.

mod axis;
mod eval;
mod functions;
mod model;
mod outcome;
mod syntax;

use zuzu_runtime::prelude::*;

use self::eval::Context;
pub use self::model::pieces;
pub use self::outcome::Outcome;
use super::tree::{Id, Tree};

pub fn evaluate(query: &str, tree: &Tree, node: Id) -> Result<Outcome, Thrown> {
    if query.trim().is_empty() {
        return Ok(Outcome::Nodes(Vec::new()));
    }
    let node = model::representative(tree, node);
    let origin = tree.child_elements(node).next().filter(|_| node == Id::DOCUMENT).unwrap_or(node);
    syntax::parse(query)
        .and_then(|expr| Context { tree, origin, node, position: 1, size: 1 }.evaluate(&expr))
        .map_err(|cause| Thrown::new(format!("XPath '{query}' failed: {cause}")))
}
