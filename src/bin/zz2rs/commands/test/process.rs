//! Running test scripts side by side.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Seek};
use std::process::{Command, ExitStatus};
use std::sync::{Mutex, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use tempfile::NamedTempFile;
use wait_timeout::ChildExt;

use crate::family::Family;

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

/// A script that has started.
pub trait Process {
    fn wait_for(&mut self, time: Duration) -> Result<Option<ExitStatus>>;
    fn stop(&mut self) -> Result<()>;
}

impl Process for Family {
    fn wait_for(&mut self, time: Duration) -> Result<Option<ExitStatus>> {
        Ok(self.head.wait_timeout(time)?)
    }

    fn stop(&mut self) -> Result<()> {
        Family::stop(self)
    }
}

/// Standard output and standard error go to files: a pipe would stay open for as long as any child
/// of the script lives.
pub struct Output([NamedTempFile; 2]);

impl Output {
    pub fn new() -> Result<Self> {
        Ok(Self([NamedTempFile::new()?, NamedTempFile::new()?]))
    }

    #[cfg(target_os = "linux")]
    pub fn paths(&self) -> [std::path::PathBuf; 2] {
        self.0.each_ref().map(|file| file.path().into())
    }
}

/// When a script is stopped.
pub struct Limits<'a> {
    pub timeout: Duration,
    pub is_wanted: &'a dyn Fn() -> bool,
}

impl Limits<'_> {
    pub fn run(&self, mut command: Command) -> Result<Finished> {
        let output = Output::new()?;
        let [stdout, stderr] = output.0.each_ref().map(|file| file.as_file().try_clone());
        self.supervise(Family::start(command.stdout(stdout?).stderr(stderr?))?, output)
    }

    pub fn supervise(&self, mut process: impl Process, output: Output) -> Result<Finished> {
        // Without their names, the files go however the run ends.
        let [stdout, stderr] = output.0.map(NamedTempFile::into_file);
        let (started, mut status) = (Instant::now(), None);
        while status.is_none() && started.elapsed() < self.timeout && (self.is_wanted)() {
            status = process.wait_for(POLL)?;
        }
        if status.is_none() {
            process.stop()?;
        }
        Ok(Finished { status, stdout: read_back(stdout)?, stderr: read_back(stderr)? })
    }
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
