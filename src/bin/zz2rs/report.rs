//! What the command tells its user.
//!
//! Text is always rendered in colour, and the colour is dropped on its way to a pipe.

use std::fmt;
use std::io::{self, Write};

use annotate_snippets::{Group, Level, Renderer};
use anyhow::{Context, Error, Result};
use zuzu_compiler::diagnostic::Diagnostic;

/// The error of a script that does not compile.
#[derive(Debug)]
pub struct Rejected(pub Vec<Diagnostic>);

impl fmt::Display for Rejected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&render(&self.0))
    }
}

impl std::error::Error for Rejected {}

pub fn render(diagnostics: &[Diagnostic]) -> String {
    let rendered = diagnostics.iter().map(|each| each.render(true) + "\n");
    rendered.collect::<Vec<_>>().join("\n")
}

/// Any error, in the style of a diagnostic.
pub fn describe(error: &Error) -> String {
    if error.is::<Rejected>() {
        return error.to_string();
    }
    headline(Level::ERROR, &format!("{error:#}"))
}

fn headline(level: Level, message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(level.secondary_title(message))]) + "\n"
}

/// Prints a warning that is about no place in a script.
pub fn warn(message: &str) {
    print(&headline(Level::WARNING, message));
}

/// Prints one line about what the command is doing.
pub fn note(message: &str) {
    print(&headline(Level::NOTE, message));
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn print(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is not an error.
pub fn emit(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes.as_ref()).and(stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}
