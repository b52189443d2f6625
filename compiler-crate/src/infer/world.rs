//! What is known before any flow is followed: the classes, and what code outside the program can do.

use super::classes::{ClassFacts, HOOKS};
use super::{Classes, Homes, Kinds, Site, Ty};
use crate::bundled::Item;
use crate::ir::{Callee, ClassId, Expr, Field, Kind, Literal, Observers, Op, Program, Type, Usage};

pub struct World<'a> {
    pub program: &'a Program,
    pub specialise: bool,
    pub usage: Usage,
    pub observers: Observers,
    pub homes: Homes,
    pub classes: Classes<'a>,
    /// Whether a class that escapes may get a subclass which inference cannot see.
    pub has_unseen_subclasses: bool,
    /// Whether an object may stand for a built-in collection.
    has_collection_subclasses: bool,
    /// Whether code outside the program may assign any field of an object that escapes.
    pub has_reflection: bool,
    /// Whether the class of an object that escapes can be had from it.
    pub reveals_classes: bool,
}

impl<'a> World<'a> {
    pub fn of(program: &'a Program, specialise: bool, is_hosted: bool) -> Self {
        let usage = Usage::of(program);
        let is_open = !specialise || is_hosted || program.bundled.contains("std/eval");
        let observers = Observers::of(program);
        let mut world = World {
            program,
            specialise,
            homes: Homes::of(program, &usage, observers, specialise),
            classes: Classes::of(program, &usage),
            usage,
            observers,
            has_unseen_subclasses: is_open,
            has_collection_subclasses: is_open,
            has_reflection: is_open,
            reveals_classes: is_hosted
                || program.has_workers
                || is_open && program.has_marked("reveals_classes"),
        };
        program.walk(|expr| world.survey(expr));
        world.has_collection_subclasses |= world.has_unseen_subclasses;
        world
    }

    fn survey(&mut self, expr: &Expr) {
        match &expr.kind {
            Kind::External(external) | Kind::Literal(Literal::Definition(external)) => {
                let Some((module, item)) = external.item() else { return };
                // Whatever a module exports may lead to any of its classes.
                let may = |mark| {
                    matches!(item, Item::Function(it) if it.marks.has(mark))
                        || module.has_marked_class(mark)
                };
                self.has_reflection = self.has_reflection || may("assigns_fields");
                self.reveals_classes = self.reveals_classes || may("reveals_classes");
            }
            Kind::Call(callee, _) => {
                let Callee::Method(_, name) = &**callee else { return };
                let mut methods = self.program.library_methods(name);
                self.has_collection_subclasses |=
                    methods.any(|it| it.marks.has("extends_collection"));
            }
            Kind::Op(Op::WithTraits, _) => self.has_unseen_subclasses = true,
            Kind::Class(class) => {
                let (layout, parent) = (&self.program[class.id], class.parent.as_ref());
                let is_native = parent.is_some_and(|it| matches!(it.kind, Kind::External(_)));
                self.has_collection_subclasses |= is_native && self.classes[class.id].is_opaque;
                self.has_unseen_subclasses |= layout.traits.contains(&None)
                    || parent.is_some() && layout.parent.is_none() && !is_native;
            }
            _ => {}
        }
    }

    /// Whether compiled code relies on the annotation of a field that `class` declares, so that a
    /// subclass which inference cannot see must keep to it. It does so only for the types that are
    /// unboxed, and not if a class of the program may declare the field again with another.
    pub fn relies_on(&self, class: ClassId, field: &Field) -> bool {
        let differs = |other: &ClassFacts| {
            let mut fields = other.definition.iter().flat_map(|definition| &definition.fields);
            (other.is_opaque || other.lineage.contains(&class))
                && fields.any(|it| it.name == field.name && it.ty != field.ty)
        };
        self.specialise
            && self.has_unseen_subclasses
            && field.ty.as_ref().and_then(Type::unboxed).is_some()
            && !self.classes.ids().any(|other| differs(&self.classes[other]))
    }

    /// The values of `ty` that may pass an annotation, and those that may fail it.
    pub fn split(&self, ty: &Ty, annotation: &Type) -> (Ty, Ty) {
        let subclasses = if self.has_collection_subclasses { Kinds::OBJECT } else { Kinds::NONE };
        let (surely, perhaps) = match *annotation {
            Type::Named(ref name) => return self.split_by_class(ty, name),
            Type::Builtin("Any") => return (ty.clone(), Ty::NEVER),
            Type::Builtin("Function") => (Kinds::FUNCTION, Kinds::NONE),
            Type::Builtin("Class" | "Trait") => (Kinds::NONE, Kinds::CLASS),
            Type::Builtin("Collection") => (Kinds::COLLECTION, subclasses),
            Type::Builtin("Object") => {
                (Kinds::COLLECTION | Kinds::OBJECT | Kinds::REGEXP | Kinds::PAIR, Kinds::NONE)
            }
            Type::Builtin(name) => match Kinds::named(name).unwrap_or_default() {
                kinds if kinds.meets(Kinds::COLLECTION | Kinds::PAIR) => (kinds, subclasses),
                kinds => (kinds, Kinds::NONE),
            },
        };
        let of_sites = surely | perhaps.without(Kinds::OBJECT);
        (ty.filter(surely | perhaps, |site| site.kind().meets(of_sites)), ty.without(surely))
    }

    /// An annotation goes by name, and a class passes as its instances do.
    fn split_by_class(&self, ty: &Ty, name: &str) -> (Ty, Ty) {
        let verdict = |site: Site| match site {
            Site::Instance(class) | Site::Class(class) => self.answers_to(class, name),
            Site::LibraryInstance(class) | Site::LibraryClass(class) => {
                class.ancestry().any(|it| it.name() == name).then_some(true)
            }
            _ => Some(false),
        };
        let bound_methods = if name == "Method" { Kinds::FUNCTION } else { Kinds::NONE };
        let named = Kinds::named(name).unwrap_or_default() | bound_methods;
        let passing = ty.filter(Kinds::OBJECT | Kinds::CLASS | named, |site| {
            site.kind().meets(named) || verdict(site) != Some(false)
        });
        (passing, ty.filter(Kinds::ANY | Kinds::INT, |site| verdict(site) != Some(true)))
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

    pub fn instance(&self, class: ClassId) -> Ty {
        if self.classes[class].is_opaque {
            Ty::of(Kinds::OBJECT)
        } else {
            Site::Instance(class).into()
        }
    }

    /// Whether showing, testing or coercing a `ty` runs no method.
    pub fn is_plain(&self, ty: &Ty) -> bool {
        let converts = |site: &Site| match *site {
            Site::Instance(class) => self.classes[class].has_conversion(),
            Site::LibraryInstance(class) => {
                HOOKS[..3].iter().any(|it| class.forms(it, false).next().is_some())
            }
            _ => false,
        };
        !ty.bare_kinds().meets(Kinds::OBJECT | Kinds::INT) && !ty.sites().iter().any(converts)
    }
}
