//! `zz2rs serve`: choose an engine, then become the application's server.

use std::process::ExitCode;

use anyhow::Result;
use zuzu_compiler::lower;
use zuzu_std::engine;

use super::run;
use crate::args::{Engine, Serve};
use crate::driver;
use crate::report::{self, Rejected};
use crate::script::{self, Request};

pub fn serve(args: &Serve) -> Result<ExitCode> {
    let (script, compiler, options) =
        (script::read(&args.file)?, &args.compiler, args.for_server());
    let is_native = match args.engine.chosen()? {
        // A server runs for long enough to be worth its build, unless it is being worked on.
        Engine::Auto => !args.reload && !args.check && driver::has_toolchain(),
        engine => engine == Engine::Native,
    };
    if is_native {
        let built = Request::new(&script, compiler)?.find_or_build()?;
        return run::start(&built, &options, script.name());
    }
    let prepare = |program, warnings| (engine::Application::new(program), warnings);
    let mut loader = compiler.loader(script.name());
    let (application, warnings) =
        lower::program(script, &mut loader, &compiler.options(), prepare).map_err(Rejected)?;
    report::print(&report::render(&warnings));
    Ok(engine::serve(application, options))
}
