//! The names that generated code, and the standard modules, take for granted.

pub use std::process::ExitCode;

pub use crate::args::{ArgList, Args};
pub use crate::class::{Class, ClassBuilder, Field};
pub use crate::collections::{Array, Bag, Dict, Pair, PairList, Set, TableRow};
pub use crate::flow::{Flow, Never, attempt};
pub use crate::function::{Definition, Function};
pub use crate::iterate::range;
pub use crate::key::Fields;
pub use crate::output::{print, say, warn};
pub use crate::place::Place;
pub use crate::program::{self, Module};
pub use crate::regexp::Regexp;
pub use crate::render::template;
pub use crate::thrown::{Result, Thrown, exception_slot};
pub use crate::types::Type;
pub use crate::variable::{Global, GlobalAccess, GlobalIndex, Shared};
pub use crate::{Kind, Str, Value, builtin, num, ops, path, props, stack, task};
pub use crate::{key, name, regexp, source_file, text};
