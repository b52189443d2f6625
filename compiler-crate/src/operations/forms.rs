//! The Rust types of values, and the ways in which Rust can spell an operation.

use crate::bundled::LibraryClass;
use crate::ids::{ClassId, RecordId};

/// A list of [`Form`]s, each written `(Operands) -> Result throws = Spelling`. An operand that is
/// [`Operand::Fixed`] may be written as the sort of literal that it is.
macro_rules! forms {
    ($(($($operand:ident),*) -> $result:ident $($throws:ident)? = $how:ident $(($($what:tt)*))?),+) => {
        &[$($crate::operations::Form {
            operands: &[$($crate::operations::forms!(@operand $operand)),*],
            result: $crate::operations::Repr::$result,
            throws: $crate::operations::forms!(@ $($throws)?),
            spelling: $crate::operations::Spelling::$how $((concat!($(stringify!($what)),*)))?,
        }),+]
    };
    (@ throws) => { true };
    (@) => { false };
    (@operand Word) => { $crate::operations::Operand::Fixed };
    (@operand StaticWord) => { $crate::operations::Operand::Fixed };
    (@operand Position) => { $crate::operations::Operand::Fixed };
    (@operand Name) => { $crate::operations::Operand::Fixed };
    (@operand Type) => { $crate::operations::Operand::Fixed };
    (@operand Arguments) => { $crate::operations::Operand::Fixed };
    (@operand Definition) => { $crate::operations::Operand::Fixed };
    (@operand $other:ident) => { $crate::operations::Operand::$other };
}
pub(crate) use forms;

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
    Array,
    Dict,
    /// An instance of a class or of a subclass, as the class's struct.
    Object(ClassId),
    /// A Dict that is sure to have some keys, as its struct.
    Record(RecordId),
    /// The handle that the library has for a class, or for another built-in type.
    Library(LibraryClass),
    /// One of those, or null.
    Nullable(Present),
    /// A `Value`.
    Any,
}

macro_rules! presents {
    ($($variant:ident $(($id:ident: $ty:ty))?)*) => {
        /// What a [`Repr::Nullable`] is when it is not null.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Present {
            $($variant $(($ty))?,)*
        }

        impl From<Present> for Repr {
            fn from(present: Present) -> Repr {
                match present {
                    $(Present::$variant $(($id))? => Repr::$variant $(($id))?,)*
                }
            }
        }

        impl Repr {
            /// The narrowest type that holds null too.
            pub fn or_null(self) -> Repr {
                match self {
                    $(Repr::$variant $(($id))? => Repr::Nullable(Present::$variant $(($id))?),)*
                    Repr::Whole => Repr::Nullable(Present::Num),
                    Repr::Nullable(_) => self,
                    Repr::Never | Repr::Null | Repr::Int | Repr::Any => Repr::Any,
                }
            }
        }
    };
}

presents!(Bool Num Str Array Dict Object(id: ClassId) Record(id: RecordId) Library(id: LibraryClass));

impl Repr {
    /// The type that a class of the library declares its methods on.
    pub fn of_class(class: LibraryClass) -> Repr {
        match class.rust_name {
            "ArrayRef" => Repr::Array,
            "DictRef" => Repr::Dict,
            "Str" => Repr::Str,
            "Value" => Repr::Any,
            _ => Repr::Library(class),
        }
    }

    /// Whether Rust copies it, rather than borrowing or cloning it.
    pub fn is_copy(self) -> bool {
        matches!(self, Repr::Bool | Repr::Num | Repr::Whole | Repr::Int)
    }

    /// Whether a script can never tell when a value of this kind is released.
    pub fn is_scalar(self) -> bool {
        self.is_copy() || matches!(self, Repr::Str | Repr::Null | Repr::Never)
    }
}

/// One way to carry out an operation.
#[derive(Debug, PartialEq, Eq)]
pub struct Form {
    pub operands: &'static [Operand],
    pub result: Repr,
    pub throws: bool,
    pub spelling: Spelling,
}

/// Which operands a form accepts, and how it takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Bool,
    Num,
    /// A Number, a Boolean or null, coerced to a Number.
    Coerced,
    /// A whole Number that is an `i64` already, or is a literal.
    Whole,
    /// Whatever coerces to a whole Number, as an `i64`.
    Integral,
    /// The same, if it is not negative.
    Natural,
    /// The same as `Coerced`, as an `i64` if it is one already.
    Index,
    /// A Number, as an `i64` if it is one already.
    Count,
    Int,
    /// A `Num` or an `Int`.
    Numeric,
    /// A String, borrowed.
    Str,
    /// A String, owned.
    OwnStr,
    /// A String, as the operand of a Rust comparison.
    StrPlace,
    /// A String literal, as a `&str`.
    Text,
    /// A String literal, as a key that remembers where it was found.
    Key,
    /// A String, a Number, a Boolean or null, in whichever way `Str + _` takes it.
    Scalar,
    /// The same, as a borrowed value.
    ScalarRef,
    /// Anything that shows without running a method, in whichever way `Str + _` takes it.
    Shown,
    /// Anything that converts without running a method, as a borrowed value.
    Plain,
    /// An Array, borrowed.
    Array,
    /// A Dict, borrowed.
    Dict,
    /// Anything, unboxed if it is a Number or a Boolean.
    Operand,
    /// Anything, as a borrowed value.
    Ref,
    /// Anything, as an owned value.
    Own,
    /// One of the literals that are not values.
    Fixed,
    /// All the operands that are left, as a slice of borrowed values.
    Rest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// The first operand, as it is.
    Same,
    Prefix(&'static str),
    Infix(&'static str),
    /// A path from the runtime's prelude.
    Call(&'static str),
    /// A method of the first operand.
    Method(&'static str),
    /// The same, where the result is borrowed from that operand.
    Lending(&'static str),
}
