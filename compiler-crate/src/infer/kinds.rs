//! The sorts of value that `typeof` tells apart.

use std::ops::BitOr;

use crate::bundled::LibraryClass;

/// Sorts of value, as bits. One that a [`Site`](super::Site) could describe stands for any of that sort which
/// has escaped, or which comes from outside the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Kinds(u16);

impl Kinds {
    pub const NONE: Kinds = Kinds(0);
    pub const NULL: Kinds = Kinds(1);
    pub const BOOL: Kinds = Kinds(1 << 1);
    pub const NUM: Kinds = Kinds(1 << 2);
    pub const STR: Kinds = Kinds(1 << 3);
    pub const BYTES: Kinds = Kinds(1 << 4);
    pub const REGEXP: Kinds = Kinds(1 << 5);
    pub const ARRAY: Kinds = Kinds(1 << 6);
    pub const DICT: Kinds = Kinds(1 << 7);
    pub const SET: Kinds = Kinds(1 << 8);
    pub const BAG: Kinds = Kinds(1 << 9);
    pub const PAIR_LIST: Kinds = Kinds(1 << 10);
    pub const PAIR: Kinds = Kinds(1 << 11);
    pub const FUNCTION: Kinds = Kinds(1 << 12);
    pub const CLASS: Kinds = Kinds(1 << 13);
    pub const OBJECT: Kinds = Kinds(1 << 14);
    /// An integer of a sibling language.
    pub const INT: Kinds = Kinds(1 << 15);

    pub const ANY: Kinds = Kinds(Kinds::INT.0 - 1);
    pub const ALL: Kinds = Kinds::ANY.or(Kinds::INT);
    /// What coerces to a Number without fail.
    pub const NUMERIC: Kinds = Kinds::NULL.or(Kinds::BOOL).or(Kinds::NUM);
    pub const SCALAR: Kinds = Kinds::NUMERIC.or(Kinds::STR);
    /// The collections that have items, rather than keys.
    pub const LISTS: Kinds = Kinds::ARRAY.or(Kinds::SET).or(Kinds::BAG);
    pub const KEYED: Kinds = Kinds::DICT.or(Kinds::PAIR_LIST);
    pub const COLLECTION: Kinds = Kinds::LISTS.or(Kinds::KEYED);
    /// What has items, if a Pair's value counts as one.
    pub const HOLDERS: Kinds = Kinds::COLLECTION.or(Kinds::PAIR);

    /// The names that `typeof` and annotations give them.
    pub const NAMES: [(&str, Kinds); 12] = [
        ("Null", Kinds::NULL),
        ("Boolean", Kinds::BOOL),
        ("Number", Kinds::NUM),
        ("String", Kinds::STR),
        ("BinaryString", Kinds::BYTES),
        ("Regexp", Kinds::REGEXP),
        ("Array", Kinds::ARRAY),
        ("Dict", Kinds::DICT),
        ("Set", Kinds::SET),
        ("Bag", Kinds::BAG),
        ("PairList", Kinds::PAIR_LIST),
        ("Pair", Kinds::PAIR),
    ];

    pub fn named(name: &str) -> Option<Kinds> {
        Kinds::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, kinds)| kinds)
    }

    /// The sorts of value that have the methods of a class of the library.
    pub fn of_class(class: LibraryClass) -> Kinds {
        let named = |name| match name {
            _ if class.is_object() => Kinds::OBJECT,
            "Function" => Kinds::FUNCTION,
            _ => Kinds::named(name).unwrap_or(Kinds::ANY),
        };
        class.names.iter().map(named).fold(Kinds::NONE, Kinds::or)
    }

    /// Each of these sorts that has built-in methods, with the name of its type.
    pub fn with_methods(self) -> impl Iterator<Item = (&'static str, Kinds)> + Clone {
        let others = [("Function", Kinds::FUNCTION), ("Number", Kinds::INT)];
        Kinds::NAMES.into_iter().chain(others).filter(move |&(_, kind)| self.meets(kind))
    }

    pub const fn or(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }

    pub fn and(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }

    pub fn without(self, other: Kinds) -> Kinds {
        Kinds(self.0 & !other.0)
    }

    pub const fn meets(self, other: Kinds) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Kinds {
    type Output = Kinds;

    fn bitor(self, other: Kinds) -> Kinds {
        self.or(other)
    }
}
