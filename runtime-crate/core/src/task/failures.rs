//! The exceptions of tasks that nothing has awaited. Each is reported once nothing can await it.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::mem::{ManuallyDrop, take};

use crate::thrown::Thrown;
use crate::{builtin, host, output, program};

/// How each report begins.
pub const UNAWAITED: &str = "uncaught exception in a task that nothing awaited";

struct Failure {
    thrown: Thrown,
    /// Whether its report makes the program fail.
    is_loss: bool,
}

#[derive(Default)]
struct Failures {
    count: u64,
    /// Those whose task is still held, oldest first.
    held: BTreeMap<u64, Failure>,
    /// A task can be dropped where no `to_String` may run, so its report waits here.
    abandoned: Vec<Failure>,
}

thread_local! {
    static FAILURES: ManuallyDrop<RefCell<Failures>> = const {
        let failures = Failures { count: 0, held: BTreeMap::new(), abandoned: Vec::new() };
        ManuallyDrop::new(RefCell::new(failures))
    };
}

fn with<R>(change: impl FnOnce(&mut Failures) -> R) -> R {
    FAILURES.with(|failures| change(&mut failures.borrow_mut()))
}

/// What a failed task holds until it is awaited.
pub struct Unheard(u64);

impl Unheard {
    /// To be stopped or cancelled is no failure.
    pub fn of(thrown: &Thrown, is_loss: bool) -> Option<Self> {
        let is_cancelled = builtin::CANCELLED_EXCEPTION.class().includes(thrown.thrown_value());
        (!is_cancelled && thrown.exit_status().is_none()).then(|| {
            with(|failures| {
                failures.count += 1;
                failures.held.insert(failures.count, Failure { thrown: thrown.clone(), is_loss });
                Self(failures.count)
            })
        })
    }

    pub fn hear(self) {
        drop(with(|failures| failures.held.remove(&self.0)));
    }
}

impl Drop for Unheard {
    fn drop(&mut self) {
        with(|failures| failures.abandoned.extend(failures.held.remove(&self.0)));
    }
}

pub fn is_any_held() -> bool {
    with(|failures| !failures.held.is_empty())
}

pub fn report_abandoned() {
    with(|failures| take(&mut failures.abandoned)).into_iter().for_each(report);
}

/// For when the script is over.
pub fn report_all() {
    report_abandoned();
    with(|failures| take(&mut failures.held)).into_values().for_each(report);
}

#[cold]
fn report(Failure { thrown, is_loss }: Failure) {
    if is_loss {
        program::note_loss();
    }
    let text = match host::is_ending() {
        true => thrown.describe_plainly().to_string(),
        false => thrown.to_string(),
    };
    output::write_error(format!("{UNAWAITED}: {text}\n").as_bytes());
}
