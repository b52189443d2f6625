//! Methods of scalars.

use crate::library::{self, Count};
use crate::raw::{BytesRef, Scalar, Str};

#[library::methods(OWN)]
impl Scalar {
    /// The scalar itself.
    #[name("value", "primitive_value")]
    pub fn value(&self) -> &Self {
        self
    }

    /// What `typeof` gives.
    #[name("type")]
    pub fn type_of(&self) -> Str {
        self.type_name()
    }

    /// Its text, unless it is null.
    pub fn string_value(&self) -> Option<Str> {
        (!self.is_null()).then(|| self.render_plain())
    }

    /// Its Number, if it is like one and is not null.
    pub fn number_value(&self) -> Option<f64> {
        self.to_num().ok().filter(|_| !self.is_null())
    }
}

#[library::methods(OF_NULL)]
impl Scalar {
    /// Zero.
    #[name("length", "count")]
    pub fn length(&self) -> Count {
        0
    }
}

#[library::methods(OWN)]
impl Str {
    /// How many characters it has.
    #[name("length", "count")]
    #[inline]
    pub fn length(&self) -> Count {
        self.char_count() as Count
    }
}

#[library::methods(OWN)]
impl BytesRef {
    /// How many bytes it has.
    #[name("length", "count")]
    pub fn length(&self) -> Count {
        self.as_bytes().map_or(0, <[u8]>::len) as Count
    }
}
