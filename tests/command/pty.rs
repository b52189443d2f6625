//! The command on a pseudo-terminal.

use std::process::Command;
use std::sync::Arc;

use rexpect::session::{self, PtySession};
use signal_hook::consts::SIGINT;
use signal_hook::flag::register_conditional_default;

/// Only a hang takes this long.
const TIME_LIMIT_MS: u64 = 120_000;

pub struct Terminal(pub PtySession);

impl Terminal {
    pub fn running(mut command: Command) -> Self {
        // A background job ignores SIGINT. Its children would too, but they inherit no handler.
        register_conditional_default(SIGINT, Arc::new(true.into())).unwrap();
        command.env("TERM", "xterm").env("NO_COLOR", "1");
        Self(session::spawn_command(command, Some(TIME_LIMIT_MS)).unwrap())
    }

    pub fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Waits for `text`, and gives all that came before it.
    #[track_caller]
    pub fn shows(&mut self, text: &str) -> String {
        self.0.exp_string(&text.replace('\n', "\r\n")).unwrap()
    }

    /// Waits until nothing has the terminal open, and gives what is left.
    #[track_caller]
    pub fn closes(&mut self) -> String {
        self.0.exp_eof().unwrap().replace("\r\n", "\n")
    }
}
