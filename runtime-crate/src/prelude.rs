//! The names that generated code, and the standard modules, take for granted.
//!
//! They serve generated code and change with the compiler. A project that `zz2rs` writes carries
//! its own copy of this crate, so it is not affected.

pub use std::process::ExitCode;

pub use crate::args::{ArgList, Args};
pub use crate::class::{Class, ClassBuilder, Code, Field};
pub use crate::collections::{Array, Bag, Dict, Pair, PairList, Set, TableRow};
pub use crate::flow::{Flow, Never, attempt};
pub use crate::function::{Definition, Function};
pub use crate::iterate::{range, whole_range};
pub use crate::output::{print, say, warn};
pub use crate::place::Place;
pub use crate::program::{self, Module};
pub use crate::regexp::Regexp;
pub use crate::render::{plain_template, template};
pub use crate::thrown::{Result, Thrown, die, exception_slot, throw};
pub use crate::types::Type;
pub use crate::variable::{Global, GlobalAccess, Shared};
pub use crate::{ArrayRef, Boxed, DictRef, Kind, Nullable, Str, Value};
pub use crate::{builtin, num, ops, path, props, stack, task};
pub use crate::{
    class, entry, functions, globals, key, load_once, methods, name, regexp, source_file, step,
    str, text,
};
