//! What each site's collections start with, and how their keys are used.

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::CollectionId;
use super::cells::Key;
use crate::ir::{Expr, ExprId, FunctionId, VarId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Maker {
    Expr(ExprId),
    /// A parameter that collects arguments.
    Collector(VarId),
}

impl From<&Expr> for Maker {
    fn from(expr: &Expr) -> Maker {
        Maker::Expr(expr.id)
    }
}

impl From<VarId> for Maker {
    fn from(param: VarId) -> Maker {
        Maker::Collector(param)
    }
}

pub struct Shape {
    pub maker: Maker,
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
    /// The collections that each maker makes. One that makes several numbers them.
    pub made: HashMap<(Maker, usize), CollectionId>,
    keys: IndexSet<String, RandomState>,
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
