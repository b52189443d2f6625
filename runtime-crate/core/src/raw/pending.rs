//! Standard output that has not been written yet, kept where a signal handler or another thread
//! can write it.

use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize};

const CAPACITY: usize = 32 << 10;

/// Only the one [`Pending`] writes to `bytes`: beyond `len` at any time, and over the rest only
/// after it has emptied them under the lock. Anyone who has the lock may read up to `len`.
struct Buffer {
    bytes: UnsafeCell<[u8; CAPACITY]>,
    len: AtomicUsize,
    /// How many of them have been written out.
    sent: AtomicUsize,
    is_locked: AtomicBool,
}

// SAFETY: as its description says.
unsafe impl Sync for Buffer {}

static BUFFER: Buffer = Buffer {
    bytes: UnsafeCell::new([0; CAPACITY]),
    len: AtomicUsize::new(0),
    sent: AtomicUsize::new(0),
    is_locked: AtomicBool::new(false),
};

/// The right to add to the buffer, which one thread has.
pub(crate) struct Pending(PhantomData<*const ()>);

impl Pending {
    pub fn claim() -> Option<Pending> {
        static IS_CLAIMED: AtomicBool = AtomicBool::new(false);
        (!IS_CLAIMED.swap(true, SeqCst)).then_some(Pending(PhantomData))
    }

    pub fn is_empty(&self) -> bool {
        BUFFER.len.load(Relaxed) == 0
    }

    /// Adds both `parts` at once, if there is room for them.
    #[inline]
    pub fn push(&mut self, parts: [&[u8]; 2]) -> bool {
        let mut len = BUFFER.len.load(Relaxed);
        let has_room = parts[0].len() + parts[1].len() <= CAPACITY - len;
        if has_room {
            for part in parts {
                // SAFETY: this is inside the buffer, and beyond what anyone may read.
                unsafe { start().add(len).copy_from_nonoverlapping(part.as_ptr(), part.len()) };
                len += part.len();
            }
            BUFFER.len.store(len, Release);
        }
        has_room
    }

    /// Lends all that is unsent to `send`, and empties the buffer.
    pub fn drain<R>(&mut self, send: impl FnOnce(&[u8]) -> R) -> R {
        lock();
        // SAFETY: it is locked.
        let result = send(unsafe { unsent() });
        BUFFER.len.store(0, Release);
        BUFFER.sent.store(0, Relaxed);
        unlock();
        result
    }

    /// Lends all that is unsent to `send`, on any thread. Only a [`drain`](Self::drain) makes room.
    pub fn forward<R>(send: impl FnOnce(&[u8]) -> R) -> R {
        lock();
        // SAFETY: it is locked.
        let bytes = unsafe { unsent() };
        let result = send(bytes);
        BUFFER.sent.fetch_add(bytes.len(), Relaxed);
        unlock();
        result
    }
}

fn start() -> *mut u8 {
    BUFFER.bytes.get().cast()
}

fn try_lock() -> bool {
    !BUFFER.is_locked.swap(true, SeqCst)
}

fn lock() {
    while !try_lock() {
        std::thread::yield_now();
    }
}

fn unlock() {
    BUFFER.is_locked.store(false, SeqCst);
    #[cfg(unix)]
    super::signals::end_if_asked();
}

/// # Safety
/// The caller must have the lock for as long as it uses the result.
unsafe fn unsent<'a>() -> &'a [u8] {
    // SAFETY: nothing writes to this part while it is locked.
    let all = unsafe { std::slice::from_raw_parts(start(), BUFFER.len.load(Acquire)) };
    &all[BUFFER.sent.load(Relaxed)..]
}

/// Writes out what is unsent, unless someone has the lock, and says whether it did. It allocates
/// nothing, and so can be called from a signal handler or the allocator.
#[cfg(unix)]
pub(super) fn rescue() -> bool {
    if !try_lock() {
        return false;
    }
    // SAFETY: it is locked.
    while let bytes @ [_, ..] = unsafe { unsent() } {
        // SAFETY: these are bytes that can be read.
        let written =
            unsafe { libc::write(libc::STDOUT_FILENO, bytes.as_ptr().cast(), bytes.len()) };
        let Ok(written @ 1..) = usize::try_from(written) else { break };
        BUFFER.sent.fetch_add(written, Relaxed);
    }
    BUFFER.is_locked.store(false, SeqCst);
    true
}
