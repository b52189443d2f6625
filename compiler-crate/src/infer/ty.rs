//! Types, which are sets of values.

use std::rc::Rc;

use super::{Interval, Kinds, Site};
use crate::bundled::LibraryClass;
use crate::ir::Literal;
use crate::operations::Repr;

/// The default has no values: nothing has been found to arrive there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ty {
    kinds: Kinds,
    /// Its Numbers, if it has some and they are all whole.
    whole: Option<Interval>,
    /// Whether `true` is one of its values. If any Boolean is, `false` may be.
    may_be_true: bool,
    /// Sorted, and not empty.
    sites: Option<Rc<[Site]>>,
}

impl Ty {
    pub const NEVER: Ty = Ty::of(Kinds::NONE);
    pub const NULL: Ty = Ty::of(Kinds::NULL);
    pub const BOOL: Ty = Ty::of(Kinds::BOOL);
    pub const FALSE: Ty = Ty { kinds: Kinds::BOOL, whole: None, may_be_true: false, sites: None };
    pub const NUM: Ty = Ty::of(Kinds::NUM);
    pub const STR: Ty = Ty::of(Kinds::STR);
    pub const ANY: Ty = Ty::of(Kinds::ANY);

    pub const fn of(kinds: Kinds) -> Ty {
        Ty { kinds, whole: None, may_be_true: kinds.meets(Kinds::BOOL), sites: None }
    }

    /// Any Number, unless there is an interval.
    pub fn number(whole: impl Into<Option<Interval>>) -> Ty {
        Ty { whole: whole.into(), ..Ty::NUM }
    }

    pub fn of_literal(literal: &Literal) -> Ty {
        match literal {
            Literal::Null => Ty::NULL,
            Literal::Bool(false) => Ty::FALSE,
            Literal::Bool(true) => Ty::BOOL,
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
        let may_be_true = self.may_be_true || other.may_be_true;
        Ty { kinds: self.kinds | other.kinds, whole, may_be_true, sites: None }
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
        (bare.kinds, bare.whole, bare.may_be_true) == (self.kinds, self.whole, self.may_be_true)
            && self.has_sites_of(other)
    }

    pub fn or_null(&self) -> Ty {
        self.join(&Ty::NULL)
    }

    /// The values that are of the `bare` sorts, or whose site is one to `keep`.
    pub fn filter(&self, bare: Kinds, keep: impl Fn(Site) -> bool) -> Ty {
        let kinds = self.kinds.and(bare);
        let sites = match self.sites().iter().filter(|&&site| keep(site)).count() {
            0 => None,
            count if count == self.sites().len() => self.sites.clone(),
            _ => Some(self.sites().iter().copied().filter(|&site| keep(site)).collect()),
        };
        let whole = self.whole.filter(|_| kinds.meets(Kinds::NUM));
        Ty { kinds, whole, may_be_true: self.may_be_true && kinds.meets(Kinds::BOOL), sites }
    }

    pub fn only(&self, kinds: Kinds) -> Ty {
        self.filter(kinds, |site| site.kind().meets(kinds))
    }

    pub fn without(&self, kinds: Kinds) -> Ty {
        self.only(Kinds::ALL.without(kinds))
    }

    /// The values that may pass as a condition. A flag that is never set stays a Boolean, so that
    /// the code which it guards has types.
    pub fn truthy(&self) -> Ty {
        let present = self.without(Kinds::NULL);
        if self.may_be_true || present.is(Kinds::BOOL) {
            present
        } else {
            present.without(Kinds::BOOL)
        }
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
        Ty { sites: Some(Rc::new([site])), ..Ty::NEVER }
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
