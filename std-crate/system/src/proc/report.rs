//! The Dicts in which scripts learn how a process ended.

use std::iter::once;
use std::process::ExitStatus;

use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;

use super::children::{Ending, Step};

/// A timeout is reported as the work of `SIGALRM`.
const ALARM: i32 = 14;
/// `SIGPIPE`, which ends a step when the next one has read all that it wants.
const BROKEN_PIPE: i32 = 13;

/// The result of `run`.
pub fn of_step(step: &Step) -> Dict {
    let report = of_endings(&step.ending, &step.ending);
    let words = once(&step.words.program).chain(&step.words.arguments);
    report.insert("command", words.map(String::as_str).collect::<Array>());
    report
}

/// The result of `pipeline`: the output of its last step, and the status of the last that failed.
pub fn of_pipeline(steps: &[Step]) -> Dict {
    let nothing = Ending::Exited { status: ExitStatus::default(), stdout: None, stderr: None };
    let mut endings = steps.iter().rev().map(|step| &step.ending);
    let last = endings.next().unwrap_or(&nothing);
    let failure = once(last).chain(endings.filter(|it| !was_cut_off(it))).find(|it| !is_ok(it));
    let report = of_endings(failure.unwrap_or(last), last);
    for stream in [text!("stdout"), text!("stderr")] {
        if report.get(&stream).is_some_and(|output| output.is_null()) {
            report.insert(stream, "");
        }
    }
    report.insert("steps", steps.iter().map(of_step).collect::<Array>());
    report
}

fn is_ok(ending: &Ending) -> bool {
    matches!(ending, Ending::Exited { status, .. } if status.success())
}

fn was_cut_off(ending: &Ending) -> bool {
    matches!(ending, Ending::Exited { status, .. } if fatal_signal(*status).0 == BROKEN_PIPE)
}

/// Output is a String if it is UTF-8, and otherwise a BinaryString.
fn output(bytes: &[u8]) -> Value {
    str::from_utf8(bytes).map_or_else(|_| Value::bytes(bytes), Value::from)
}

/// The status of one `ending`, with the output of the `last`.
fn of_endings(ending: &Ending, last: &Ending) -> Dict {
    let (exit_code, (signal, dumped_core), error) = match ending {
        Ending::Exited { status, .. } => (status.code().unwrap_or(1), fatal_signal(*status), None),
        Ending::TimedOut { limit, .. } => {
            (1, (ALARM, false), Some(format!("timeout after {}s", limit.as_secs_f64())))
        }
        Ending::Failed(cause) => (1, (0, false), Some(cause.clone())),
    };
    let [stdout, stderr] = match last {
        Ending::Exited { stdout, stderr, .. } => {
            [stdout, stderr].map(|it| it.as_deref().map(output))
        }
        Ending::TimedOut { stdout, stderr, .. } => [stdout, stderr].map(|it| Some(output(it))),
        Ending::Failed(_) => [Some("".into()), Some("".into())],
    };
    Dict::from_iter([
        ("ok", Value::from(is_ok(ending))),
        ("exit_code", f64::from(exit_code).into()),
        ("signal", f64::from(signal).into()),
        ("core_dump", f64::from(dumped_core).into()),
        ("timed_out", matches!(ending, Ending::TimedOut { .. }).into()),
        ("error", error.into()),
        ("stdout", stdout.into()),
        ("stderr", stderr.into()),
    ])
}

/// The signal that ended a process, or zero, and whether it left a core dump.
#[cfg(unix)]
fn fatal_signal(status: ExitStatus) -> (i32, bool) {
    use std::os::unix::process::ExitStatusExt;
    (status.signal().unwrap_or(0), status.core_dumped())
}

#[cfg(not(unix))]
fn fatal_signal(_: ExitStatus) -> (i32, bool) {
    (0, false)
}

/// What `status_text` gives for a success, and for nothing else.
pub const SUCCESS: &str = "exit 0";

pub fn status_text(report: Option<&Value>) -> Result<String> {
    let report = Options::new(report);
    let error = report.text("error")?.unwrap_or_default();
    Ok(match (error.as_str().trim(), report.number("signal")?.unwrap_or(0.0)) {
        ("", 0.0) => format!("exit {}", report.number("exit_code")?.unwrap_or(1.0)),
        ("", signal) => format!("signal {signal}"),
        (error, _) => format!("error: {error}"),
    })
}
