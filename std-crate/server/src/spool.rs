//! Writing a log on a thread of its own, so that a reader who has stopped holds nothing up.

use std::collections::VecDeque;
use std::io::Write;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// What comes while so much is unwritten is dropped.
const MOST_BYTES: usize = 4 << 20;
/// How long the end of the server waits for a write.
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Backlog {
    texts: VecDeque<Vec<u8>>,
    /// Of those, and of the one that is being written.
    bytes: usize,
    dropped_lines: usize,
}

#[derive(Default)]
pub struct Spool {
    backlog: Mutex<Backlog>,
    changed: Condvar,
}

fn count_lines(text: &[u8]) -> usize {
    text.split_inclusive(|&byte| byte == b'\n').count()
}

impl Spool {
    /// `name` is what standard error calls the log, if lines of it are dropped.
    pub fn start(name: String, sink: impl Write + Send + 'static) -> Arc<Self> {
        let spool = Arc::<Self>::default();
        let writer = Arc::clone(&spool);
        std::thread::spawn(move || writer.keep_writing(&name, sink));
        spool
    }

    fn backlog(&self) -> MutexGuard<'_, Backlog> {
        self.backlog.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Never waits. The text is written in one piece, so that threads do not mix their lines.
    pub fn add(&self, text: Vec<u8>) {
        let mut backlog = self.backlog();
        if backlog.bytes >= MOST_BYTES {
            backlog.dropped_lines += count_lines(&text);
        } else {
            backlog.bytes += text.len();
            backlog.texts.push_back(text);
            self.changed.notify_all();
        }
    }

    /// Waits until all is written, unless the writing stalls.
    pub fn finish(&self) {
        let mut backlog = self.backlog();
        while backlog.bytes > 0 {
            match self.changed.wait_timeout(backlog, PATIENCE) {
                Ok((changed, waited)) if !waited.timed_out() => backlog = changed,
                _ => return,
            }
        }
    }

    fn keep_writing(&self, name: &str, mut sink: impl Write) {
        let mut is_failing = false;
        loop {
            let waited = self.changed.wait_while(self.backlog(), |it| it.texts.is_empty());
            let text = waited.unwrap_or_else(PoisonError::into_inner).texts.pop_front();
            let text = text.unwrap_or_default();
            let written = sink.write_all(&text);
            if let (Err(error), false) = (&written, is_failing) {
                super::report(format_args!("cannot write to {name}: {error}"));
            }
            is_failing = written.is_err();
            // The loss is told once there is room to tell it.
            let dropped = match &mut *self.backlog() {
                backlog if backlog.texts.is_empty() => std::mem::take(&mut backlog.dropped_lines),
                _ => 0,
            };
            self.backlog().bytes -= text.len();
            if dropped > 0 {
                super::report(format_args!(
                    "dropped {dropped} lines, as {name} was not taking them"
                ));
            }
            self.changed.notify_all();
        }
    }
}
