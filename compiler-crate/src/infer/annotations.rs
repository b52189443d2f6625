//! Which values pass an annotation, or a test of their class.

use super::{Kinds, Site, Ty, World};
use crate::ir::{ClassId, Type};

impl World<'_> {
    /// The values of `ty` that may pass an annotation.
    pub fn passing(&self, ty: &Ty, annotation: &Type) -> Ty {
        let (surely, perhaps) = self.kinds_that_pass(annotation);
        ty.filter(surely | perhaps, |site| match (annotation, site.kind()) {
            (Type::Named(name), Kinds::OBJECT | Kinds::CLASS) => {
                self.verdict(site, name) != Some(false)
            }
            (_, kind) => kind.meets(surely | perhaps.without(Kinds::OBJECT)),
        })
    }

    /// Those that may fail it.
    pub fn failing(&self, ty: &Ty, annotation: &Type) -> Ty {
        match annotation {
            Type::Named(name) => {
                ty.filter(Kinds::ALL, |site| self.verdict(site, name) != Some(true))
            }
            Type::Builtin(_) => ty.without(self.kinds_that_pass(annotation).0),
        }
    }

    /// The sorts of value of which all pass an annotation, and those of which some may.
    fn kinds_that_pass(&self, annotation: &Type) -> (Kinds, Kinds) {
        let subclasses = if self.has_collection_subclasses { Kinds::OBJECT } else { Kinds::NONE };
        match *annotation {
            // An annotation goes by name, and a class passes as its instances do.
            Type::Named(ref name) => {
                let bound_methods = if name == "Method" { Kinds::FUNCTION } else { Kinds::NONE };
                let named = Kinds::named(name).unwrap_or_default() | bound_methods;
                (Kinds::NONE, named | Kinds::OBJECT | Kinds::CLASS)
            }
            Type::Builtin("Any") => (Kinds::ALL, Kinds::NONE),
            Type::Builtin("Function") => (Kinds::FUNCTION, Kinds::NONE),
            Type::Builtin("Class" | "Trait") => (Kinds::NONE, Kinds::CLASS),
            Type::Builtin("Collection") => (Kinds::COLLECTION, subclasses),
            Type::Builtin("Object") => {
                (Kinds::HOLDERS | Kinds::OBJECT | Kinds::REGEXP, Kinds::NONE)
            }
            Type::Builtin(name) => match Kinds::named(name).unwrap_or_default() {
                kinds if kinds.meets(Kinds::HOLDERS) => (kinds, subclasses),
                kinds => (kinds, Kinds::NONE),
            },
        }
    }

    /// Whether the values of `site` pass for the class of this name, if that is known.
    fn verdict(&self, site: Site, name: &str) -> Option<bool> {
        match site {
            Site::Instance(class) | Site::Class(class) => self.answers_to(class, name),
            Site::LibraryInstance(class) | Site::LibraryClass(class) => {
                class.ancestry().any(|it| it.name() == name).then_some(true)
            }
            _ => Some(false),
        }
    }

    /// Whether a class or one that it inherits from has this name, if that is known.
    pub fn answers_to(&self, class: ClassId, name: &str) -> Option<bool> {
        let facts = &self.classes[class];
        let is_named = |&ancestor: &ClassId| self.program[ancestor].name == name;
        if facts.lineage.iter().any(is_named) || facts.is_exception && name == "Exception" {
            return Some(true);
        }
        let is_unsure = facts.is_opaque || facts.is_exception && name.ends_with("Exception");
        (!is_unsure).then_some(false)
    }

    /// The values of `ty` that may be instances of `class`.
    pub fn instances(&self, ty: &Ty, class: ClassId) -> Ty {
        let descends = |other: ClassId| self.classes[other].lineage.contains(&class);
        let known =
            ty.filter(Kinds::NONE, |site| matches!(site, Site::Instance(it) if descends(it)));
        if !ty.bare_kinds().meets(Kinds::OBJECT) {
            return known;
        }
        let family = self.classes.ids().filter(|&it| descends(it) && !self.classes[it].is_trait());
        let unseen = self.has_unseen_subclasses.then_some(Ty::of(Kinds::OBJECT));
        family.map(|class| self.instance(class)).chain(unseen).chain([known]).collect()
    }
}
