//! The HTTP server that hosts a script's `__request__`.
//!
//! One thread does all the talking, on hyper. It queues whole requests for a pool of workers, each
//! of which has run the script's top level for itself, and shares nothing with the others.

#![forbid(unsafe_code)]

mod access_log;
mod admission;
mod body;
mod connection;
mod listener;
mod pool;
mod queue;
mod request;
mod response;
mod settings;
mod spool;
mod watch;
mod worker;

use std::ffi::OsString;
use std::io::Write;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use pool::Pool;
use settings::Settings;
use spool::Spool;
use zuzu_runtime::output;
use zuzu_runtime::prelude::*;

zuzu_sources::hand_over!("std-crate/server");

/// How long the work that is under way has to finish, once the server is told to stop.
const GRACE: Duration = Duration::from_secs(30);

static STDERR: LazyLock<Arc<Spool>> =
    LazyLock::new(|| Spool::start("standard error".into(), std::io::stderr()));

/// Serves until it is told to stop. `script` must end by calling `program::serve`.
pub fn run(script: fn() -> Result<()>, forget_variables: fn()) -> ExitCode {
    run_with(std::env::args_os().skip(1).collect(), move || {
        host::at_thread_end(forget_variables);
        script()
    })
}

/// The same, with these options in place of the process's.
pub fn run_with(
    options: Vec<OsString>,
    script: impl Fn() -> Result<()> + Send + Sync + 'static,
) -> ExitCode {
    let settings = match Settings::parse(options) {
        Ok(Some(settings)) => settings,
        Ok(None) => {
            let _ = std::io::stdout().write_all(settings::HELP.as_bytes());
            return ExitCode::SUCCESS;
        }
        Err(mistake) => {
            let _ = writeln!(std::io::stderr(), "error: {mistake}\nFor the options, try --help");
            return ExitCode::from(2);
        }
    };
    let served = Pool::start(&settings, script).and_then(|pool| {
        output::divert_errors(|text| STDERR.add(text.to_vec()));
        let served = if settings.only_checks { Ok(()) } else { listener::serve(&settings, &pool) };
        pool.stop();
        served
    });
    let served = served.inspect_err(|cause| report(cause));
    STDERR.finish();
    served.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn report(message: impl std::fmt::Display) {
    STDERR.add(format!("{message}\n").into_bytes());
}
