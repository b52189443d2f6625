//! The one module through which generated code reaches the runtime. The standard modules use it too.
//!
//! Its names change with the compiler. A project that `zz2rs` writes carries
//! its own copy of this crate, so it is not affected.

pub use std::process::ExitCode;

pub use crate::args::{ArgList, Args};
pub use crate::class::{Class, ClassBuilder, Code, Field};
pub use crate::collections::{Array, Bag, Dict, Pair, PairList, Set, TableRow};
pub use crate::flow::{Flow, Never, attempt};
pub use crate::function::{Definition, Function};
pub use crate::iterate::{range, whole_range};
pub use crate::output::{print, print_value, say, say_value, warn};
pub use crate::place::Place;
pub use crate::program::{self, Module};
pub use crate::regexp::Regexp;
pub use crate::render::{plain_template, template};
pub use crate::thrown::{Result, Thrown, die, exception_slot, throw};
pub use crate::types::Type;
pub use crate::variable::{Global, GlobalAccess, Shared};
pub use crate::{
    ArrayRef, BagRef, Boxed, BytesRef, DictRef, FunctionRef, Kind, Nullable, PairListRef, PairRef,
    Scalar, SetRef, Str, Value,
};
pub use crate::{
    blueprint, builtin, host, interrupt, num, ops, path, portable, props, stack, task,
};
pub use crate::{
    class, entry, functions, globals, key, load_once, methods, name, record, regexp, source_file,
    stands_for_object, step, str, text,
};
