//! From a script to a program for the evaluator.

use std::collections::BTreeSet;

use anyhow::Result;
use zuzu_compiler::lower;
use zuzu_compiler::source::Source;
use zuzu_std::engine::{self, Program};

use crate::args::Compiler;
use crate::driver::Origin;
use crate::report::{self, Rejected};

pub struct Prepared {
    /// Or the module that the evaluator lacks.
    pub program: Result<Program, &'static str>,
    /// What a native build of it would be made from.
    pub origin: Origin,
    pub features: BTreeSet<String>,
}

pub fn prepare(script: Source, compiler: &Compiler) -> Result<Prepared> {
    let mut loader = compiler.loader(script.name());
    let lowered = lower::program(script, &mut loader, &compiler.options(), |program, warnings| {
        (program.features(), engine::prepare(program), warnings)
    });
    let (features, program, warnings) = lowered.map_err(Rejected)?;
    Ok(Prepared {
        program,
        features,
        origin: Origin::new(loader.probes(), report::render(&warnings)),
    })
}

/// Why a script that imports `module` is not evaluated.
pub fn lack(module: &str) -> String {
    format!("`{module}` is too large to come with the evaluator, so this needs a native build")
}
