//! Sending and handling signals.
//!
//! Compiled code cannot be interrupted to run a callback. A signal from outside only raises a flag,
//! and its callbacks run when the script next sleeps, awaits or runs a process.

use std::cell::RefCell;
use std::collections::btree_map::{BTreeMap, Entry};
use std::ffi::c_int;
use std::io;
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use signal_hook::consts::{FORBIDDEN, TERM_SIGNALS};
use signal_hook::{flag, low_level};
use zuzu_runtime::{interrupt, output};
use zuzu_std_core::prelude::*;

use super::Proc;

/// How long a signal may wait for a script that is sleeping or awaiting.
const LATENCY: Duration = Duration::from_millis(10);

const HIGHEST_SIGNAL: c_int = 64;

#[derive(Clone, Default)]
struct Handler {
    is_pending: Arc<AtomicBool>,
    callbacks: Vec<Value>,
}

impl Handler {
    fn run(&self) -> Result<()> {
        self.callbacks.iter().try_for_each(|callback| callback.invoke(&[]).map(drop))
    }
}

thread_local! {
    /// Never dropped: a callback may own objects, whose `__demolish__` cannot run that late.
    static HANDLERS: ManuallyDrop<RefCell<BTreeMap<c_int, Handler>>> = Default::default();
}

/// The signal that `TERM`, `SIGTERM`, `term` or `15` stands for.
fn signal_number(name: &Value) -> Result<c_int> {
    let name = name.render()?.to_upper();
    let name = name.as_str().trim();
    let full_name = format!("SIG{}", name.strip_prefix("SIG").unwrap_or(name));
    (0..=HIGHEST_SIGNAL)
        .find(|&number| {
            name.parse() == Ok(number) || low_level::signal_name(number) == Some(&full_name)
        })
        .ok_or_else(|| Thrown::new(format!("unknown signal '{name}'")))
}

#[library::methods(SIGNALS)]
impl Proc {
    /// Sends a signal, such as `TERM` or 15, to a process or else to this one. It gives 1 if it was
    /// sent, and otherwise 0.
    pub fn kill(signal: &Data, pid: Option<f64>) -> Result<f64> {
        let signal = signal_number(signal)?;
        let pid = pid.unwrap_or_else(Self::pid);
        let handler = HANDLERS.with(|handlers| handlers.borrow().get(&signal).cloned());
        if let Some(handler) = handler.filter(|_| pid == Self::pid()) {
            return handler.run().map(|()| 1.0);
        }
        output::flush();
        // To the system, zero and negative numbers are whole groups of processes.
        Ok(f64::from(pid >= 1.0 && send(signal, pid as i32)))
    }

    /// Adds a callback for a signal. Once that arrives, the callback runs when the script next
    /// sleeps, awaits or runs a process.
    pub fn onsignal(signal: &Data, callback: &Value) -> Result<f64> {
        let number = signal_number(signal)?;
        let added = HANDLERS.with(|handlers| {
            let mut handlers = handlers.borrow_mut();
            let handler = match handlers.entry(number) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(listen(number)?),
            };
            handler.callbacks.push(callback.clone());
            Ok(1.0)
        });
        added.map_err(|error: io::Error| {
            Thrown::new(format!("cannot handle signal {signal:?}: {error}"))
        })
    }
}

fn listen(signal: c_int) -> io::Result<Handler> {
    if FORBIDDEN.contains(&signal) {
        return Err(io::Error::other("it cannot be caught"));
    }
    output::leave_signal(signal);
    task::watch(deliver, LATENCY);
    let handler = Handler::default();
    if TERM_SIGNALS.contains(&signal) {
        // A script that is too busy to handle the first Ctrl-C can be stopped by a second.
        flag::register_conditional_default(signal, Arc::clone(&handler.is_pending))?;
    }
    flag::register(signal, Arc::clone(&handler.is_pending))?;
    Ok(handler)
}

/// Runs the callbacks of the signals that have arrived.
pub fn deliver() -> Result<()> {
    let pending: Vec<Handler> = HANDLERS.with(|handlers| {
        let handlers = handlers.borrow();
        handlers
            .values()
            .filter(|handler| handler.is_pending.swap(false, SeqCst))
            .cloned()
            .collect()
    });
    pending.iter().try_for_each(Handler::run)
}

/// Sleeps for the whole time, and handles signals meanwhile.
pub fn sleep(time: Duration) -> Result<()> {
    let is_listening = HANDLERS.with(|handlers| !handlers.borrow().is_empty());
    let started = Instant::now();
    loop {
        deliver()?;
        output::flush();
        match time.saturating_sub(started.elapsed()) {
            Duration::ZERO => return Ok(()),
            left => interrupt::sleep(if is_listening { left.min(LATENCY) } else { left })?,
        }
    }
}

#[cfg(unix)]
fn send(signal: c_int, pid: i32) -> bool {
    use rustix::process::{Pid, Signal, kill_process, test_kill_process};
    Pid::from_raw(pid).is_some_and(|pid| match Signal::from_named_raw(signal) {
        Some(signal) => kill_process(pid, signal).is_ok(),
        None => signal == 0 && test_kill_process(pid).is_ok(),
    })
}

#[cfg(not(unix))]
fn send(_: c_int, _: i32) -> bool {
    false
}
