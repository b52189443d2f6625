//! Bounds on recursion, for documents that nest too deeply and values that contain themselves.

use std::fmt::Display;
use std::iter;

use zuzu_runtime::prelude::*;

use super::shape;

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
    collection: Option<&'a Value>,
    depth: Depth,
    outer: Option<&'a Trail<'a>>,
}

impl Trail<'_> {
    /// The trail of the things inside `collection`.
    pub fn enter<'a>(&'a self, collection: &'a Value) -> Result<Trail<'a>> {
        if self.collections().any(|open| open.bits() == collection.bits()) {
            let kind = collection.type_name();
            return Err(Thrown::new(format!("encode failed: a cyclic {kind} contains itself")));
        }
        let depth =
            self.depth.deeper().map_err(|cause| Thrown::new(format!("encode failed: {cause}")))?;
        Ok(Trail { collection: Some(collection), depth, outer: Some(self) })
    }

    pub fn depth(&self) -> usize {
        self.depth.0
    }

    fn collections(&self) -> impl Iterator<Item = &Value> {
        iter::successors(Some(self), |trail| trail.outer).filter_map(|trail| trail.collection)
    }

    /// The exception for a value that cannot be written, with the path to it.
    #[cold]
    pub fn refuse(&self, value: &Value, cause: impl Display) -> Thrown {
        let inner = iter::once(value).chain(self.collections());
        let steps = self.collections().zip(inner).filter_map(|(outer, inner)| step(outer, inner));
        match steps.fold(String::new(), |path, step| format!("/{step}{path}")).as_str() {
            "" => Thrown::new(format!("encode failed: {cause}")),
            path => Thrown::new(format!("encode failed: {cause}, at {path}")),
        }
    }
}

/// The key or the position of `member`, as a path spells it.
fn step(collection: &Value, member: &Value) -> Option<String> {
    let is_member = |value: &Value| value.bits() == member.bits();
    match shape::pairs(collection) {
        Some(pairs) => pairs.iter().find(|pair| is_member(&pair.1)).map(|pair| pair.0.to_string()),
        None => shape::items(collection)?.iter().position(is_member).map(|at| format!("#{at}")),
    }
}
