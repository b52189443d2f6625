//! Standard output and standard error.
//!
//! A whole program buffers its output: by line on a terminal, otherwise until something else
//! could observe the order, or a moment has passed. Inside a host program nothing is held back
//! here, so that output keeps its place among the host's own.

use std::cell::RefCell;
use std::io::{self, IsTerminal, StdoutLock, Write};
use std::mem::ManuallyDrop;
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::raw::{Fiber, Pending, Str, Value};
use crate::{program, task};

/// What a shell reports for a program that a closed pipe has ended.
const BROKEN_PIPE_STATUS: i32 = 141;

/// The longest that output is held back.
const MOMENT: Duration = Duration::from_millis(50);

const FORWARDER_STACK_SIZE: usize = 64 << 10;

/// Whether the streams are a script's, on every thread, and not a host's.
static IS_WHOLE_PROGRAM: AtomicBool = AtomicBool::new(false);

/// Why the forwarder has stopped. The script meets it at its own next flush, since ending the
/// program from there could cut some other work short.
static FORWARDING_ERROR: OnceLock<io::Error> = OnceLock::new();

/// What takes the place of standard error, on every thread.
static ERROR_SINK: OnceLock<fn(&[u8])> = OnceLock::new();

struct Buffer {
    pending: Pending,
    pace: Pace,
}

/// When output is written. Holding it back takes a thread, which a single write is not worth.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    NothingYet,
    WrittenOnce,
    Held,
    AtOnce,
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
        IS_WHOLE_PROGRAM.store(true, Relaxed);
        let pace = if io::stdout().is_terminal() { Pace::AtOnce } else { Pace::NothingYet };
        BUFFER.with(|slot| slot.replace(Some(Buffer { pending, pace })));
        #[cfg(unix)]
        crate::raw::guard_output();
    }
}

/// Call before handling `signal` in some other way. Output is no longer held back, as that handler
/// may end the program without writing it.
pub fn leave_signal(signal: i32) {
    flush();
    BUFFER.with(|slot| slot.borrow_mut().iter_mut().for_each(|buffer| buffer.pace = Pace::AtOnce));
    #[cfg(unix)]
    crate::raw::give_up_signal(signal);
    #[cfg(not(unix))]
    let _ = signal;
}

fn write_all(stdout: &mut StdoutLock, parts: &[&[u8]]) -> io::Result<()> {
    parts.iter().try_for_each(|part| stdout.write_all(part))
}

fn send(stdout: &mut StdoutLock, parts: &[&[u8]]) -> io::Result<()> {
    write_all(stdout, parts).and_then(|()| stdout.flush())
}

/// Ends a whole program whose output has failed.
fn insist(written: io::Result<()>) {
    written.err().iter().for_each(give_up);
}

#[cold]
fn give_up(error: &io::Error) {
    if !IS_WHOLE_PROGRAM.load(Relaxed) {
        return;
    }
    let is_closed = error.kind() == io::ErrorKind::BrokenPipe;
    if !is_closed {
        let _ = writeln!(io::stderr(), "cannot write to standard output: {error}");
    }
    // This may be a worker, or only standard error may be closed.
    forward();
    task::await_pledges();
    let exit = move || std::process::exit(if is_closed { BROKEN_PIPE_STATUS } else { 1 });
    // Exiting drops the caller's thread-locals, and one of a worker's is the stack that it is on.
    if !program::owns_process() {
        let _ = thread::Builder::new().spawn(exit).map(JoinHandle::join);
    }
    exit()
}

impl Buffer {
    #[inline]
    fn write(&mut self, parts: [&[u8]; 2]) {
        if self.pace != Pace::Held || !self.pending.push(parts) {
            self.write_slowly(parts);
        }
    }

    #[cold]
    fn write_slowly(&mut self, parts: [&[u8]; 2]) {
        self.pace = match self.pace {
            Pace::NothingYet => Pace::WrittenOnce,
            Pace::WrittenOnce => start_forwarder().map_or(Pace::AtOnce, |()| Pace::Held),
            settled => settled,
        };
        self.flush();
        if !self.pending.push(parts) {
            self.drain(parts);
        } else if self.pace != Pace::Held {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if !self.pending.is_empty() {
            self.drain([b"", b""]);
        }
    }

    /// Writes what is pending, and then more. The stream is locked first, as waiting for it costs
    /// no work.
    fn drain(&mut self, [more, rest]: [&[u8]; 2]) {
        let mut stdout = io::stdout().lock();
        let written = self.pending.drain(|bytes| send(&mut stdout, &[bytes, more, rest]));
        drop(stdout);
        FORWARDING_ERROR.get().into_iter().for_each(give_up);
        insist(written);
    }
}

/// Starts the thread that writes pending output while the script is busy.
fn start_forwarder() -> io::Result<()> {
    let work = || {
        while FORWARDING_ERROR.get().is_none() {
            thread::sleep(MOMENT);
            forward();
        }
    };
    thread::Builder::new().stack_size(FORWARDER_STACK_SIZE).spawn(work).map(drop)
}

fn forward() {
    let mut stdout = io::stdout().lock();
    if let Err(error) = Pending::forward(|bytes| send(&mut stdout, &[bytes])) {
        FORWARDING_ERROR.get_or_init(|| error);
    }
}

fn write_parts(parts: [&[u8]; 2]) {
    if is_captured(|captured| captured.stdout.extend(parts.concat())) {
        return;
    }
    BUFFER.with(|slot| match &mut *slot.borrow_mut() {
        Some(buffer) => buffer.write(parts),
        None => {
            let written = write_all(&mut io::stdout().lock(), &parts);
            insist(written);
        }
    });
}

/// Writes to standard output.
pub fn write(bytes: &[u8]) {
    write_parts([bytes, b""]);
}

/// Gives `sink` all that scripts write to standard error from now on.
pub fn divert_errors(sink: fn(&[u8])) {
    ERROR_SINK.get_or_init(|| sink);
}

/// Writes to standard error, after all earlier output. A whole program ends if that is closed.
pub fn write_error(bytes: &[u8]) {
    if is_captured(|captured| captured.stderr.extend(bytes)) {
        return;
    }
    if let Some(sink) = ERROR_SINK.get() {
        return sink(bytes);
    }
    flush();
    let written = io::stderr().write_all(bytes);
    if written.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        insist(written);
    }
}

/// Call before reading standard input, sleeping, starting a process or exiting.
pub fn flush() {
    if !flush_own() {
        insist(io::stdout().flush());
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

/// `say output`, for a String or a BinaryString.
pub fn say_value(output: &Value) {
    write_parts([bytes_of(output), b"\n"]);
}

/// `print output`, likewise.
pub fn print_value(output: &Value) {
    write(bytes_of(output));
}

fn bytes_of(output: &Value) -> &[u8] {
    output.as_str().map(str::as_bytes).or_else(|| output.as_bytes()).unwrap_or_default()
}

/// `warn text`
pub fn warn(text: &Str) {
    write_error((text.clone() + "\n").as_str().as_bytes());
}
