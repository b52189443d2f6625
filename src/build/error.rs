//! Why a build failed.

use std::fmt;

use zuzu_compiler::diagnostic::Diagnostic;
use zuzu_compiler::loader::LoadError;

/// Why [`Build::compile`](crate::Build::compile) failed, in the words of the `zz2rs` command.
pub struct Error(String);

impl Error {
    pub(super) fn new(message: impl fmt::Display) -> Self {
        Self(format!("error: {message}"))
    }
}

#[doc(hidden)]
impl From<Vec<Diagnostic>> for Error {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self(diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"))
    }
}

#[doc(hidden)]
impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        match error {
            LoadError::Unreadable(message) => Self::new(message),
            LoadError::Undecodable(diagnostic) => vec![*diagnostic].into(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// This is what `main` and `unwrap` print, after words of their own, so it starts a new line.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
