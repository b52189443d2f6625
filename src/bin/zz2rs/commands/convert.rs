//! `zz2rs FILE`: the script as Rust.

use std::path::Path;

use anyhow::Result;
use zuzu_compiler::files::{FileLoader, Probe};
use zuzu_compiler::language::Language;
use zuzu_compiler::options::Options;
use zuzu_compiler::rust;
use zuzu_compiler::source::Source;

use crate::args::{Convert, Emit};
use crate::driver::project::{self, Docs};
use crate::files::Kind;
use crate::output::{self, Output};
use crate::{pod, report, script};

pub fn convert(args: &Convert) -> Result<()> {
    let (file, compiler) = (args.file.as_deref().expect("clap requires a file"), &args.compiler);
    let script = script::read(file)?;
    let (mut loader, options) = (compiler.loader(script.name()), compiler.options());
    if let Some(folder) = &args.project {
        let options = compiler.options_for_shipping(script.name());
        return write_project(folder, file, script, &mut loader, &options);
    }
    if args.emit == Emit::Ir {
        let typed = rust::typed_ir(script, &mut loader, &options);
        let (text, warnings) = typed.map_err(report::Rejected)?;
        report::print(&report::render(&warnings));
        return report::emit(text);
    }
    let program = script::compile(script, &mut loader, &options)?;
    let rust = output::marked_rust(&program.to_rust());
    match &args.output {
        Some(path) => Output::claim(path, Kind::Text, file)?.write(rust.as_bytes()),
        None => report::emit(rust),
    }
}

fn write_project(
    folder: &Path,
    file: &Path,
    script: Source,
    loader: &mut FileLoader,
    options: &Options,
) -> Result<()> {
    let has_pod = options.language_of(&script) == Language::ZuzuScript;
    let rustdoc = |text: &str| if has_pod { pod::rustdoc(text) } else { String::new() };
    let of_module =
        |probe: &Probe| Some((probe.path.display().to_string(), rustdoc(probe.text.as_ref()?)));

    let of_script = rustdoc(script.text());
    let program = script::compile(script, loader, options)?;
    let modules = loader.probes().iter().filter_map(of_module).collect();
    project::write(folder, file, &program, &Docs { script: of_script, modules })
}
