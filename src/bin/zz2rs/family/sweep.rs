//! Finding the members of a family, and ending them.
//!
//! This is always a process of its own, as sysinfo raises the limit on open files for any child.

use std::ffi::OsStr;
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{io, iter, thread};

use anyhow::Result;
use signal_hook::consts::TERM_SIGNALS;
use sysinfo::{
    Pid, Process, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, Signal, System, UpdateKind,
};

/// How long a process has to end by itself, once it is asked to.
const GRACE: Duration = Duration::from_secs(2);

const POLL: Duration = Duration::from_millis(10);

/// Once standard input closes, ends the processes that have a variable that starts with `mark`.
pub fn sweep(mark: &OsStr) -> Result<()> {
    // What ends zz2rs, such as Ctrl-C, may be sent here too.
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register(signal, Arc::default())?;
    }
    io::copy(&mut io::stdin(), &mut io::sink())?;

    let mut census = Census { mark, system: System::new(), members: Vec::new() };
    census.take();
    for member in census.members() {
        member.kill_with(Signal::Term).unwrap_or_else(|| member.kill());
    }
    let asked = Instant::now();
    while !census.members.is_empty() && asked.elapsed() < 2 * GRACE {
        thread::sleep(POLL);
        census.take();
        if asked.elapsed() > GRACE {
            census.members().for_each(|member| _ = member.kill());
        }
    }
    Ok(())
}

struct Census<'a> {
    mark: &'a OsStr,
    system: System,
    /// Parents come first, so that none goes on to its next step when its child ends.
    members: Vec<Pid>,
}

impl Census<'_> {
    /// A member is marked, or was found before, or descends from such a one. A daemon, such as the
    /// background build, has left for a session of its own, and its mark does not count.
    fn take(&mut self) {
        let basics = ProcessRefreshKind::nothing().without_tasks();
        self.system.refresh_processes_specifics(ProcessesToUpdate::All, true, basics);
        let own = self.system.process(Pid::from_u32(std::process::id()));
        let session = own.and_then(Process::session_id);
        let near = self.living().filter(|process| process.session_id() == session);
        let near = Vec::from_iter(near.map(Process::pid));
        let environment = basics.with_environ(UpdateKind::Always);
        self.system.refresh_processes_specifics(ProcessesToUpdate::Some(&near), true, environment);

        let is_known =
            |process: &Process| self.members.contains(&process.pid()) || self.is_marked(process);
        let members = self.living().filter(|process| self.lineage(process).any(is_known));
        let mut members = Vec::from_iter(members);
        members.sort_by_key(|member| self.lineage(member).count());
        self.members = members.into_iter().map(Process::pid).collect();
    }

    fn members(&self) -> impl Iterator<Item = &Process> {
        self.members.iter().filter_map(|&member| self.system.process(member))
    }

    fn living(&self) -> impl Iterator<Item = &Process> {
        self.system.processes().values().filter(|it| it.status() != ProcessStatus::Zombie)
    }

    fn is_marked(&self, process: &Process) -> bool {
        let mark = self.mark.as_encoded_bytes();
        process.environ().iter().any(|variable| variable.as_encoded_bytes().starts_with(mark))
    }

    /// A process and its ancestors. On Windows, the id of a dead parent may be a newer process's.
    fn lineage<'a>(&'a self, process: &'a Process) -> impl Iterator<Item = &'a Process> {
        iter::successors(Some(process), |child| {
            let parent = self.system.process(child.parent()?)?;
            (parent.start_time() <= child.start_time()).then_some(parent)
        })
    }
}
