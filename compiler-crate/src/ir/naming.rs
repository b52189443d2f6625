//! What only the text of a script shows, which `check` needs beside its IR.

use std::collections::BTreeMap;

use super::{ModuleId, VarId};
use crate::source::Span;

/// All but `uses` is gathered for the script alone, and not for what that imports.
#[derive(Debug, Default)]
pub struct Naming {
    /// For each module, its uses of names by where they start.
    pub uses: Vec<BTreeMap<u32, Use>>,
    /// The name in each `let` and `const`, and whether it can be assigned.
    pub variables: Vec<(Span, VarId, bool)>,
    pub imports: Vec<ListedImport>,
    /// The names in annotations that nothing in scope has.
    pub unbound_types: Vec<Span>,
    /// The names of the fields that each `Instantiate` is given, by the start of its span.
    pub fields_given: BTreeMap<u32, Vec<Span>>,
    /// Each statement that cannot be reached, after the one that is the cause.
    pub unreachable: Vec<[Span; 2]>,
    /// The code that a test runs in order to see it throw.
    pub meant_to_throw: Vec<Span>,
}

impl Naming {
    /// The use of a name that covers the byte at `offset`.
    pub fn use_at(&self, module: ModuleId, offset: u32) -> Option<&Use> {
        let (_, nearest) = self.uses[module.0].range(..=offset).next_back()?;
        (offset < nearest.span.end).then_some(nearest)
    }
}

/// A name where it is read, assigned, called, asked for as a type or listed by an import.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Use {
    pub span: Span,
    pub definition: Definition,
    /// The name or the `*`, in an import of the same module, that brings it into scope.
    pub import: Option<Span>,
}

/// What a name means, once all imports have been followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    /// The span is the name in its declaration. For one that has none, such as `self` or `^^`, it
    /// is in the construct that provides it.
    Declared {
        module: ModuleId,
        span: Span,
    },
    /// One of the language's own names, as a script spells it.
    Builtin(&'static str),
    /// A field that a class inherits from `Exception`.
    ExceptionField(&'static str),
    Bundled {
        module: &'static str,
        name: &'static str,
    },
}

/// A name that an import lists.
#[derive(Debug)]
pub struct ListedImport {
    pub span: Span,
    /// Whether a module may have it only to export it.
    pub may_be_passed_on: bool,
    /// Whether it may have a use that the text does not show, as by `eval` or as `__main__`.
    pub may_be_used_unseen: bool,
}
