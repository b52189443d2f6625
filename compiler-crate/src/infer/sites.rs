//! Where values come from.

use super::Kinds;
use crate::bundled::LibraryClass;
use crate::ir::{ClassId, FunctionId};

/// Where the program makes a value whose contents or code inference follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Site {
    /// A direct instance of a class.
    Instance(ClassId),
    /// A class or trait itself.
    Class(ClassId),
    /// A direct instance of a class of the library.
    LibraryInstance(LibraryClass),
    LibraryClass(LibraryClass),
    Function(FunctionId),
    Collection(Family, CollectionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Family {
    Array,
    Dict,
    Set,
    Bag,
    PairList,
    Pair,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CollectionId(pub usize);

impl Family {
    pub const ALL: [Family; 6] =
        [Family::Array, Family::Dict, Family::Set, Family::Bag, Family::PairList, Family::Pair];

    pub fn kind(self) -> Kinds {
        match self {
            Family::Array => Kinds::ARRAY,
            Family::Dict => Kinds::DICT,
            Family::Set => Kinds::SET,
            Family::Bag => Kinds::BAG,
            Family::PairList => Kinds::PAIR_LIST,
            Family::Pair => Kinds::PAIR,
        }
    }
}

impl Site {
    pub fn kind(self) -> Kinds {
        match self {
            Site::Instance(_) | Site::LibraryInstance(_) => Kinds::OBJECT,
            Site::Class(_) | Site::LibraryClass(_) => Kinds::CLASS,
            Site::Function(_) => Kinds::FUNCTION,
            Site::Collection(family, _) => family.kind(),
        }
    }

    /// Its class, and whether it is that class itself.
    pub fn class(self) -> Option<(ClassId, bool)> {
        match self {
            Site::Instance(class) => Some((class, false)),
            Site::Class(class) => Some((class, true)),
            _ => None,
        }
    }

    /// The same, for a class of the library.
    pub fn library_class(self) -> Option<(LibraryClass, bool)> {
        match self {
            Site::LibraryInstance(class) => Some((class, false)),
            Site::LibraryClass(class) => Some((class, true)),
            _ => None,
        }
    }
}
