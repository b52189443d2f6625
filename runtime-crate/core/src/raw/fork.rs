//! Copying the process.

use std::time::Duration;
use std::{fs, io, thread};

/// A thread that has been joined may be listed for a moment longer.
const LOOKS: usize = 200;

/// Makes a copy of this process, which must have no other thread. Gives the copy's id, or `None`
/// in the copy.
pub fn fork() -> io::Result<Option<i32>> {
    for _ in 0..LOOKS {
        if fs::read_dir("/proc/self/task")?.count() == 1 {
            // SAFETY: there is no other thread to hold a lock, and only this one could start one.
            return match unsafe { libc::fork() } {
                -1 => Err(io::Error::last_os_error()),
                id => Ok((id != 0).then_some(id)),
            };
        }
        thread::sleep(Duration::from_millis(5));
    }
    Err(io::Error::other("a process with threads cannot be copied"))
}
