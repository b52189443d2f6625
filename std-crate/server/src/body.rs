//! The body of a response. A file is sent as it is read, and so may be larger than memory.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use bytes::Bytes;
use hyper::body::{Frame, SizeHint};
use tokio::io::{AsyncRead, ReadBuf};

const CHUNK_BYTES: u64 = 64 << 10;

pub enum Body {
    Whole(Bytes),
    File { file: tokio::fs::File, left: u64 },
}

impl From<Vec<u8>> for Body {
    fn from(bytes: Vec<u8>) -> Self {
        Body::Whole(bytes.into())
    }
}

impl Body {
    pub fn of_file(file: std::fs::File) -> io::Result<Self> {
        Ok(Body::File { left: file.metadata()?.len(), file: file.into() })
    }

    /// The bytes that are still to be sent.
    pub fn length(&self) -> u64 {
        match self {
            Body::Whole(bytes) => bytes.len() as u64,
            Body::File { left, .. } => *left,
        }
    }
}

impl hyper::body::Body for Body {
    type Data = Bytes;
    type Error = io::Error;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context,
    ) -> Poll<Option<io::Result<Frame<Bytes>>>> {
        let chunk = match self.get_mut() {
            body if body.length() == 0 => return Poll::Ready(None),
            Body::Whole(bytes) => std::mem::take(bytes),
            Body::File { file, left } => {
                let mut chunk = vec![0; CHUNK_BYTES.min(*left) as usize];
                let mut buffer = ReadBuf::new(&mut chunk);
                ready!(Pin::new(file).poll_read(context, &mut buffer))?;
                let count = buffer.filled().len();
                if count == 0 {
                    return Poll::Ready(Some(Err(io::ErrorKind::UnexpectedEof.into())));
                }
                *left -= count as u64;
                Bytes::from(chunk).slice(..count)
            }
        };
        Poll::Ready(Some(Ok(Frame::data(chunk))))
    }

    fn is_end_stream(&self) -> bool {
        self.length() == 0
    }

    fn size_hint(&self) -> SizeHint {
        SizeHint::with_exact(self.length())
    }
}
