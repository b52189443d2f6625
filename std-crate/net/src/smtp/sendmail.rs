//! Delivery through a local program, with no shell.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;
use zuzu_std_core::environment;

use super::letter::Letter;
use super::{Failure, Receipt, failure};

/// The exit status `EX_TEMPFAIL`.
const TRY_LATER: i32 = 75;

pub struct Sendmail(Command);

pub fn installed() -> Option<&'static str> {
    let usual = ["/usr/sbin/sendmail", "/usr/lib/sendmail", "/sbin/sendmail", "/usr/bin/sendmail"];
    usual.into_iter().find(|path| Path::new(path).is_file())
}

impl Sendmail {
    pub fn new(settings: &Options) -> Result<Self> {
        let refusal = |complaint: &str| super::refusal("unsupported", complaint);
        if program::is_denied("proc") {
            return Err(refusal("the sendmail transport is denied by runtime policy"));
        }
        let path = settings.text("sendmail_path")?.or_else(|| installed().map(Str::from));
        let path = path
            .ok_or_else(|| refusal("sendmail transport is unavailable; configure sendmail_path"))?;
        let mut command = Command::new(path.as_str());
        let arguments =
            settings.get("sendmail_args").map_or(Some(Vec::new()), |list| list.members());
        for argument in arguments.ok_or_else(|| refusal("sendmail_args expects Array"))? {
            match argument.render()?.as_str() {
                "-t" | "-ti" | "-it" | "--read-recipients" => {
                    return Err(refusal("sendmail_args must not enable header-derived recipients"));
                }
                argument => command.arg(argument),
            };
        }
        environment::apply(&environment::changes(), &mut command);
        Ok(Self(command))
    }

    pub fn deliver(mut self, letter: &Letter) -> Result<Receipt, Failure> {
        if letter.to.iter().any(|address| address.starts_with('-')) {
            return Err(failure(
                "invalid_address",
                "sendmail would take a recipient that starts with - for an option",
            ));
        }
        self.0.args(["-i", "-f", &letter.from]).args(&letter.to);
        let child =
            self.0.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
        let mut child = child.map_err(|error| {
            failure("process", format_args!("sendmail failed to start: {error}"))
        })?;
        let input = child.stdin.take();
        let (written, ended) = std::thread::scope(|threads| {
            let writer =
                threads.spawn(|| input.map_or(Ok(()), |mut input| input.write_all(&letter.text)));
            let ended = child.wait_with_output();
            (writer.join().is_ok_and(|outcome| outcome.is_ok()), ended)
        });
        let is_temporary = ended.as_ref().is_ok_and(|ended| ended.status.code() == Some(TRY_LATER));
        let complaint = match ended {
            Ok(ended) if ended.status.success() && written => {
                let response = "sendmail exit 0".into();
                return Ok(Receipt { accepted: letter.to.clone(), rejected: Vec::new(), response });
            }
            Ok(ended) if ended.status.success() => "sendmail did not read the whole message".into(),
            Ok(ended) => {
                let status =
                    ended.status.code().map_or(ended.status.to_string(), |code| code.to_string());
                format!(
                    "sendmail exited with status {status}: {}",
                    String::from_utf8_lossy(&ended.stderr).trim()
                )
            }
            Err(error) => format!("sendmail failed: {error}"),
        };
        let mut failure = failure("process", complaint);
        failure.is_temporary = is_temporary;
        Err(failure)
    }
}
