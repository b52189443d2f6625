//! The storage of a BinaryString.

use std::ops::Deref;

use crate::cycles::Weight;
use crate::raw::{Handle, Value};

pub struct Bytes {
    data: Vec<u8>,
    _weight: Weight,
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.data
    }
}

impl Value {
    /// A BinaryString.
    pub fn bytes(bytes: impl Into<Vec<u8>>) -> Value {
        let data = bytes.into();
        Handle::new(Bytes { _weight: Weight::of(data.capacity()), data }).into_value()
    }

    /// The bytes, if this is a BinaryString.
    pub fn as_bytes(&self) -> Option<&[u8]> {
        self.downcast::<Bytes>().map(Bytes::deref)
    }

    /// This BinaryString with `more` after it. If nothing shares it, its bytes are not copied.
    pub(crate) fn with_bytes_appended(self, more: &[u8]) -> Value {
        let mut data = match self.into_unshared::<Bytes>() {
            Ok(bytes) => bytes.data,
            Err(shared) => {
                return Value::bytes([shared.as_bytes().unwrap_or_default(), more].concat());
            }
        };
        data.extend_from_slice(more);
        Value::bytes(data)
    }
}
