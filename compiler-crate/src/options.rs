//! How a script is to be compiled.

use crate::ir::Settings;
use crate::language::Language;
use crate::loader::Loader;
use crate::source::Source;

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

#[derive(Clone, Debug, Hash)]
pub struct Options {
    pub target: Target,
    /// Without one, the script's name decides.
    pub language: Option<Language>,
    /// Whether to give a Rust type to what is proven, and to call known methods directly.
    pub infer: bool,
    /// Whether it is lowered for [`lint`](crate::lint), and so not yet known how it will be used.
    pub is_only_checked: bool,
    /// Whether it is to be shipped with no files, so that `__file__` may lead nowhere.
    pub leaves_its_files: bool,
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
            leaves_its_files: false,
            is_stoppable: false,
            preload: Vec::new(),
            debug_level: 0,
            denied_capabilities: Vec::new(),
            denied_modules: Vec::new(),
        }
    }
}

impl Options {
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
