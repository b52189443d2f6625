//! `zz2rs test`: build many scripts together, run each in its own process, and sum up.

mod batch;
mod process;
mod tap;

use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::thread;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use walkdir::WalkDir;
use zuzu_compiler::language::Language;
use zuzu_compiler::rust::Program;

use self::batch::Entry;
use self::process::Finished;
use self::tap::Tap;
use crate::args::{Compiler, Test};
use crate::{report, script};

/// How one script fared.
struct Verdict {
    /// Why it failed, if it did.
    failure: Option<String>,
    tests: usize,
    /// What to show under its line.
    details: String,
}

pub fn test(args: &Test) -> Result<ExitCode> {
    let scripts = find_scripts(&args.paths)?;
    let programs = scripts.iter().map(|path| compile(path, &args.compiler));
    let entries = batch::build(programs.collect())?;

    let jobs = args.jobs.or(thread::available_parallelism().ok());
    let jobs = jobs.map_or(1, NonZeroUsize::get);
    let (mut failed, mut tests) = (0, 0);
    process::in_order(
        &entries,
        jobs,
        |entry| judge(entry, args),
        |index, verdict| {
            failed += usize::from(verdict.failure.is_some());
            tests += verdict.tests;
            report::emit(verdict.describe(&scripts[index]))
        },
    )?;

    let passed = scripts.len() - failed;
    let tests = count_tests(tests);
    report::emit(format!("\n{passed} passed, {failed} failed ({tests})\n"))?;
    Ok(ExitCode::from(u8::from(failed > 0)))
}

/// A path that is not a folder is taken for a script, whatever its name.
fn find_scripts(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut scripts = Vec::new();
    for path in paths {
        if !path.is_dir() {
            scripts.push(path.clone());
            continue;
        }
        let before = scripts.len();
        for entry in WalkDir::new(path).sort_by_file_name() {
            let found = entry?.into_path();
            if is_script(&found) && found.is_file() {
                scripts.push(found);
            }
        }
        let path = path.display();
        ensure!(scripts.len() > before, "there is no script in {path}");
    }
    Ok(scripts)
}

/// A ZuzuScript module is not one.
fn is_script(path: &Path) -> bool {
    Language::of(path)
        .is_some_and(|language| path.extension() == Some(language.extensions()[0].as_ref()))
}

/// Even a panic in the compiler fails only the script that caused it.
fn compile(path: &Path, compiler: &Compiler) -> Result<Program> {
    panic::catch_unwind(AssertUnwindSafe(|| script::compile(path, compiler)))
        .unwrap_or_else(|_| Err(anyhow!("zz2rs panicked, which is a bug in zz2rs")))
}

fn judge(entry: &Result<Entry>, args: &Test) -> Verdict {
    let timeout = Duration::from_secs(args.timeout.into());
    match entry {
        Err(error) => Verdict::not_run("does not compile", error),
        Ok(entry) => match process::run(entry.command(), timeout) {
            Err(error) => Verdict::not_run("cannot be run", &error),
            Ok(finished) => Verdict::of(&finished, args),
        },
    }
}

impl Verdict {
    fn not_run(reason: &str, error: &anyhow::Error) -> Self {
        Self {
            failure: Some(reason.to_owned()),
            tests: 0,
            details: anstream::adapter::strip_str(&report::describe(error)).to_string(),
        }
    }

    fn of(finished: &Finished, args: &Test) -> Self {
        let tap = Tap::parse(&finished.stdout);
        let failure = match finished.status {
            None => Some(format!("stopped after {} s", args.timeout)),
            Some(status) if status.success() => tap.failure(),
            Some(status) => Some(match tap.failure() {
                Some(failure) => format!("{failure}; {status}"),
                None => status.to_string(),
            }),
        };
        let shown = |line: &&str| args.verbose || (failure.is_some() && !tap::is_routine(line));
        let lines = finished.stdout.lines().chain(finished.stderr.lines());
        let details = lines.filter(shown).collect::<Vec<_>>().join("\n");
        Self { failure, tests: tap.tests, details }
    }

    fn describe(&self, script: &Path) -> String {
        let script = script.display();
        let mut text = match &self.failure {
            None => format!("ok    {script} ({})\n", count_tests(self.tests)),
            Some(failure) => format!("FAIL  {script}: {failure}\n"),
        };
        text.extend(self.details.lines().map(|line| format!("      {line}\n")));
        text
    }
}

fn count_tests(count: usize) -> String {
    format!("{count} test{}", if count == 1 { "" } else { "s" })
}
