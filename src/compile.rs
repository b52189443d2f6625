//! The one way into the compiler: source text in, Rust or diagnostics out.

use std::collections::BTreeSet;

use crate::diagnostic::{Diagnostic, Severity};
use crate::explain::{self, Explanation};
use crate::language::Language;
use crate::outline::Outline;
use crate::source::Source;
use crate::{bundled, emit, infer, ir, resolve, simplify, specialise, typed};

pub use crate::resolve::{Fragment, Imported, Passed, Refusal};

/// Every phase recurses over the tree, whose depth the parser limits. This is room for that depth.
pub(crate) const STACK_BYTES: usize = 256 << 20;

/// What a script is to become.
#[derive(Clone, Debug, Hash)]
pub enum Target {
    /// A Rust module with a `main`.
    Executable,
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
            preload: Vec::new(),
            debug_level: 0,
            denied_capabilities: Vec::new(),
            denied_modules: Vec::new(),
        }
    }
}

impl Options {
    /// The language of `script`, and of all that it imports.
    pub fn language_of(&self, script: &Source) -> Language {
        let language = self.language.or_else(|| Language::of(script.name().as_ref()));
        language.unwrap_or(Language::ZuzuScript)
    }
}

/// Where imported modules come from.
pub trait Loader {
    /// The text of a module such as `app/config`, or `None` if there is no such module.
    fn load(&mut self, module: &str) -> Result<Option<Source>, LoadError>;

    /// The text at a relative `path`, from the folder of one of the files `beside` or else from one
    /// that it searches. A file has the same name however it is reached.
    fn load_file(&mut self, _beside: &[String], _path: &str) -> Result<Option<Source>, LoadError> {
        Ok(None)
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

/// A script as Rust.
#[derive(Debug)]
pub struct Program {
    /// The contents of a Rust module. An executable finds imported modules under the name
    /// `modules`, and the other targets have theirs inside.
    pub script: String,
    /// The members of an executable's `modules`.
    pub modules: Vec<Module>,
    /// The features of `zuzu-std` that it needs.
    pub features: BTreeSet<String>,
    /// The names that a snippet leaves to its host, in the order that `run` takes them.
    pub inputs: Vec<ir::Input>,
    pub warnings: Vec<Diagnostic>,
}

/// An imported module as Rust.
#[derive(Debug)]
pub struct Module {
    /// Its name in Rust.
    pub name: String,
    /// The name of its [`Source`].
    pub file: String,
    /// The contents of a Rust module, which finds the others under `super`.
    pub rust: String,
}

impl Program {
    /// The whole program as one file.
    pub fn to_rust(&self) -> String {
        match self.modules_to_rust() {
            Some(modules) => format!("{}\nmod modules {}", self.script, braced(&modules)),
            None => self.script.clone(),
        }
    }

    /// The contents of `modules`, which can be a Rust module or a crate, if there are any.
    pub fn modules_to_rust(&self) -> Option<String> {
        let inline = |module: &Module| format!("pub mod {} {}", module.name, braced(&module.rust));
        let modules: Vec<_> = self.modules.iter().map(inline).collect();
        (!modules.is_empty()).then(|| modules.join("\n"))
    }
}

/// `rust`, indented between braces.
fn braced(rust: &str) -> String {
    let lines =
        rust.lines().flat_map(|line| [if line.is_empty() { "" } else { "    " }, line, "\n"]);
    format!("{{\n{}}}\n", String::from_iter(lines))
}

/// The errors and warnings that [`compile`] would give.
pub fn check(script: Source, loader: &mut dyn Loader, options: &Options) -> Vec<Diagnostic> {
    stacker::grow(STACK_BYTES, || lowered(script, loader, options).1)
}

pub fn compile(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<Program, Vec<Diagnostic>> {
    analysed(script, loader, options, |program, _, warnings| {
        let emit::Rust { script, modules } = emit::program(program);
        let program = program.source;
        let modules_used = program.bundled.iter().chain(&program.library);
        let features = modules_used.map(|module| bundled::feature(module)).collect();
        let inputs = match &program.interface {
            Some(ir::Interface::Snippet { inputs, .. }) => inputs.clone(),
            _ => Vec::new(),
        };
        Program { script, modules, features, inputs, warnings }
    })
}

/// The typed IR that [`compile`] would spell in Rust, as text, and its warnings.
pub fn typed_ir(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<(String, Vec<Diagnostic>), Vec<Diagnostic>> {
    analysed(script, loader, options, |program, _, warnings| (program.to_string(), warnings))
}

/// What [`compile`] would leave dynamic, and its warnings.
pub fn explain_types(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<(Vec<Explanation>, Vec<Diagnostic>), Vec<Diagnostic>> {
    analysed(script, loader, options, |program, facts, warnings| {
        (explain::types(program, facts), warnings)
    })
}

/// Lowers code that a running program evaluates among the names of `caller`.
///
/// The IR may be too deep for the caller's stack, so it is only lent to `finish`.
pub fn fragment<T>(
    source: Source,
    caller: &Outline,
    loader: &mut dyn Loader,
    options: &Options,
    finish: impl FnOnce(&Fragment) -> T,
) -> Result<T, Box<Refusal>> {
    stacker::grow(STACK_BYTES, || {
        resolve::fragment(source, caller, loader, options).map(|fragment| finish(&fragment))
    })
}

/// Hands a script that has no errors to `finish`, with what is inferred about it and its warnings.
fn analysed<T>(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
    finish: impl FnOnce(&typed::Program, &infer::Facts, Vec<Diagnostic>) -> T,
) -> Result<T, Vec<Diagnostic>> {
    stacker::grow(STACK_BYTES, || {
        let (program, diagnostics) = lowered(script, loader, options);
        if diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
            return Err(diagnostics);
        }
        let program = simplify::program(program, options.infer);
        let facts = infer::program(&program, options.infer);
        Ok(finish(&specialise::program(&facts), &facts, diagnostics))
    })
}

/// Runs the script's front end. This is the last place that knows its language.
fn lowered(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
) -> (ir::Program, Vec<Diagnostic>) {
    options.language_of(&script).front_end()(script, loader, options)
}
