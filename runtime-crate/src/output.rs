//! Standard output and standard error.
//!
//! A whole program buffers its output: by line on a terminal, otherwise until something else
//! could observe the order. Inside a host program nothing is held back here, so that output keeps
//! its place among the host's own.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;

use crate::program;
use crate::raw::{Fiber, Pending, Str};

/// What a shell reports for a program that a closed pipe has ended.
const BROKEN_PIPE_STATUS: i32 = 141;

struct Buffer {
    pending: Pending,
    by_line: bool,
}

thread_local! {
    static BUFFER: ManuallyDrop<RefCell<Option<Buffer>>> = const { ManuallyDrop::new(RefCell::new(None)) };
    static CAPTURED: ManuallyDrop<RefCell<Option<Captured>>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

/// What scripts have written during a [`capture`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Captured {
    /// By `say`, `print` and `STDOUT`.
    pub stdout: Vec<u8>,
    /// By `warn` and `STDERR`.
    pub stderr: Vec<u8>,
}

/// Runs `work`, and gives what the scripts on this thread wrote meanwhile, in place of writing it.
pub fn capture<R>(work: impl FnOnce() -> R) -> (R, Captured) {
    struct Outer(Option<Captured>);

    impl Drop for Outer {
        fn drop(&mut self) {
            CAPTURED.with(|slot| slot.replace(self.0.take()));
        }
    }

    let _outer = Outer(CAPTURED.with(|slot| slot.replace(Some(Captured::default()))));
    (Fiber::apart(work), CAPTURED.with(|slot| slot.take()).unwrap_or_default())
}

/// Says whether there is a capture for `write` to add to.
fn is_captured(write: impl FnOnce(&mut Captured)) -> bool {
    CAPTURED.with(|slot| slot.borrow_mut().as_mut().map(write).is_some())
}

pub(crate) fn start_buffering() {
    if let Some(pending) = Pending::claim() {
        let by_line = io::stdout().is_terminal();
        BUFFER.with(|slot| slot.replace(Some(Buffer { pending, by_line })));
        #[cfg(unix)]
        crate::raw::guard_output();
    }
}

/// Call before handling `signal` in some other way. Output is no longer held back, as that handler
/// may end the program without writing it.
pub fn leave_signal(signal: i32) {
    flush();
    BUFFER.with(|slot| slot.borrow_mut().iter_mut().for_each(|buffer| buffer.by_line = true));
    #[cfg(unix)]
    crate::raw::give_up_signal(signal);
    #[cfg(not(unix))]
    let _ = signal;
}

fn send(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush())
}

/// Ends a whole program whose output has failed.
fn insist(written: io::Result<()>) {
    if let Err(error) = written {
        if error.kind() == io::ErrorKind::BrokenPipe {
            std::process::exit(BROKEN_PIPE_STATUS);
        }
        let _ = writeln!(io::stderr(), "cannot write to standard output: {error}");
        std::process::exit(1);
    }
}

impl Buffer {
    fn flush(&mut self) {
        if !self.pending.is_empty() {
            insist(self.pending.drain(send));
        }
    }

    fn write(&mut self, bytes: &[u8]) {
        if !self.pending.push(bytes) {
            self.flush();
            if !self.pending.push(bytes) {
                insist(self.pending.drain(|_| send(bytes)));
            }
        }
    }
}

fn write_parts(parts: [&[u8]; 2]) {
    if is_captured(|captured| captured.stdout.extend(parts.concat())) {
        return;
    }
    BUFFER.with(|slot| match &mut *slot.borrow_mut() {
        Some(buffer) => {
            parts.iter().for_each(|part| buffer.write(part));
            if buffer.by_line {
                buffer.flush();
            }
        }
        None => {
            let mut stdout = io::stdout().lock();
            let _ = parts.iter().try_for_each(|part| stdout.write_all(part));
        }
    });
}

/// Writes to standard output.
pub fn write(bytes: &[u8]) {
    write_parts([bytes, b""]);
}

/// Writes to standard error, after all earlier output. A whole program ends if that is closed.
pub fn write_error(bytes: &[u8]) {
    if is_captured(|captured| captured.stderr.extend(bytes)) {
        return;
    }
    flush();
    let written = io::stderr().write_all(bytes);
    if program::owns_process() && written.is_err_and(|it| it.kind() == io::ErrorKind::BrokenPipe) {
        std::process::exit(BROKEN_PIPE_STATUS);
    }
}

/// Call before reading standard input, sleeping, starting a process or exiting.
pub fn flush() {
    if !flush_own() {
        drop(io::stdout().flush());
    }
}

/// Writes what a whole program has held back, and says whether this is one.
pub(crate) fn flush_own() -> bool {
    BUFFER.with(|slot| slot.borrow_mut().as_mut().map(Buffer::flush).is_some())
}

/// `say text`
pub fn say(text: &Str) {
    write_parts([text.as_str().as_bytes(), b"\n"]);
}

/// `print text`
pub fn print(text: &Str) {
    write(text.as_str().as_bytes());
}

/// `warn text`
pub fn warn(text: &Str) {
    write_error((text.clone() + "\n").as_str().as_bytes());
}
