//! Noticing the modules whose variables two files would each have a copy of.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use zuzu_compiler::diagnostic::Diagnostic;
use zuzu_compiler::rust::Program;

/// The files that have each module with state, by its real path.
#[derive(Default)]
pub struct Owners(HashMap<PathBuf, Vec<PathBuf>>);

impl Owners {
    /// Gives a warning for each module that `file` is the second to have.
    pub fn add(&mut self, file: &Path, program: &Program) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (module, variable) in &program.state {
            let path = Path::new(module.name());
            let owners = self.0.entry(path.canonicalize().unwrap_or(path.into())).or_default();
            owners.push(file.into());
            if let [first, second] = &owners[..] {
                let (first, second) = (first.display(), second.display());
                let message = format!("{first} and {second} each have a copy of this variable");
                let help = "to have one for both, call `share_modules` on the `Build`; \
                            to keep them apart, give each file a `Build` of its own";
                warnings.push(Diagnostic::warning(module, *variable, message).with_help(help));
            }
        }
        warnings
    }
}
