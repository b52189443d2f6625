//! Bounds on recursion, for documents that nest too deeply and values that contain themselves.

use std::iter;

use zuzu_runtime::prelude::*;

/// How many collections may lie one inside another, in any format.
pub const MAX_DEPTH: usize = 1000;

/// How many collections enclose the current place.
#[derive(Clone, Copy, Default)]
pub struct Depth(usize);

impl Depth {
    pub fn deeper(self) -> Result<Depth, String> {
        if self.0 == MAX_DEPTH {
            return Err(format!("nested more than {MAX_DEPTH} levels deep"));
        }
        stack::check().map_err(|_| "nested too deeply for what is left of the call stack")?;
        Ok(Depth(self.0 + 1))
    }
}

/// The collections that enclose a value that is being encoded, innermost first.
#[derive(Default)]
pub struct Trail<'a> {
    identity: Option<u64>,
    depth: Depth,
    outer: Option<&'a Trail<'a>>,
}

impl Trail<'_> {
    /// The trail of the things inside `collection`.
    pub fn enter(&self, collection: &Value) -> Result<Trail<'_>> {
        let identity = Some(collection.bits());
        if iter::successors(Some(self), |trail| trail.outer).any(|open| open.identity == identity) {
            let kind = collection.type_name();
            return Err(Thrown::new(format!("encode failed: a cyclic {kind} contains itself")));
        }
        let depth =
            self.depth.deeper().map_err(|cause| Thrown::new(format!("encode failed: {cause}")))?;
        Ok(Trail { identity, depth, outer: Some(self) })
    }

    pub fn depth(&self) -> usize {
        self.depth.0
    }
}
