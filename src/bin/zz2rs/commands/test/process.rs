//! Running test scripts side by side.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Seek};
use std::process::{Command, ExitStatus};
use std::sync::{Mutex, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use wait_timeout::ChildExt;

/// How much of each stream is read back, so that a runaway loop cannot exhaust memory.
const MAX_OUTPUT_BYTES: u64 = 64 << 20;

/// How soon a script is stopped once it is not wanted.
const POLL: Duration = Duration::from_millis(100);

pub struct Finished {
    /// `None` if the process ran out of time.
    pub status: Option<ExitStatus>,
    pub stdout: String,
    pub stderr: String,
}

/// Output goes to files: a pipe would stay open for as long as any child of the script lives.
pub fn run(
    mut command: Command,
    timeout: Duration,
    is_wanted: &dyn Fn() -> bool,
) -> Result<Finished> {
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let mut child = command.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).spawn()?;
    let (started, mut status) = (Instant::now(), None);
    while status.is_none() && started.elapsed() < timeout && is_wanted() {
        status = child.wait_timeout(POLL)?;
    }
    if status.is_none() {
        child.kill()?;
        child.wait()?;
    }
    Ok(Finished { status, stdout: read_back(stdout)?, stderr: read_back(stderr)? })
}

fn read_back(mut file: File) -> Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(MAX_OUTPUT_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Does `work` on `jobs` threads. Each result goes to `deliver` as soon as all before it have
/// gone, so the report is the same from run to run.
pub fn in_order<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    work: impl Fn(usize, &T) -> R + Sync,
    mut deliver: impl FnMut(usize, R) -> Result<()>,
) -> Result<()> {
    let queue = Mutex::new(items.iter().enumerate());
    let take = || queue.lock().ok()?.next();
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for _ in 0..jobs.min(items.len()) {
            let (sender, take, work) = (sender.clone(), &take, &work);
            scope.spawn(move || {
                while let Some((index, item)) = take() {
                    if sender.send((index, work(index, item))).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);

        let mut waiting = BTreeMap::new();
        let mut next = 0;
        for (index, result) in results {
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&next) {
                deliver(next, result)?;
                next += 1;
            }
        }
        Ok(())
    })
}
