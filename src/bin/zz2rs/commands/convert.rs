//! `zz2rs FILE`: the script as Rust.

use std::path::Path;

use anyhow::Result;
use zuzu_compiler::files::Probe;
use zuzu_compiler::language::Language;
use zuzu_compiler::rust;

use crate::args::{Compiler, Convert, Emit};
use crate::driver::project::{self, Docs};
use crate::files::Kind;
use crate::output::{self, Output};
use crate::{pod, report, script};

pub fn convert(args: &Convert) -> Result<()> {
    let (file, compiler) = (args.file.as_deref().expect("clap requires a file"), &args.compiler);
    if let Some(folder) = &args.project {
        return write_project(folder, file, compiler);
    }
    if args.emit == Emit::Ir {
        let typed =
            rust::typed_ir(script::read(file)?, &mut compiler.loader(), &compiler.options());
        let (text, warnings) = typed.map_err(report::Rejected)?;
        report::print(&report::render(&warnings));
        return report::emit(text);
    }
    let program = script::compile(
        script::read(file)?,
        &mut args.compiler.loader(),
        &args.compiler.options(),
    )?;
    let rust = output::marked_rust(&program.to_rust());
    match &args.output {
        Some(path) => Output::claim(path, Kind::Text, file)?.write(rust.as_bytes()),
        None => report::emit(rust),
    }
}

fn write_project(folder: &Path, file: &Path, compiler: &Compiler) -> Result<()> {
    let (script, mut loader, options) =
        (script::read(file)?, compiler.loader(), compiler.options());
    let has_pod = options.language_of(&script) == Language::ZuzuScript;
    let rustdoc = |text: &str| if has_pod { pod::rustdoc(text) } else { String::new() };
    let of_module =
        |probe: &Probe| Some((probe.path.display().to_string(), rustdoc(probe.text.as_ref()?)));

    let of_script = rustdoc(script.text());
    let program = script::compile(script, &mut loader, &options)?;
    let modules = loader.probes().iter().filter_map(of_module).collect();
    project::write(folder, file, &program, &Docs { script: of_script, modules })
}
