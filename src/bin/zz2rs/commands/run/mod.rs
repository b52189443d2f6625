//! `zz2rs run`: choose an engine, then become the program.

pub mod background;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use zuzu_compiler::source::Source;

use crate::args::{Compiler, Engine, Run};
use crate::driver::{self, Built};
use crate::evaluator::{self, Prepared};
use crate::report;
use crate::script::{self, Request};

/// How long someone at a terminal waits for a build.
const PATIENCE: Duration = Duration::from_secs(1);

struct Launch<'a> {
    script: Source,
    arguments: &'a [OsString],
    compiler: &'a Compiler,
}

pub fn run(args: &Run) -> Result<ExitCode> {
    let (script, arguments) = read(args)?;
    let launch = Launch { script, arguments, compiler: &args.compiler };
    match args.manner.engine.chosen()? {
        Engine::Native => launch.natively(),
        Engine::Auto if args.code.is_empty() => launch.soonest(),
        Engine::Auto | Engine::Eval => launch.evaluated(),
    }
}

/// The script, and its arguments.
pub fn read(args: &Run) -> Result<(Source, &[OsString])> {
    Ok(match args.words.split_first() {
        Some((file, rest)) if args.code.is_empty() => (script::read(Path::new(file))?, rest),
        _ => (Source::new("-e", args.code.join("\n")), &args.words[..]),
    })
}

impl Launch<'_> {
    fn request(&self) -> Result<Request<'_>> {
        Request::new(&self.script, self.compiler)
    }

    fn natively(&self) -> Result<ExitCode> {
        self.start(&self.request()?.find_or_build()?)
    }

    fn evaluated(&self) -> Result<ExitCode> {
        self.evaluate(evaluator::prepare(self.script.clone(), self.compiler)?)
    }

    fn soonest(&self) -> Result<ExitCode> {
        let (deadline, request) = (Instant::now() + PATIENCE, self.request());
        if let Some(built) = request.as_ref().ok().and_then(Request::find) {
            return self.start(&built);
        }
        if !driver::has_toolchain() {
            return self.evaluated();
        }
        let request = request?;
        if !io::stderr().is_terminal() {
            return self.start(&request.find_or_build()?);
        }
        let prepared = evaluator::prepare(self.script.clone(), self.compiler)?;
        if prepared.program.is_ok() {
            let is_quick = request.driver.has_libraries(&prepared.features);
            if let Err(error) = background::start(&self.script) {
                report::note(&format!("running on the evaluator: {error:#}"));
                return self.evaluate(prepared);
            }
            if let Some(built) = is_quick.then(|| request.wait_until(deadline)).flatten() {
                return self.start(&built);
            }
            report::note("running on the evaluator, while a native build is made for next time");
        }
        self.evaluate(prepared)
    }

    fn evaluate(&self, prepared: Prepared) -> Result<ExitCode> {
        match prepared.program {
            Ok(program) => {
                report::print(&prepared.origin.warnings);
                Ok(program.run(self.arguments.to_vec()))
            }
            Err(module) => {
                let request = self.request()?;
                if request.find().is_none() {
                    report::note(&evaluator::lack(module));
                }
                self.start(&request.find_or_build()?)
            }
        }
    }

    fn start(&self, built: &Built) -> Result<ExitCode> {
        start(built, self.arguments, self.script.name())
    }
}

/// Warnings are printed even from the cache, so that it changes nothing but the wait.
pub fn start(built: &Built, arguments: &[OsString], name: &str) -> Result<ExitCode> {
    report::print(&built.warnings);
    hand_over(Command::new(&built.executable).args(arguments), name)
        .with_context(|| format!("cannot start {}", built.executable.display()))
}

/// Replaces this process, so that signals and the exit status need no forwarding.
#[cfg(unix)]
fn hand_over(program: &mut Command, name: &str) -> Result<ExitCode> {
    use std::os::unix::process::CommandExt;

    Err(program.arg0(name).exec().into())
}

#[cfg(not(unix))]
fn hand_over(program: &mut Command, _name: &str) -> Result<ExitCode> {
    std::process::exit(program.status()?.code().unwrap_or(1))
}
