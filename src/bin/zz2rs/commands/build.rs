//! `zz2rs build`: the script as an executable.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::args::Build;
use crate::driver::Profile;
use crate::files::{self, Kind};
use crate::output::Output;
use crate::report;
use crate::script::{self, Request};

pub fn build(args: &Build) -> Result<()> {
    let source = script::read(&args.file)?;
    let path = args.output.clone();
    let path = path.unwrap_or_else(|| default_name(&args.file));
    // Claimed first, so that a refusal does not come after the wait.
    let output = Output::claim(&path, Kind::Executable, &args.file)?;
    let built = Request::new(&source, &args.compiler, Profile::Ship)?.find_or_build()?;
    report::print(&built.warnings);
    output.write(&files::read(&built.executable)?)
}

fn default_name(script: &Path) -> PathBuf {
    let mut name = script.file_stem().unwrap_or_default().to_owned();
    name.push(EXE_SUFFIX);
    name.into()
}
