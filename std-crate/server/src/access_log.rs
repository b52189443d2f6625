//! A line for each request, in the formats of zuzu-rust-server.

use std::cell::RefCell;
use std::fs::File;
use std::io::Write;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use hyper::{Method, Uri};
use tokio::sync::Notify;

use super::STDERR;
use super::response::Reply;
use super::settings::Settings;
use super::spool::Spool;

/// Lines are gathered for this long, so that a busy server writes many at once.
const DELAY: Duration = Duration::from_millis(50);

pub struct AccessLog {
    spool: Arc<Spool>,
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
        let spool = match &settings.access_log {
            Some(path) => {
                let (name, file) =
                    (path.display(), File::options().create(true).append(true).open(path));
                let file = file.map_err(|error| format!("cannot open {name}: {error}"))?;
                Spool::start(name.to_string(), file)
            }
            None => Arc::clone(&STDERR),
        };
        Ok(Self {
            spool,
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
        let status = reply.status().as_u16();
        let bytes = if method == Method::HEAD { 0 } else { reply.body().length() };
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
            self.spool.add(self.unwritten.take());
        }
    }

    pub fn finish(&self) {
        self.spool.add(self.unwritten.take());
        self.spool.finish();
    }
}
