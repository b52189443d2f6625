//! The Rust types of values.

use std::collections::HashSet;
use std::sync::{LazyLock, Mutex, PoisonError};

use crate::bundled::LibraryClass;
use crate::ids::{ClassId, RecordId};

/// How a value is represented in Rust.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repr {
    /// There is no value, as the operation always throws.
    Never,
    /// `()`, for a value that is null or that nothing uses.
    Null,
    Bool,
    Num,
    /// A Number that is whole, within ±2⁵³ and not −0, as an `i64`.
    Whole,
    /// An integer of a sibling language, as an `i64`.
    Int,
    Str,
    /// With a type that holds every item that it will ever have.
    Array(&'static Repr),
    /// The same, for its values.
    Dict(&'static Repr),
    /// An instance of a class or of a subclass, as the class's struct.
    Object(ClassId),
    /// A Dict that is sure to have some keys, as its struct.
    Record(RecordId),
    /// The handle that the library has for a class, or for another built-in type.
    Library(LibraryClass),
    /// One of those, or null.
    Nullable(&'static Repr),
    /// A `Value`.
    Any,
}

impl Repr {
    /// An Array of anything.
    pub const ARRAY: Repr = Repr::Array(&Repr::Any);
    pub const DICT: Repr = Repr::Dict(&Repr::Any);

    /// The type that a class of the library declares its methods on.
    pub fn of_class(class: LibraryClass) -> Repr {
        match class.rust_name {
            "ArrayRef" => Repr::ARRAY,
            "DictRef" => Repr::DICT,
            "Str" => Repr::Str,
            _ => Repr::Library(class),
        }
    }

    /// The narrowest type that holds null too.
    pub fn or_null(self) -> Repr {
        match self.as_item() {
            same @ (Repr::Nullable(_) | Repr::Any) => same,
            present => Repr::Nullable(present.interned()),
        }
    }

    /// What it is when it is not null.
    pub fn present(self) -> Repr {
        if let Repr::Nullable(present) = self { *present } else { self }
    }

    /// The narrowest type that a collection can hold it as.
    pub fn as_item(self) -> Repr {
        match self {
            Repr::Whole => Repr::Num,
            Repr::Never | Repr::Null | Repr::Int => Repr::Any,
            _ => self,
        }
    }

    /// What its items are, as far as it says.
    pub fn item(self) -> Repr {
        if let Repr::Array(item) | Repr::Dict(item) = self.present() { *item } else { Repr::Any }
    }

    /// The same type with other items, if it says what they are.
    pub fn with_item(self, item: Repr) -> Repr {
        match self {
            Repr::Array(_) => Repr::Array(item.as_item().interned()),
            Repr::Dict(_) => Repr::Dict(item.as_item().interned()),
            _ => self,
        }
    }

    /// The same type, with no word of its items.
    pub fn untyped(self) -> Repr {
        self.with_item(Repr::Any)
    }

    /// Whether Rust copies it, rather than borrowing or cloning it.
    pub fn is_copy(self) -> bool {
        matches!(self.present(), Repr::Bool | Repr::Num | Repr::Whole | Repr::Int)
    }

    /// Whether it is the same word as a `Value` would be.
    pub fn is_boxed(self) -> bool {
        !matches!(self, Repr::Never | Repr::Null | Repr::Bool | Repr::Num | Repr::Whole | Repr::Int)
    }

    /// Whether a script can never tell when a value of this kind is released.
    pub fn is_scalar(self) -> bool {
        self.is_copy() || matches!(self.present(), Repr::Str | Repr::Null | Repr::Never)
    }

    /// Keeps one copy of each type that is inside another, so that a `Repr` can be `Copy`. Programs
    /// share them, as their ids all count from zero.
    fn interned(self) -> &'static Repr {
        static ALL: LazyLock<Mutex<HashSet<&'static Repr>>> = LazyLock::new(Mutex::default);
        if self == Repr::Any {
            return &Repr::Any;
        }
        let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
        all.get(&self).copied().unwrap_or_else(|| {
            let kept = &*Box::leak(Box::new(self));
            all.insert(kept);
            kept
        })
    }
}
