//! `zz2rs test`: run each script in its own process, and sum up.

mod batch;
pub mod evaluated;
mod process;
#[cfg(target_os = "linux")]
mod sharing;
mod tap;
#[cfg(target_os = "linux")]
pub mod template;
mod verdict;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::Duration;

use anyhow::{Result, ensure};
use zuzu_compiler::language::Language;

use self::batch::Entry;
use self::evaluated::{Mailbox, Start};
use self::process::{Finished, Limits};
use self::verdict::{Summary, Verdict};
use crate::args::{Compiler, Engine, Test};
use crate::driver::{self, Platform};
use crate::family::Guard;
use crate::{report, script};

const NOT_COMPILED: &str = "does not compile";

/// A script, with its native build if it is to have one.
struct Candidate<'a> {
    path: &'a Path,
    built: Option<Result<Entry>>,
}

struct Runner<'a> {
    args: &'a Test,
    summary: Summary,
    has_bailed_out: bool,
}

pub fn test(args: &Test) -> Result<ExitCode> {
    let scripts = find_scripts(&args.paths)?;
    let _guard = Guard::post()?;
    let mut runner = Runner { args, summary: Summary::of(scripts.len()), has_bailed_out: false };
    let mut left = Vec::from_iter(scripts.iter().map(PathBuf::as_path));
    if args.target.is_none() && args.manner.engine.chosen()? != Engine::Native {
        left =
            runner.run(left.into_iter().map(|path| Candidate { path, built: None }).collect())?;
    }
    if !left.is_empty() && !runner.has_bailed_out {
        let built = batch::build(&left, &args.compiler, &platform(args))?.into_iter().map(Some);
        runner
            .run(left.iter().zip(built).map(|(path, built)| Candidate { path, built }).collect())?;
    }
    report::emit(format!("\n{}\n", runner.summary))?;
    Ok(ExitCode::from(u8::from(runner.summary.failed > 0)))
}

fn platform(args: &Test) -> Platform {
    Platform { target: args.target.clone(), ..Platform::default() }
}

impl Runner<'_> {
    /// Gives the scripts that turn out to need a native build.
    fn run<'a>(&mut self, candidates: Vec<Candidate<'a>>) -> Result<Vec<&'a Path>> {
        let (args, mut left) = (self.args, Vec::new());
        let jobs = args.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let evaluated = candidates.iter().filter(|it| it.built.is_none()).map(|it| it.path);
        let together = together(&Vec::from_iter(evaluated), jobs, &args.compiler);
        // The first script that has bailed out.
        let last = AtomicUsize::new(usize::MAX);
        let work = |index: usize, candidate: &Candidate| {
            let is_wanted = || index < last.load(Relaxed);
            let timeout = Duration::from_secs(args.timeout.into());
            let limits = Limits { timeout, is_wanted: &is_wanted };
            let judgement = is_wanted().then(|| judge(candidate, args, &limits, &together))?;
            if judgement.verdict.as_ref().is_some_and(|verdict| verdict.has_bailed_out) {
                last.fetch_min(index, Relaxed);
            }
            Some(judgement)
        };
        process::in_order(&candidates, jobs, work, |index, judgement| {
            let path = candidates[index].path;
            match judgement.filter(|_| !self.has_bailed_out) {
                Some(Judgement { verdict: Some(verdict), remarks }) => {
                    report::print(&remarks);
                    self.summary.add(&verdict);
                    self.has_bailed_out = verdict.has_bailed_out;
                    report::emit(verdict.describe(path))?;
                }
                Some(Judgement { verdict: None, remarks }) => {
                    report::note(&format!("{}: {remarks}", path.display()));
                    left.push(path);
                }
                None => {}
            }
            Ok(())
        })?;
        Ok(left)
    }
}

struct Judgement {
    /// None if the script needs a native build.
    verdict: Option<Verdict>,
    /// Its warnings, or else why it does.
    remarks: String,
}

impl From<Verdict> for Judgement {
    fn from(verdict: Verdict) -> Self {
        Self { verdict: Some(verdict), remarks: String::new() }
    }
}

/// Runs a script as one of several that are lowered together, if it can be.
trait Together: Fn(&Path, &Limits) -> Result<Option<Finished>> + Sync {}

impl<T: Fn(&Path, &Limits) -> Result<Option<Finished>> + Sync> Together for T {}

#[cfg(target_os = "linux")]
fn together<'a>(paths: &[&'a Path], jobs: usize, compiler: &Compiler) -> impl Together + use<'a> {
    let sharing = sharing::Sharing::among(paths, jobs, compiler);
    move |path: &Path, limits: &Limits| sharing.run(path, limits)
}

#[cfg(not(target_os = "linux"))]
fn together(_: &[&Path], _: usize, _: &Compiler) -> impl Together + use<> {
    |_: &Path, _: &Limits| Ok(None)
}

fn judge(
    candidate: &Candidate,
    args: &Test,
    limits: &Limits,
    together: &impl Together,
) -> Judgement {
    let run = |command: Command| limits.run(command).map(|finished| Verdict::of(&finished, args));
    let evaluate = |mailbox: Mailbox| {
        let verdict = run(mailbox.command(candidate.path)?)?;
        Ok(match mailbox.read() {
            Some(Start::Started(remarks)) => Judgement { verdict: Some(verdict), remarks },
            Some(Start::Rejected(errors)) => Verdict::not_run(NOT_COMPILED, &errors).into(),
            Some(Start::NeedsNative(why)) if !driver::has_toolchain() => {
                Verdict::not_run("cannot be run without Rust and a C compiler", &why).into()
            }
            Some(Start::NeedsNative(remarks)) => Judgement { verdict: None, remarks },
            None => verdict.into(),
        })
    };
    let judgement = match &candidate.built {
        None => together(candidate.path, limits).and_then(|finished| match finished {
            Some(finished) => Ok(Verdict::of(&finished, args).into()),
            None => Mailbox::new().and_then(evaluate),
        }),
        Some(Ok(entry)) => run(entry.command(&platform(args))).map(Judgement::from),
        Some(Err(error)) => Ok(Verdict::not_run(NOT_COMPILED, &report::describe(error)).into()),
    };
    judgement
        .unwrap_or_else(|error| Verdict::not_run("cannot be run", &report::describe(&error)).into())
}

/// With no path, they are those of the distribution, whose root is the current folder.
pub fn find_scripts(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let own = [PathBuf::from("tests")];
    ensure!(!paths.is_empty() || own[0].is_dir(), "this distribution has no folder `tests`");
    script::find(if paths.is_empty() { &own } else { paths }, |path| {
        path.is_dir() || is_script(path)
    })
}

/// A ZuzuScript module is not one.
fn is_script(path: &Path) -> bool {
    Language::of(path)
        .is_some_and(|language| path.extension() == Some(language.extensions()[0].as_ref()))
}
