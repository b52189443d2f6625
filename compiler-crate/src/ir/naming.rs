//! What only the text of a script shows, which `check` needs beside its IR.

use std::collections::{BTreeMap, BTreeSet};

use super::VarId;
use crate::source::Span;

/// It is gathered for the script alone, and not for what that imports.
#[derive(Debug, Default)]
pub struct Naming {
    /// The name in each `let` and `const`, and whether it can be assigned.
    pub variables: Vec<(Span, VarId, bool)>,
    /// Each name that an import lists, and whether a module may have it only to export it.
    pub imports: Vec<(Span, bool)>,
    /// Where each name that has been looked up was declared or imported.
    pub used: BTreeSet<u32>,
    /// The names in annotations that nothing in scope has.
    pub unbound_types: Vec<Span>,
    /// The names of the fields that each `Instantiate` is given, by the start of its span.
    pub fields_given: BTreeMap<u32, Vec<Span>>,
    /// Each statement that cannot be reached, after the one that is the cause.
    pub unreachable: Vec<[Span; 2]>,
    /// The code that a test runs in order to see it throw.
    pub meant_to_throw: Vec<Span>,
}
