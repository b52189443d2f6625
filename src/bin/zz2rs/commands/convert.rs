//! `zz2rs FILE`: the script as Rust.

use anyhow::Result;

use crate::args::Convert;
use crate::driver::project;
use crate::files::Kind;
use crate::output::{self, Output};
use crate::{report, script};

pub fn convert(args: &Convert) -> Result<()> {
    let file = args.file.as_deref().expect("clap requires a file");
    let program = script::compile(file, &args.compiler)?;
    if let Some(folder) = &args.project {
        return project::write(folder, file, &program);
    }
    let rust = output::marked_rust(&program.to_rust());
    match &args.output {
        Some(path) => Output::claim(path, Kind::Text, file)?.write(rust.as_bytes()),
        None => report::emit(rust),
    }
}
