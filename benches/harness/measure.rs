//! The time and memory that a process takes.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

pub struct Measurement {
    /// By the clock, start-up included.
    pub seconds: f64,
    /// The peak resident set. The kernel counts from before `exec`, so this is never less than the
    /// harness's own peak, and the harness must hold nothing large.
    pub bytes: f64,
    pub output: String,
}

/// Runs `command`, which must succeed.
pub fn once(command: &mut Command) -> Result<Measurement> {
    // Unlike pipes, files need no thread to drain them while the clock runs.
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(Stdio::null()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);

    let start = Instant::now();
    let usage = command.spawn().and_then(|mut child| child.wait4());
    let seconds = start.elapsed().as_secs_f64();

    let usage = usage.with_context(|| format!("cannot start {:?}", command.get_program()))?;
    ensure!(usage.status.success(), "{command:?} ended with {}\n{}", usage.status, text(stderr)?);
    Ok(Measurement { seconds, bytes: usage.rusage.maxrss as f64, output: text(stdout)? })
}

/// The fastest run of each command. They take turns, so that a busy spell falls on all alike.
pub fn best<const N: usize>(runs: usize, mut commands: [Command; N]) -> Result<[Measurement; N]> {
    let mut best = [(); N].map(|()| Measurement::NEVER);
    for _ in 0..runs {
        for (best, command) in best.iter_mut().zip(&mut commands) {
            best.improve(once(command)?);
        }
    }
    Ok(best)
}

impl Measurement {
    /// What any run improves on.
    pub const NEVER: Self = Self { seconds: f64::INFINITY, bytes: 0.0, output: String::new() };

    pub fn improve(&mut self, other: Self) {
        if other.seconds < self.seconds {
            *self = other;
        }
    }

    pub fn agree_with(&self, rival: &str, theirs: &Self) -> Result<()> {
        let (ours, theirs) = (&self.output, &theirs.output);
        ensure!(ours == theirs, "the outputs differ\nzz2rs:\n{ours}{rival}:\n{theirs}");
        Ok(())
    }
}

fn text(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
