//! From source text to Rust, or to what the phases between have found.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::diagnostic::Diagnostic;
pub use crate::emit::Module;
use crate::explain::{self, Explanation};
use crate::loader::Loader;
use crate::options::Options;
use crate::source::{Source, Span};
use crate::{emit, infer, instances, ir, lower, simplify, specialise, typed};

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
    /// The name of each source file, and those of its lines that a trace could show.
    pub quotable: Vec<(String, String)>,
    /// In a library, a variable of each module that has state.
    pub state: Vec<(Arc<Source>, Span)>,
    pub warnings: Vec<Diagnostic>,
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

pub fn compile(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<Program, Vec<Diagnostic>> {
    lower::program(script, loader, options, |program, warnings| in_rust(program, options, warnings))
}

/// One executable for the scripts of a [batch](lower::batch).
pub fn compile_batch(
    scripts: Vec<Source>,
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<Program, Vec<Diagnostic>> {
    lower::batch(scripts, loader, options, |program, warnings| in_rust(program, options, warnings))
}

/// One Rust module for several [libraries](lower::libraries), with one inside it for each.
pub fn compile_libraries(
    files: &[lower::Library],
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<Program, Vec<Diagnostic>> {
    lower::libraries(files, loader, options, |program, warnings| {
        in_rust(program, options, warnings)
    })
}

fn in_rust(program: ir::Program, options: &Options, warnings: Vec<Diagnostic>) -> Program {
    let files = program.modules.iter().map(|module| module.source.name().to_owned());
    let state = program.modules.iter().filter_map(|it| Some((Arc::clone(&it.source), it.state?)));
    let state = state.collect();
    let quotable = files.zip(program.quotable()).collect();
    analysed(program, options, |program, _| {
        let emit::Rust { script, modules } = emit::program(program);
        let program = program.source;
        let inputs = match &program.interface {
            Some(ir::Interface::Snippet { inputs, .. }) => inputs.clone(),
            _ => Vec::new(),
        };
        Program { script, modules, features: program.features(), inputs, quotable, state, warnings }
    })
}

/// The typed IR that [`compile`] would spell in Rust, as text, and its warnings.
pub fn typed_ir(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<(String, Vec<Diagnostic>), Vec<Diagnostic>> {
    lower::program(script, loader, options, |program, warnings| {
        (analysed(program, options, |program, _| program.to_string()), warnings)
    })
}

/// What [`compile`] would leave dynamic, and its warnings.
pub fn explain_types(
    script: Source,
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<(Vec<Explanation>, Vec<Diagnostic>), Vec<Diagnostic>> {
    lower::program(script, loader, options, |program, warnings| {
        (analysed(program, options, explain::types), warnings)
    })
}

/// Hands the typed IR to `finish`, with what is inferred about it.
fn analysed<T>(
    program: ir::Program,
    options: &Options,
    finish: impl FnOnce(&typed::Program, &infer::Facts) -> T,
) -> T {
    let mut program = simplify::program(program, options.infer);
    if options.infer {
        program = instances::program(program);
    }
    let facts = infer::program(&program, options.infer);
    finish(&specialise::program(&facts, options.keeps_unused), &facts)
}
