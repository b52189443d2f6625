//! The compiler's entry points, for scripts and modules that are given as text.

use std::path::{Path, PathBuf};

use zuzu_compiler::diagnostic::Diagnostic;
use zuzu_compiler::loader::{LoadError, Loader};
use zuzu_compiler::options::Options;
use zuzu_compiler::source::Source;
use zuzu_compiler::{lint, rust};

/// The name and the text of each module that a script can import.
pub struct Modules(pub &'static [(&'static str, &'static str)]);

impl Loader for Modules {
    fn load(&mut self, module: &str) -> Result<Option<Source>, LoadError> {
        let found = self.0.iter().find(|(name, _)| *name == module);
        Ok(found.map(|(name, text)| Source::new(format!("./{name}.zzm"), *text)))
    }
}

impl Modules {
    pub const NONE: Self = Self(&[]);

    /// What `zz2rs check` finds.
    pub fn check(mut self, file: &str, text: &str) -> Vec<Diagnostic> {
        lint::check(Source::new(file, text), &mut self, &Options::default())
    }

    pub fn compile(mut self, file: &str, text: &str) -> Result<rust::Program, Vec<Diagnostic>> {
        rust::compile(Source::new(file, text), &mut self, &Options::default())
    }

    /// The Rust for a script that must have no error or warning.
    #[track_caller]
    pub fn rust(self, file: &str, text: &str) -> String {
        let program = self.compile(file, text);
        without_diagnostics(program.map(|program| (program.to_rust(), program.warnings)))
    }

    /// The same, for its typed IR.
    #[track_caller]
    pub fn typed_ir(mut self, file: &str, text: &str) -> String {
        without_diagnostics(rust::typed_ir(Source::new(file, text), &mut self, &Options::default()))
    }
}

#[track_caller]
fn without_diagnostics(outcome: Result<(String, Vec<Diagnostic>), Vec<Diagnostic>>) -> String {
    match outcome {
        Ok((text, warnings)) if warnings.is_empty() => text,
        Ok((_, diagnostics)) | Err(diagnostics) => panic!("{}", render(&diagnostics)),
    }
}

/// The messages, with an empty line between them.
pub fn render(diagnostics: &[Diagnostic]) -> String {
    Vec::from_iter(diagnostics.iter().map(Diagnostic::to_string)).join("\n\n")
}

/// A path from the root of the workspace.
pub fn project_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}
