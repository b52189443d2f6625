//! Types, which are sets of values.

use std::ops::BitOr;
use std::rc::Rc;

use super::Interval;
use crate::bundled::LibraryClass;
use crate::ir::{ClassId, FunctionId, Literal};
use crate::operations::Repr;

/// Sorts of value, as bits. One that a [`Site`] could describe stands for any of that sort which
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

    pub fn meets(self, other: Kinds) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Kinds {
    type Output = Kinds;

    fn bitor(self, other: Kinds) -> Kinds {
        self.or(other)
    }
}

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

/// The default has no values: nothing has been found to arrive there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ty {
    kinds: Kinds,
    /// Its Numbers, if it has some and they are all whole.
    whole: Option<Interval>,
    /// Sorted, and not empty.
    sites: Option<Rc<[Site]>>,
}

impl Ty {
    pub const NEVER: Ty = Ty::of(Kinds::NONE);
    pub const NULL: Ty = Ty::of(Kinds::NULL);
    pub const BOOL: Ty = Ty::of(Kinds::BOOL);
    pub const NUM: Ty = Ty::of(Kinds::NUM);
    pub const STR: Ty = Ty::of(Kinds::STR);
    pub const ANY: Ty = Ty::of(Kinds::ANY);

    pub const fn of(kinds: Kinds) -> Ty {
        Ty { kinds, whole: None, sites: None }
    }

    /// Any Number, unless there is an interval.
    pub fn number(whole: impl Into<Option<Interval>>) -> Ty {
        Ty { kinds: Kinds::NUM, whole: whole.into(), sites: None }
    }

    pub fn of_literal(literal: &Literal) -> Ty {
        match literal {
            Literal::Null => Ty::NULL,
            Literal::Bool(_) => Ty::BOOL,
            Literal::Num(number) => Ty::number(Interval::of(*number)),
            Literal::Int(_) => Ty::of(Kinds::INT),
            Literal::Str(_) => Ty::STR,
            Literal::Bytes(_) => Ty::of(Kinds::BYTES),
            Literal::Regexp { .. } => Ty::of(Kinds::REGEXP),
            _ => Ty::ANY,
        }
    }

    /// The instances of a class of the library, and of its subclasses there.
    pub fn of_family(class: LibraryClass) -> Ty {
        class.family().map(|class| Site::LibraryInstance(class).into()).collect()
    }

    /// All that a Rust type can hold.
    pub fn of_repr(repr: Repr) -> Ty {
        match repr {
            Repr::Never => Ty::NEVER,
            Repr::Null => Ty::NULL,
            Repr::Bool => Ty::BOOL,
            Repr::Num => Ty::NUM,
            Repr::Whole => Ty::number(Interval::ALL),
            Repr::Int => Ty::of(Kinds::INT),
            Repr::Str => Ty::STR,
            Repr::Array(_) => Ty::of(Kinds::ARRAY),
            Repr::Dict(_) | Repr::Record(_) => Ty::of(Kinds::DICT),
            Repr::Object(_) => Ty::of(Kinds::OBJECT),
            Repr::Library(class) => Ty::of(Kinds::of_class(class)),
            Repr::Nullable(present) => Ty::of_repr(*present).or_null(),
            Repr::Any => Ty::ANY,
        }
    }

    pub fn sites(&self) -> &[Site] {
        self.sites.as_deref().unwrap_or_default()
    }

    /// The sorts that it has apart from its sites.
    pub fn bare_kinds(&self) -> Kinds {
        self.kinds
    }

    pub fn kinds(&self) -> Kinds {
        self.sites().iter().fold(self.kinds, |kinds, site| kinds | site.kind())
    }

    pub fn is_never(&self) -> bool {
        self.kinds == Kinds::NONE && self.sites.is_none()
    }

    pub fn may_be(&self, kinds: Kinds) -> bool {
        self.kinds().meets(kinds)
    }

    /// Whether it has values, and all are of these sorts.
    pub fn is(&self, kinds: Kinds) -> bool {
        !self.is_never() && self.kinds().without(kinds) == Kinds::NONE
    }

    /// The one site that makes all its values.
    pub fn only_site(&self) -> Option<Site> {
        if let (Kinds::NONE, &[site]) = (self.kinds, self.sites()) { Some(site) } else { None }
    }

    /// Its values, if they are all whole Numbers.
    pub fn whole(&self) -> Option<Interval> {
        self.whole.filter(|_| self.is(Kinds::NUM))
    }

