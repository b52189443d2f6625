//! Stopping a child process together with all that it has started.
//!
//! A process group would cut the child off from the terminal and its Ctrl-C. So a family is known
//! by a mark in the environment, which even an orphan keeps.

pub mod sweep;

use std::hash::{BuildHasher, RandomState};
use std::io;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result};

use crate::child_task::{self, Kind};

/// Each zz2rs has its own, since one can be in the family of another.
static VARIABLE: LazyLock<String> =
    LazyLock::new(|| format!("ZZ2RS_FAMILY_{:X}", RandomState::new().hash_one(())));

pub struct Family {
    pub head: Child,
    /// The value of the variable. None is the start of another.
    mark: String,
}

impl Family {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        static STARTED: AtomicUsize = AtomicUsize::new(0);
        let mark = format!("{}.", STARTED.fetch_add(1, Relaxed));
        Ok(Self { head: command.env(&*VARIABLE, &mark).spawn()?, mark })
    }

    /// Ends those that are left, whether or not the head is one of them.
    pub fn stop(&mut self) -> Result<()> {
        sweeper(&self.mark, Stdio::null())?.wait()?;
        self.head.kill()?;
        Ok(self.head.wait().map(drop)?)
    }
}

/// Stops every family if this process is ended, by any signal, before the guard is dropped.
pub struct Guard(Child);

impl Guard {
    pub fn post() -> Result<Self> {
        sweeper("", Stdio::piped()).map(Self)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// A process that waits for `cue` to close, and then ends the families whose mark starts so.
fn sweeper(mark: &str, cue: Stdio) -> Result<Child> {
    let mut command =
        child_task::command(Kind::Sweep, &[format!("{}={mark}", *VARIABLE).as_ref()])?;
    command.stdin(cue).stdout(Stdio::null()).spawn().context("cannot start a process")
}
