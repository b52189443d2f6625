//! `zz2rs build`: the script as an executable.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::args::Build;
use crate::driver::{Embedded, Packaging, Platform};
use crate::files::{self, Kind};
use crate::output::Output;
use crate::report;
use crate::script::{self, Request};

pub fn build(args: &Build) -> Result<()> {
    let source = script::read(&args.file)?;
    let (target, has_debug_info) = (args.target.clone(), args.debug_info);
    let platform = Platform { target, is_static: args.is_static, has_debug_info };
    let path = args.output.clone();
    let path = path.unwrap_or_else(|| default_name(&args.file, &platform));
    // Claimed first, so that a refusal does not come after the wait.
    let output = Output::claim(&path, Kind::Executable, &args.file)?;
    let packaging = Packaging { platform, embedded: Embedded::read(&args.embed, &path)? };
    let built = Request::shipped(&source, &args.compiler, packaging)?.find_or_build()?;
    report::print(&built.warnings);
    output.write(&files::read(&built.executable)?)
}

fn default_name(script: &Path, platform: &Platform) -> PathBuf {
    let mut name = script.file_stem().unwrap_or_default().to_owned();
    name.push(platform.suffix());
    name.into()
}