    /// The same, once they are coerced to Numbers.
    pub fn coerced(&self) -> Option<Interval> {
        if !self.is(Kinds::NUMERIC) || self.may_be(Kinds::NUM) && self.whole.is_none() {
            return None;
        }
        let null = self.may_be(Kinds::NULL).then_some(Interval::ZERO);
        let truth = self.may_be(Kinds::BOOL).then_some(Interval::BIT);
        [self.whole, null, truth].into_iter().flatten().reduce(Interval::join)
    }

    pub fn join(&self, other: &Ty) -> Ty {
        let sites = if self.has_sites_of(other) {
            self.sites.clone()
        } else if other.has_sites_of(self) {
            other.sites.clone()
        } else {
            sorted([self.sites(), other.sites()].concat())
        };
        Ty { sites, ..self.join_bare(other) }
    }

    /// The values of both, apart from their sites.
    fn join_bare(&self, other: &Ty) -> Ty {
        let whole = match (self.kinds.meets(Kinds::NUM), other.kinds.meets(Kinds::NUM)) {
            (true, true) => self.whole.zip(other.whole).map(|(a, b)| a.join(b)),
            _ => self.whole.or(other.whole),
        };
        Ty { kinds: self.kinds | other.kinds, whole, sites: None }
    }

    fn has_sites_of(&self, other: &Ty) -> bool {
        let (own, others) = (self.sites(), other.sites());
        let mut rest = own.iter();
        std::ptr::eq(own, others)
            || others.len() <= own.len() && others.iter().all(|site| rest.any(|it| it == site))
    }

    /// Whether joining `other` would add nothing.
    pub fn includes(&self, other: &Ty) -> bool {
        let bare = self.join_bare(other);
        (bare.kinds, bare.whole) == (self.kinds, self.whole) && self.has_sites_of(other)
    }

    pub fn or_null(&self) -> Ty {
        self.join(&Ty::NULL)
    }

    /// The values that are of the `bare` sorts, or whose site is one to `keep`.
    pub fn filter(&self, bare: Kinds, keep: impl Fn(Site) -> bool) -> Ty {
        let kinds = Kinds(self.kinds.0 & bare.0);
        let sites = match self.sites().iter().filter(|&&site| keep(site)).count() {
            0 => None,
            count if count == self.sites().len() => self.sites.clone(),
            _ => Some(self.sites().iter().copied().filter(|&site| keep(site)).collect()),
        };
        Ty { kinds, whole: self.whole.filter(|_| kinds.meets(Kinds::NUM)), sites }
    }

    pub fn only(&self, kinds: Kinds) -> Ty {
        self.filter(kinds, |site| site.kind().meets(kinds))
    }

    pub fn without(&self, kinds: Kinds) -> Ty {
        self.only(Kinds::ALL.without(kinds))
    }

    /// The same values, with no word of where they are made or how large they are.
    pub fn blurred(&self) -> Ty {
        Ty::of(self.kinds())
    }

    /// Moves the bounds of its Numbers on, where they have gone beyond those of `earlier`.
    pub fn widened(self, earlier: &Ty) -> Ty {
        let whole =
            self.whole.map(|interval| earlier.whole.map_or(interval, |it| interval.widened(it)));
        Ty { whole, ..self }
    }

    /// The same, but it gives them up.
    pub fn unbounded_beyond(self, earlier: &Ty) -> Ty {
        Ty { whole: self.whole.filter(|&whole| earlier.whole.is_none_or(|it| it == whole)), ..self }
    }
}

impl From<Site> for Ty {
    fn from(site: Site) -> Ty {
        Ty { kinds: Kinds::NONE, whole: None, sites: Some(Rc::new([site])) }
    }
}

impl FromIterator<Ty> for Ty {
    fn from_iter<I: IntoIterator<Item = Ty>>(types: I) -> Ty {
        // The sites are sorted once, so that joining many types takes little more than linear time.
        let (mut all, mut further) = (Ty::NEVER, Vec::new());
        for ty in types {
            if all.sites.is_none() {
                all.sites.clone_from(&ty.sites);
            } else if !std::ptr::eq(all.sites(), ty.sites()) {
                let is_new = |site: &&Site| all.sites().binary_search(site).is_err();
                further.extend(ty.sites().iter().filter(is_new));
            }
            all = Ty { sites: all.sites.take(), ..all.join_bare(&ty) };
        }
        if !further.is_empty() {
            further.extend(all.sites());
            all.sites = sorted(further);
        }
        all
    }
}

fn sorted(mut sites: Vec<Site>) -> Option<Rc<[Site]>> {
    sites.sort();
    sites.dedup();
    Some(sites.into())
}
