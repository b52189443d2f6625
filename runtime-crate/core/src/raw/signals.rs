//! Writing out pending output when a signal, or a lack of memory, ends a whole program.

use std::ffi::c_int;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32};
use std::{mem, ptr};

use super::pending;

/// Rust aborts when an allocation fails.
const SIGNALS: [c_int; 4] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGABRT];

/// How long a reader that has stopped reading can hold up the end.
const PATIENCE_SECONDS: u32 = 2;

/// The signal that has come, or 0.
static ARRIVED: AtomicI32 = AtomicI32::new(0);
static IS_OUT_OF_MEMORY: AtomicBool = AtomicBool::new(false);

type Handler = extern "C" fn(c_int);

/// Gives `signal` a `new` handler, which runs once, if the one that it has is `old`.
fn replace(signal: c_int, old: libc::sighandler_t, new: libc::sighandler_t) {
    // SAFETY: all zeros is a valid action, and our handlers call only what a handler may.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        if libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == old {
            action.sa_sigaction = new;
            action.sa_flags = libc::SA_RESETHAND | libc::SA_NODEFER | libc::SA_RESTART;
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}

fn address(handler: Handler) -> libc::sighandler_t {
    handler as libc::sighandler_t
}

/// A signal that is ignored, as under `nohup`, stays so.
pub(crate) fn guard_output() {
    SIGNALS.iter().for_each(|&signal| replace(signal, libc::SIG_DFL, address(on_signal)));
}

/// Makes way for another handler of `signal`, which would otherwise call ours.
pub(crate) fn give_up_signal(signal: c_int) {
    replace(signal, address(on_signal), libc::SIG_DFL);
}

/// Says that an allocation has failed. Unless the program has asked whether it would, that ends it.
#[cfg(feature = "mimalloc")]
#[cold]
pub(super) fn note_no_memory() {
    IS_OUT_OF_MEMORY.store(true, SeqCst);
    pending::rescue();
}

extern "C" fn on_signal(signal: c_int) {
    ARRIVED.store(signal, SeqCst);
    replace(libc::SIGALRM, libc::SIG_DFL, address(end));
    // SAFETY: a handler may call this.
    unsafe { libc::alarm(PATIENCE_SECONDS) };
    end_if_asked();
}

/// If the buffer is locked, whoever unlocks it calls this again.
pub(super) fn end_if_asked() {
    if ARRIVED.load(SeqCst) != 0 && pending::rescue() {
        end(0);
    }
}

/// Ends the process as the signal would have.
extern "C" fn end(_: c_int) {
    const MESSAGE: &[u8] = b"error: the program has run out of memory\n";
    let signal = ARRIVED.load(SeqCst);
    // SAFETY: a handler may call these.
    unsafe {
        if signal == libc::SIGABRT && IS_OUT_OF_MEMORY.load(SeqCst) {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(1);
        }
        libc::raise(signal);
    }
}
