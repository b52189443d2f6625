//! What each site's collections start with, and how their keys are used.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::CollectionId;
use super::cells::Key;
use crate::ir::{ExprId, FunctionId};

pub struct Shape {
    pub maker: ExprId,
    /// The function that has that expression.
    pub function: FunctionId,
    /// The keys of a literal in their order, if they are all constant and different.
    pub keys: Vec<Key>,
    /// How many items they start with, at least.
    pub length: usize,
    pub is_read_by_name: bool,
    /// Whether a computed key, or a method, looks something up in them.
    pub is_searched: bool,
}

#[derive(Default)]
pub struct Shapes {
    /// By the id of their collections.
    pub all: Vec<Shape>,
    /// The collections that each expression makes. One that makes several numbers them.
    pub made: HashMap<(ExprId, usize), CollectionId>,
    keys: IndexSet<String>,
}

impl Shapes {
    pub fn key(&mut self, text: &str) -> Key {
        self.known_key(text).unwrap_or_else(|| Key(self.keys.insert_full(text.into()).0))
    }

    pub fn known_key(&self, text: &str) -> Option<Key> {
        self.keys.get_index_of(text).map(Key)
    }

    pub fn text(&self, key: Key) -> &str {
        &self.keys[key.0]
    }
}
