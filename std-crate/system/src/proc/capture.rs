//! A thread that collects one stream of a child.

use std::io::{self, Read, Write};
use std::process::ChildStdin;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};

pub struct Capture {
    thread: JoinHandle<()>,
    chunks: Receiver<Vec<u8>>,
}

impl Capture {
    /// Collects a stream and passes it on, until it ends or a reader goes away.
    pub fn start(
        mut pipe: impl Read + Send + 'static,
        mut onward: Option<ChildStdin>,
    ) -> io::Result<Self> {
        let (sender, chunks) = mpsc::channel();
        let thread = thread::Builder::new().spawn(move || {
            let mut buffer = [0; 16 << 10];
            while let Ok(length @ 1..) = pipe.read(&mut buffer) {
                let chunk = &buffer[..length];
                let pass_on = |onward: &mut ChildStdin| onward.write_all(chunk).is_ok();
                if sender.send(chunk.to_vec()).is_err() || !onward.as_mut().is_none_or(pass_on) {
                    break;
                }
            }
        })?;
        Ok(Self { thread, chunks })
    }

    pub fn is_finished(&self) -> bool {
        self.thread.is_finished()
    }

    /// All that has come so far.
    pub fn take(&self) -> Vec<u8> {
        Vec::from_iter(self.chunks.try_iter()).concat()
    }
}
