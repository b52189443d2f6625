//! Code that is only known while the program runs: `eval`, and `load_module`.
//!
//! The [`Linker`] decides what a program must take along for it. An [`Exposure`] describes a
//! caller's names, or a module's, in an [`Outline`](crate::outline::Outline). At run time, the new
//! code is lowered against those outlines, whose names [`Running`] declares.

mod denials;
mod exposure;
mod linker;
mod named_modules;
mod running;
mod text;

pub use denials::{drop_import_checks, import_check};
pub use exposure::Exposure;
pub use linker::Linker;
pub use named_modules::NamedModules;
pub use running::{Imported, Passed, Running};
pub use text::Text;

use crate::ir::External;

const EVALUATOR: &str = "std/eval";
pub const EVAL: External = External::Bundled { module: EVALUATOR, name: "eval" };
pub const LOAD_MODULE: External =
    External::Bundled { module: "std/internals", name: "load_module" };

/// What the path operators need.
pub const PATH_LANGUAGE: External = External::Bundled { module: "std/path/zz", name: "ZZPath" };

/// What `__file__` needs.
pub const FILE_CLASS: External = External::Bundled { module: "std/io", name: "Path" };
