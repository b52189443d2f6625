//! The integers of the sibling languages. ZuzuScript has none, and its operators do not take them.

use crate::class::ClassBuilder;
use crate::function::Definition;
use crate::raw::Value;

/// The class of an integer that does not fit in a value's word.
static LARGE: Definition = Definition::lazy(|| ClassBuilder::new("Integer").build());

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// An integer of a sibling language.
    #[inline(always)]
    pub fn int(int: i64) -> Value {
        Value::small_int(int).unwrap_or_else(|| large(int))
    }

    /// The integer of a sibling language, if this is one.
    #[inline]
    pub fn as_int(&self) -> Option<i64> {
        self.as_small_int().or_else(|| self.native().copied())
    }
}

#[cold]
#[inline(never)]
fn large(int: i64) -> Value {
    LARGE.class().wrap_plain(int)
}
