//! The compiler, called in the test's own process. Nothing here runs a script, or rustc.

mod constructs;
mod definitions;
mod evaluation;
mod examples;
mod identity;
mod limits;
mod lints;
mod manifest;
mod messages;
mod siblings;
mod support;
mod syntax;
