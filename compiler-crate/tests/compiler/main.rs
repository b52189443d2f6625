//! The compiler, called in the test's own process. Nothing here runs a script, or rustc.

mod manifest;
mod syntax;
