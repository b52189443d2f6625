//! The storage of a BinaryString.

use std::ops::{Deref, Range};

use crate::raw::{Handle, MIN_SHARED_LEN, Side, Value, Window};

pub enum Bytes {
    Short(Vec<u8>),
    Long(Window),
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Bytes::Short(bytes) => bytes,
            Bytes::Long(window) => window,
        }
    }
}

impl Bytes {
    fn new(bytes: Vec<u8>) -> Self {
        if bytes.capacity() < MIN_SHARED_LEN {
            Bytes::Short(bytes)
        } else {
            Bytes::Long(Window::new(bytes))
        }
    }

    /// The bytes at `range`.
    pub(crate) fn between(&self, range: Range<usize>) -> Self {
        let shared = match self {
            Bytes::Long(window) if range.len() >= MIN_SHARED_LEN => window.between(range.clone()),
            _ => None,
        };
        shared.map_or_else(|| Bytes::new(self[range].to_vec()), Bytes::Long)
    }

    /// `self _ other`
    pub(crate) fn joined(&self, other: &Bytes) -> Self {
        match (Side::for_joining(self.len(), other.len()), self, other) {
            (side @ Side::Back, Bytes::Long(window), more)
            | (side @ Side::Front, more, Bytes::Long(window)) => {
                Bytes::Long(window.extended(side, more))
            }
            _ => Bytes::new([&**self, other].concat()),
        }
    }

    fn unshared(&mut self) -> Option<&mut [u8]> {
        match self {
            Bytes::Short(bytes) => Some(bytes),
            Bytes::Long(window) => window.unshared(),
        }
    }

    pub(crate) fn into_value(self) -> Value {
        Handle::new(self).into_value()
    }
}

impl Value {
    /// A BinaryString.
    pub fn bytes(bytes: impl Into<Vec<u8>>) -> Value {
        Bytes::new(bytes.into()).into_value()
    }

    /// The bytes, if this is a BinaryString.
    pub fn as_bytes(&self) -> Option<&[u8]> {
        self.downcast::<Bytes>().map(Bytes::deref)
    }

    /// This BinaryString with `part` at `range`. If nothing shares it, it may be changed in place.
    pub(crate) fn with_bytes_spliced(self, range: Range<usize>, part: &Bytes) -> Value {
        let whole = match self.into_unshared::<Bytes>() {
            Ok(mut bytes) => {
                if let Some(all) = bytes.unshared().filter(|_| range.len() == part.len()) {
                    all[range].copy_from_slice(part);
                    return bytes.into_value();
                }
                bytes.into_value()
            }
            Err(shared) => shared,
        };
        let Some(bytes) = whole.downcast::<Bytes>() else { return whole };
        let [head, tail] = [0..range.start, range.end..bytes.len()].map(|it| bytes.between(it));
        drop(whole);
        head.joined(part).joined(&tail).into_value()
    }
}
