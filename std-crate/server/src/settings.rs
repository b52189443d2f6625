//! The server's command line.

use std::ffi::OsString;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use lexopt::prelude::*;

pub const HELP: &str = "\
Serves a web application over HTTP.

Options:
  --listen HOST:PORT             Where to listen [default: 127.0.0.1:3000]
  --workers N                    How many requests are handled at once [default: one per core]
  --queue-depth N                How many more may wait, for each worker [default: 1024]
  --max-body-bytes N             The largest request body [default: 1048576]
  --max-requests-per-worker N    Replace a worker after so many requests [default: 0, never]
  --request-timeout SECONDS      How long a handler may run, or 0 for ever [default: 60]
  --client-timeout SECONDS       How long a client may stall [default: 30]
  --access-log PATH              The file to log requests in, or - for standard error [default: -]
  --access-log-format text|json  [default: text]
  --check                        Load the application, then exit
  -h, --help                     Print this
";

/// A century, which every platform's clock can add.
const FOR_EVER: Duration = Duration::from_secs(100 * 365 * 86_400);

#[derive(Clone)]
pub struct Settings {
    pub listen: String,
    pub workers: usize,
    pub queue_depth: usize,
    pub max_body_bytes: usize,
    /// For each worker.
    pub max_requests: Option<NonZeroUsize>,
    pub request_timeout: Duration,
    pub client_timeout: Duration,
    /// Without one, it is standard error.
    pub access_log: Option<PathBuf>,
    pub logs_json: bool,
    pub only_checks: bool,
}

impl Settings {
    /// There are none if help was asked for.
    pub fn parse(words: Vec<OsString>) -> Result<Option<Self>, lexopt::Error> {
        let mut settings = Self {
            listen: "127.0.0.1:3000".into(),
            workers: std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
            queue_depth: 1024,
            max_body_bytes: 1 << 20,
            max_requests: None,
            request_timeout: Duration::from_secs(60),
            client_timeout: Duration::from_secs(30),
            access_log: None,
            logs_json: false,
            only_checks: false,
        };
        let mut parser = lexopt::Parser::from_args(words);
        while let Some(option) = parser.next()? {
            match option {
                Long("listen") => settings.listen = parser.value()?.string()?,
                Long("workers") => {
                    settings.workers = parser.value()?.parse::<NonZeroUsize>()?.get()
                }
                Long("queue-depth") => settings.queue_depth = parser.value()?.parse()?,
                Long("max-body-bytes") => settings.max_body_bytes = parser.value()?.parse()?,
                Long("max-requests-per-worker") => {
                    settings.max_requests = NonZeroUsize::new(parser.value()?.parse()?);
                }
                Long("request-timeout") => {
                    let limit = parser.value()?.parse_with(|text| {
                        let limit =
                            text.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
                        limit.ok_or("--request-timeout takes a number of seconds")
                    })?;
                    settings.request_timeout =
                        if limit.is_zero() { FOR_EVER } else { limit.min(FOR_EVER) };
                }
                Long("client-timeout") => {
                    let seconds = parser.value()?.parse::<NonZeroU32>()?;
                    settings.client_timeout = Duration::from_secs(seconds.get().into());
                }
                Long("access-log") => {
                    settings.access_log =
                        Some(parser.value()?).filter(|path| path != "-").map(PathBuf::from);
                }
                Long("access-log-format") => match &*parser.value()?.string()? {
                    format @ ("text" | "json") => settings.logs_json = format == "json",
                    _ => return Err("--access-log-format must be text or json".into()),
                },
                Long("check") => settings.only_checks = true,
                Long("reload") => {
                    return Err("a built server cannot reload: use `zz2rs serve --reload`".into());
                }
                Long("help") | Short('h') => return Ok(None),
                _ => return Err(option.unexpected()),
            }
        }
        if settings.only_checks {
            settings.workers = 1;
        }
        Ok(Some(settings))
    }
}
