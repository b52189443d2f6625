//! What the attributes record for the compiler. These are constants that only the writer of the
//! compiler's `library.txt` reads, so they are in no executable.

use super::Definition;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Function,
    Constant,
    /// A function that reads when it is given no argument, and writes when it is given one.
    Variable,
    Method,
    Static,
    Constructor,
    /// A key of a record.
    Entry,
}

pub struct Signature {
    pub sort: Sort,
    /// What scripts call it.
    pub names: &'static [&'static str],
    /// What Rust calls it.
    pub function: &'static str,
    pub arguments: &'static [Argument],
    pub result: &'static str,
    pub marks: &'static [&'static str],
    pub doc: &'static str,
}

pub struct Argument {
    pub name: &'static str,
    pub ty: &'static str,
    /// The type's own arguments, if `ty` is from a [`Parameter`](super::Parameter).
    pub of: &'static str,
    pub is_optional: bool,
    pub options: Option<&'static [&'static str]>,
}

pub struct ClassDescription {
    /// What scripts call it. A built-in one may serve several types.
    pub names: &'static [&'static str],
    /// What Rust calls it.
    pub ty: &'static str,
    pub parent: Option<&'static str>,
    /// A built-in one has none.
    pub definition: Option<&'static Definition>,
    pub parts: &'static [&'static [Signature]],
    pub marks: &'static [&'static str],
    pub doc: &'static str,
}
