//! The Dicts in which scripts learn how a process ended.

use std::process::ExitStatus;

use zuzu_runtime::prelude::*;

use super::children::{Ending, Step};
use crate::system::arguments::Options;

/// A timeout is reported as the work of `SIGALRM`.
const ALARM: i32 = 14;

/// The result of `run`.
pub fn of_step(step: &Step) -> Dict {
    let report = of_ending(&step.ending);
    let words = std::iter::once(&step.words.program).chain(&step.words.arguments);
    report.insert("command", words.map(String::as_str).collect::<Array>());
    report
}

/// The result of `pipeline`: that of its last step, but only `ok` if every step is.
pub fn of_pipeline(steps: &[Step]) -> Dict {
    let nothing = || Ending::Exited {
        status: ExitStatus::default(),
        stdout: Some(Vec::new()),
        stderr: Some(Vec::new()),
    };
    let report = steps.last().map_or_else(|| of_ending(&nothing()), |last| of_ending(&last.ending));
    for stream in [text!("stdout"), text!("stderr")] {
        if report.get(&stream).is_some_and(|output| output.is_null()) {
            report.insert(stream, "");
        }
    }
    report.insert("ok", steps.iter().all(|step| is_ok(&step.ending)));
    report.insert("steps", steps.iter().map(of_step).collect::<Array>());
    report
}

fn is_ok(ending: &Ending) -> bool {
    matches!(ending, Ending::Exited { status, .. } if status.success())
}

fn of_ending(ending: &Ending) -> Dict {
    let (exit_code, (signal, dumped_core), error) = match ending {
        Ending::Exited { status, .. } => (status.code().unwrap_or(1), fatal_signal(*status), None),
        Ending::TimedOut { limit, .. } => {
            (1, (ALARM, false), Some(format!("timeout after {}s", limit.as_secs_f64())))
        }
        Ending::Failed(cause) => (1, (0, false), Some(cause.clone())),
    };
    let text = |bytes: &[u8]| Str::new(&String::from_utf8_lossy(bytes));
    let [stdout, stderr] = match ending {
        Ending::Exited { stdout, stderr, .. } => [stdout, stderr].map(|it| it.as_deref().map(text)),
        Ending::TimedOut { stdout, stderr, .. } => [stdout, stderr].map(|it| Some(text(it))),
        Ending::Failed(_) => [Some(Str::EMPTY), Some(Str::EMPTY)],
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
