//! From a script named on the command line to Rust, or to an executable.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use zuzu_compiler::files::{self, FileLoader};
use zuzu_compiler::loader::LoadError;
use zuzu_compiler::options::Options;
use zuzu_compiler::rust::{self, Program};
use zuzu_compiler::source::Source;

use crate::args::Compiler;
use crate::driver::{Driver, Job, Origin, Profile};
use crate::report::{self, Rejected};

/// Reads a script from a file, or from standard input if `path` is `-`.
pub fn read(path: &Path) -> Result<Source> {
    let source = if path == Path::new("-") {
        files::read("<stdin>", io::stdin())
    } else {
        files::read_file(path)
    };
    source.map_err(|error| match error {
        LoadError::Unreadable(message) => anyhow!(message),
        LoadError::Undecodable(diagnostic) => Rejected(vec![*diagnostic]).into(),
    })
}

/// Compiles the script at `path`, and prints its warnings.
pub fn compile(path: &Path, compiler: &Compiler) -> Result<Program> {
    compile_with(read(path)?, &mut compiler.loader(), &compiler.options())
}

/// Like [`compile()`], for a caller that wants to know what the loader found.
pub fn compile_with(script: Source, loader: &mut FileLoader, options: &Options) -> Result<Program> {
    let program = rust::compile(script, loader, options).map_err(Rejected)?;
    report::print(&report::render(&program.warnings));
    Ok(program)
}

/// The cached executable of `script`, built first if there is none.
///
/// Its warnings are printed either way, so that the cache changes nothing but the wait.
pub fn executable(script: Source, compiler: &Compiler, profile: Profile) -> Result<PathBuf> {
    let (mut loader, options) = (compiler.loader(), compiler.options());
    let driver = Driver::open()?;
    let name = script.name().to_owned();
    let key = driver.key(&(&name, script.text(), &options, loader.folders(), profile));

    let built = match driver.find(&key) {
        Some(built) => built,
        None => {
            let program = rust::compile(script, &mut loader, &options).map_err(Rejected)?;
            let origin = Origin::new(loader.probes(), report::render(&program.warnings));
            driver.build(&key, &Job::script(&name, &program, profile), origin)?
        }
    };
    report::print(&built.warnings);
    Ok(built.executable)
}
