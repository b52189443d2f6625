//! The HTTP server that hosts a script's `__request__`.
//!
//! One thread does all the talking, on hyper. It queues whole requests for a pool of workers, each
//! of which has run the script's top level for itself, and shares nothing with the others.

mod access_log;
mod body;
mod exchange;
mod listener;
mod patience;
mod pool;
mod settings;

use std::ffi::OsString;
use std::io::Write;

use zuzu_runtime::prelude::*;

use pool::Pool;
use settings::Settings;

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
            report(format_args!("error: {mistake}\nFor the options, try --help"));
            return ExitCode::from(2);
        }
    };
    let served = Pool::start(&settings, script).and_then(|pool| {
        let served =
            if settings.only_checks { Ok(()) } else { listener::serve(&settings, pool.queue()) };
        pool.stop();
        served
    });
    served.inspect_err(|cause| report(cause)).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

/// One write, so that threads do not mix their lines. A server outlives a closed standard error.
fn report(message: impl std::fmt::Display) {
    let _ = std::io::stderr().write_all(format!("{message}\n").as_bytes());
}
