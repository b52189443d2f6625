//! How imported modules reach the compiler.

use crate::diagnostic::Diagnostic;
use crate::outline::Outline;
use crate::source::Source;

/// Where imported modules come from.
pub trait Loader {
    /// The text of a module such as `app/config`, or `None` if there is no such module.
    fn load(&mut self, module: &str) -> Result<Option<Source>, LoadError>;

    /// The text at a relative `path`, from the folder of one of the files `beside` or else from one
    /// that it searches. A file has the same name however it is reached.
    fn load_file(&mut self, _beside: &[String], _path: &str) -> Result<Option<Source>, LoadError> {
        Ok(None)
    }

    /// How to come by a module that it cannot find.
    fn advice(&self, _module: &str) -> Option<String> {
        None
    }

    /// The folders that it searches, for messages and for `__system__{inc}`.
    fn search_path(&self) -> Vec<String> {
        Vec::new()
    }

    /// Whether a bundled module can be had. A program that is running cannot link any more.
    fn can_link(&self, _module: &str) -> bool {
        true
    }

    /// The names of a module that the running program has, and that must not be lowered again.
    fn running(&self, _module: &str) -> Option<Outline> {
        None
    }
}

#[derive(Debug)]
pub enum LoadError {
    Unreadable(String),
    Undecodable(Box<Diagnostic>),
}
