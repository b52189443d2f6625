//! The native build that goes on while a script is evaluated, and after it has ended.

use std::ffi::OsStr;
use std::io::{self, Seek, Write};
use std::process::Stdio;
use std::time::Duration;
use std::{path, thread};

use anyhow::{Context, Result};
use zuzu_compiler::source::Source;

use crate::args::Compiler;
use crate::child_task::{self, Kind};
use crate::script::Request;

/// How soon a build notices that it has been replaced.
const POLL: Duration = Duration::from_millis(100);

/// It is given the text, which may change or have come from a pipe. There is a process between, so
/// that the script has no child that it did not start.
pub fn start(script: &Source) -> Result<()> {
    let mut text = tempfile::tempfile()?;
    text.write_all(script.text().as_bytes())?;
    text.rewind()?;
    let mut detach = child_task::command(Kind::Detach, &[script.name().as_ref()])?;
    detach.stdin(text).stdout(Stdio::null()).stderr(Stdio::null());
    detach.status().map(drop).context("cannot start a build")
}

/// Starts the build at a low priority, with none of the user's terminals or pipes.
pub fn detach(name: &OsStr) -> Result<()> {
    let mut build = child_task::command(Kind::Build, &[name])?;
    #[cfg(unix)]
    {
        rustix::process::setsid()?;
        rustix::process::nice(19)?;
        // Linux shares the processor among sessions first, and this is a new one.
        let _ = std::fs::write("/proc/self/autogroup", "19");
        close_fds::set_fds_cloexec(3, &[]);
    }
    Ok(build.spawn().map(drop)?)
}

pub fn build(name: &OsStr, compiler: &Compiler) -> Result<()> {
    let script = Source::new(name.to_string_lossy(), io::read_to_string(io::stdin())?);
    let request = Request::new(&script, compiler)?;
    let (job, origin) = request.compile()?;
    let slot = (path::absolute(name)?, compiler.options());
    let Some(ticket) = request.driver.take_ticket(&slot, &(&job, &origin))? else { return Ok(()) };
    thread::scope(|scope| {
        let build = scope.spawn(|| request.build(&job, origin));
        while !build.is_finished() {
            // The newer build needs the libraries too.
            if ticket.is_replaced() && !request.driver.is_compiling_libraries() {
                give_up();
            }
            thread::sleep(POLL);
        }
    });
    ticket.give_back()
}

/// Ends this process, with its cargo and rustc.
fn give_up() -> ! {
    #[cfg(unix)]
    let _ = rustix::process::kill_current_process_group(rustix::process::Signal::KILL);
    std::process::exit(1)
}
