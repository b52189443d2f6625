//! Standard output and standard error.
//!
//! A whole program buffers its output: by line on a terminal, otherwise until something else
//! could observe the order. Inside a host program nothing is held back here, so that output keeps
//! its place among the host's own.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::mem::ManuallyDrop;

use crate::raw::Str;

const BUFFER_SIZE: usize = 32 << 10;

/// What a shell reports for a program that a closed pipe has ended.
const BROKEN_PIPE_STATUS: i32 = 141;

struct Buffer {
    pending: Vec<u8>,
    by_line: bool,
}

thread_local! {
    static BUFFER: ManuallyDrop<RefCell<Option<Buffer>>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

pub(crate) fn start_buffering() {
    let buffer =
        Buffer { pending: Vec::with_capacity(BUFFER_SIZE), by_line: io::stdout().is_terminal() };
    BUFFER.with(|slot| slot.replace(Some(buffer)));
}

impl Buffer {
    fn flush(&mut self) {
        let mut stdout = io::stdout().lock();
        if let Err(error) = stdout.write_all(&self.pending).and_then(|()| stdout.flush()) {
            if error.kind() == io::ErrorKind::BrokenPipe {
                std::process::exit(BROKEN_PIPE_STATUS);
            }
            let _ = writeln!(io::stderr(), "cannot write to standard output: {error}");
            std::process::exit(1);
        }
        self.pending.clear();
    }
}

fn write_parts(parts: [&[u8]; 2]) {
    BUFFER.with(|slot| match &mut *slot.borrow_mut() {
        Some(buffer) => {
            parts.iter().for_each(|part| buffer.pending.extend_from_slice(part));
            if buffer.by_line || buffer.pending.len() >= BUFFER_SIZE {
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

/// Writes to standard error, after all earlier output.
pub fn write_error(bytes: &[u8]) {
    flush();
    let _ = io::stderr().write_all(bytes);
}

/// Call before reading standard input, sleeping, starting a process or exiting.
pub fn flush() {
    BUFFER.with(|slot| match &mut *slot.borrow_mut() {
        Some(buffer) if buffer.pending.is_empty() => {}
        Some(buffer) => buffer.flush(),
        None => drop(io::stdout().flush()),
    });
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
