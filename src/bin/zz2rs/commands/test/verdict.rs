//! How scripts fared, and the lines that say so.

use std::fmt;
use std::path::Path;

use zuzu_runtime::task::UNAWAITED;

use super::process::Finished;
use super::tap::{self, Tap};
use crate::args::Test;

pub struct Verdict {
    outcome: Outcome,
    tests: usize,
    /// What to show under its line.
    details: String,
    /// Whether no more scripts are to run.
    pub has_bailed_out: bool,
}

/// With the reason.
enum Outcome {
    Passed,
    Skipped(String),
    Failed(String),
}

impl Verdict {
    /// `message` may be in colour.
    pub fn not_run(reason: &str, message: &str) -> Self {
        let details = anstream::adapter::strip_str(message).to_string();
        Self { outcome: Outcome::Failed(reason.into()), tests: 0, details, has_bailed_out: false }
    }

    pub fn of(finished: &Finished, args: &Test) -> Self {
        let tap = Tap::parse(&finished.stdout);
        let has_bailed_out = tap.bail_out.is_some();
        let failure = match finished.status {
            _ if has_bailed_out => tap.failure(),
            None => Some(format!("stopped after {} s", args.timeout)),
            Some(status) if status.success() => tap.failure(),
            Some(status) => Some(match tap.failure() {
                Some(failure) => format!("{failure}; {status}"),
                None => status.to_string(),
            }),
        };
        let is_troubled = failure.is_some() || finished.stderr.contains(UNAWAITED);
        let shown = |line: &&str| args.verbose || (is_troubled && !tap::is_routine(line));
        let lines = finished.stdout.lines().chain(finished.stderr.lines());
        let details = lines.filter(shown).collect::<Vec<_>>().join("\n");
        let otherwise = || tap.skip().map_or(Outcome::Passed, |why| Outcome::Skipped(why.into()));
        let outcome = failure.map_or_else(otherwise, Outcome::Failed);
        Self { outcome, tests: tap.tests, details, has_bailed_out }
    }

    pub fn describe(&self, script: &Path) -> String {
        let script = script.display();
        let mut text = match &self.outcome {
            Outcome::Passed => format!("ok    {script} ({})\n", count_tests(self.tests)),
            Outcome::Skipped(reason) if reason.is_empty() => format!("skip  {script}\n"),
            Outcome::Skipped(reason) => format!("skip  {script}: {reason}\n"),
            Outcome::Failed(reason) => format!("FAIL  {script}: {reason}\n"),
        };
        text.extend(self.details.lines().map(|line| format!("      {line}\n")));
        text
    }
}

#[derive(Default)]
pub struct Summary {
    passed: usize,
    pub failed: usize,
    skipped: usize,
    not_run: usize,
    tests: usize,
}

impl Summary {
    pub fn of(scripts: usize) -> Self {
        Self { not_run: scripts, ..Self::default() }
    }

    pub fn add(&mut self, verdict: &Verdict) {
        *match verdict.outcome {
            Outcome::Passed => &mut self.passed,
            Outcome::Skipped(_) => &mut self.skipped,
            Outcome::Failed(_) => &mut self.failed,
        } += 1;
        self.not_run -= 1;
        self.tests += verdict.tests;
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed, {} failed", self.passed, self.failed)?;
        for (count, what) in [(self.skipped, "skipped"), (self.not_run, "not run")] {
            if count > 0 {
                write!(f, ", {count} {what}")?;
            }
        }
        write!(f, " ({})", count_tests(self.tests))
    }
}

fn count_tests(count: usize) -> String {
    format!("{count} test{}", if count == 1 { "" } else { "s" })
}
