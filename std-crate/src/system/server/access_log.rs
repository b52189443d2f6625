//! A line for each request, in the formats of zuzu-rust-server.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Write};
use std::net::SocketAddr;
use std::time::{Duration, SystemTime};

use hyper::{Method, Uri};
use tokio::sync::Notify;

use super::exchange::Reply;
use super::settings::Settings;

/// Lines are gathered for this long, so that a busy server writes many at once.
const DELAY: Duration = Duration::from_millis(50);

pub struct AccessLog {
    file: Option<File>,
    is_json: bool,
    unwritten: RefCell<Vec<u8>>,
    added: Notify,
}

pub struct Visit {
    pub client: SocketAddr,
    pub method: Method,
    pub uri: Uri,
    pub start: SystemTime,
}

impl AccessLog {
    pub fn open(settings: &Settings) -> Result<Self, String> {
        let open = |path: &std::path::PathBuf| {
            let opened = File::options().create(true).append(true).open(path);
            opened.map_err(|error| format!("cannot open {}: {error}", path.display()))
        };
        let file = settings.access_log.as_ref().map(open).transpose()?;
        Ok(Self {
            file,
            is_json: settings.logs_json,
            unwritten: RefCell::default(),
            added: Notify::new(),
        })
    }

    pub fn add(
        &self,
        Visit { client, method, uri, start }: &Visit,
        reply: &Reply,
        worker: Option<usize>,
    ) {
        let time = start.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        let (seconds, thousandths) = (time.as_secs(), time.subsec_millis());
        let elapsed = start.elapsed().unwrap_or_default().as_millis();
        let (status, bytes) = (reply.status().as_u16(), reply.body().length());
        // A path has no control characters, so this is all that it needs in either format.
        let path = uri.path().replace('\\', r"\\").replace('"', "\\\"");
        let none = if self.is_json { "null" } else { "-" };
        let worker: &dyn std::fmt::Display = worker.as_ref().map_or(&none, |number| number);
        let out = &mut *self.unwritten.borrow_mut();
        if out.is_empty() {
            self.added.notify_one();
        }
        let _ = match self.is_json {
            false => writeln!(
                out,
                "{seconds}.{thousandths:03} {client} \"{method} {path}\" {status} {bytes} {elapsed}ms worker={worker}"
            ),
            true => writeln!(
                out,
                "{{\"timestamp\":{seconds}.{thousandths:03},\"remote_addr\":\"{client}\",\"method\":\"{method}\",\
                 \"path\":\"{path}\",\"status\":{status},\"response_bytes\":{bytes},\"elapsed_ms\":{elapsed},\
                 \"worker_id\":{worker}}}"
            ),
        };
    }

    pub async fn keep_writing(&self) {
        loop {
            self.added.notified().await;
            tokio::time::sleep(DELAY).await;
            self.write();
        }
    }

    /// A log that cannot be written does not stop the server.
    pub fn write(&self) {
        let lines = self.unwritten.take();
        let _ = match self.file.as_ref() {
            Some(mut file) => file.write_all(&lines),
            None => io::stderr().write_all(&lines),
        };
    }
}
