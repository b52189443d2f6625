//! How a script is to be compiled.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use crate::ir::Settings;
use crate::language::Language;
use crate::loader::Loader;
use crate::source::Source;

/// What can be denied to a script. A misspelt denial must be an error, not a permission.
pub const CAPABILITIES: [&str; 9] =
    ["clib", "db", "fs", "gui", "js", "net", "perl", "proc", "worker"];

/// What a script is to become.
#[derive(Clone, Debug, Hash)]
pub enum Target {
    /// A Rust module with a `main`.
    Executable,
    /// The same, where `main` serves HTTP requests with the script's `__request__`.
    Server,
    /// A Rust module with a function or struct for each export of the module named.
    Library { module: String },
    /// A Rust module whose `run`, after its `start`, takes the inputs and gives the last value.
    Snippet,
}

/// Where the files around a script are when it runs, and so where `__file__` leads.
#[derive(Clone, Debug, Hash, PartialEq, Eq)]
pub enum Surroundings {
    OnDisk,
    /// It is shipped without them.
    LeftBehind,
    /// It carries some, and is built in this folder.
    Embedded(PathBuf),
}

impl Surroundings {
    /// The folder that embedded files seem to be in, under the absolute paths that they had.
    pub const EMBEDDED_ROOT: &str = "/zz2rs-embedded";

    /// The name of an absolute `path` in that folder.
    pub fn embedded_name(path: &Path) -> String {
        let mut names = Vec::new();
        for part in path.components() {
            match part {
                Component::Normal(name) => names.push(name.to_string_lossy()),
                Component::ParentDir => drop(names.pop()),
                _ => {}
            }
        }
        format!("{}/{}", Self::EMBEDDED_ROOT, names.join("/"))
    }
}

#[derive(Clone, Debug, Hash)]
pub struct Options {
    pub target: Target,
    /// Without one, the script's name decides.
    pub language: Option<Language>,
    /// Whether to give a Rust type to what is proven, and to call known methods directly.
    pub infer: bool,
    /// Whether it is lowered for [`lint`](crate::lint), and so not yet known how it will be used.
    pub is_only_checked: bool,
    /// Whether to write the functions that can never run, which only a reader has use for.
    pub keeps_unused: bool,
    pub surroundings: Surroundings,
    /// The modules whose source it takes along, if it could import one by a computed name.
    pub carried_modules: BTreeSet<String>,
    /// Whether a host is to be able to stop it, which costs a check in each loop and call.
    pub is_stoppable: bool,
    /// Modules to import everything from, before the script starts.
    pub preload: Vec<String>,
    pub debug_level: u32,
    pub denied_capabilities: Vec<String>,
    pub denied_modules: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            target: Target::Executable,
            language: None,
            infer: true,
            is_only_checked: false,
            keeps_unused: true,
            surroundings: Surroundings::OnDisk,
            carried_modules: BTreeSet::new(),
            is_stoppable: false,
            preload: Vec::new(),
            debug_level: 0,
            denied_capabilities: Vec::new(),
            denied_modules: Vec::new(),
        }
    }
}

impl Options {
    /// Denies one of the [`CAPABILITIES`], or says that there is no such one.
    pub fn deny(&mut self, capability: &str) -> Result<(), String> {
        if !CAPABILITIES.contains(&capability) {
            let all = CAPABILITIES.join(", ");
            return Err(format!("there is no capability `{capability}`; they are {all}"));
        }
        self.denied_capabilities.push(capability.into());
        Ok(())
    }

    /// What a running program knows of these.
    pub fn settings(&self, loader: &dyn Loader) -> Settings {
        let Self { debug_level, denied_capabilities, denied_modules, .. } = self.clone();
        Settings {
            module_path: loader.search_path(),
            denied_capabilities,
            denied_modules,
            debug_level,
        }
    }

    /// The language of `script`, and of all that it imports.
    pub fn language_of(&self, script: &Source) -> Language {
        let language = self.language.or_else(|| Language::of(script.name().as_ref()));
        language.unwrap_or(Language::ZuzuScript)
    }
}
