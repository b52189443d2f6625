//! Another zz2rs, such as the last release, to give the same work as this one.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::bench::{Bench, command};
use crate::measure::{self, Measurement};

pub struct Pair<'a> {
    pub bench: &'a Bench,
    baseline: PathBuf,
}

impl<'a> Pair<'a> {
    /// `None` unless `ZZ2RS_BASELINE` names the other.
    pub fn find(bench: &'a Bench) -> Option<Self> {
        env::var_os("ZZ2RS_BASELINE").map(|baseline| Self { bench, baseline: baseline.into() })
    }

    /// The same command for us and for the baseline, which has a cache of its own.
    pub fn both(&self, action: &[&str], script: &Path) -> [Command; 2] {
        let ours = self.bench.zz2rs_on(action, script);
        let mut theirs = command(&self.baseline, ours.get_args());
        theirs.env("ZZ2RS_CACHE", self.bench.kept.join("baseline")).env("ZZ2RS_ENGINE", "native");
        [ours, theirs]
    }

    /// Has each build `script`, and gives the commands that start the executables.
    pub fn build(&self, name: &str, script: &Path) -> Result<[Command; 2]> {
        let theirs = self.bench.scratch(name);
        let [_, mut build] = self.both(&["build"], script);
        measure::once(build.arg("-o").arg(&theirs))?;
        Ok([self.bench.build(name, script)?, theirs].map(Command::new))
    }
}

/// The best of `runs` for our command and for the baseline's, which must print the same.
pub fn race(
    name: &str,
    runs: usize,
    mut commands: [Command; 2],
    args: &[String],
) -> Result<[Measurement; 2]> {
    eprintln!("Measuring {name} against the baseline");
    for command in &mut commands {
        command.args(args);
    }
    let [ours, theirs] = measure::best(runs, commands).context(name.to_owned())?;
    ours.agree_with("The baseline", &theirs).context(name.to_owned())?;
    Ok([ours, theirs])
}
