//! What is known before any flow is followed: the classes, and what code outside the program can do.

use foldhash::HashSet;

use super::classes::{ClassFacts, HOOKS};
use super::{Classes, Homes, Kinds, Site, Ty};
use crate::bundled::Item;
use crate::ir::{
    Callee, ClassId, Expr, External, Field, Kind, Literal, Observers, Op, Program, Type, Usage,
};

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
    pub(super) has_collection_subclasses: bool,
    /// Whether an object may have methods that neither a class with known ancestors nor the
    /// library declares.
    pub has_unknown_objects: bool,
    /// Whether a path operator may be told to use another language than its own.
    pub has_path_languages: bool,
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
            has_unknown_objects: program.library.is_some(),
            has_path_languages: is_open,
            has_reflection: is_open,
            reveals_classes: is_hosted
                || program.has_workers
                || is_open && program.has_marked("reveals_classes"),
        };
        let mut seen = HashSet::default();
        program.walk(|expr| world.survey(expr, &mut seen));
        world.has_collection_subclasses |= world.has_unseen_subclasses;
        world.has_path_languages |= world.reveals_classes;
        world.has_unknown_objects |=
            world.has_collection_subclasses || !world.classes.with_method("__call__").is_empty();
        world
    }

    /// Each name of the library is looked into once, and is then among those `seen`.
    fn survey(&mut self, expr: &'a Expr, seen: &mut HashSet<(&'a str, &'a str)>) {
        match &expr.kind {
            Kind::External(external @ External::Bundled { module, name })
                if seen.insert((module, name)) =>
            {
                self.has_path_languages |= may_lead_to(external, "sets_properties");
                self.survey_library(external);
            }
            Kind::Literal(Literal::Definition(external)) => self.survey_library(external),
            Kind::Call(callee, _) => {
                if let Callee::Method(_, name) = &**callee
                    && seen.insert(("", name))
                {
                    let mut methods = self.program.library_methods(name);
                    self.has_collection_subclasses |=
                        methods.any(|it| it.marks.has("extends_collection"));
                }
            }
            Kind::Op(Op::WithTraits, _) => self.has_unseen_subclasses = true,
            Kind::Class(class) => {
                let (layout, parent) = (&self.program[class.id], class.parent.as_ref());
                let is_native = parent.is_some_and(|it| matches!(it.kind, Kind::External(_)));
                self.has_unknown_objects |= self.classes[class.id].is_opaque;
                self.has_collection_subclasses |= is_native && self.classes[class.id].is_opaque;
                self.has_unseen_subclasses |= layout.traits.contains(&None)
                    || parent.is_some() && layout.parent.is_none() && !is_native;
            }
            _ => {}
        }
    }

    fn survey_library(&mut self, used: &External) {
        self.has_reflection = self.has_reflection || may_lead_to(used, "assigns_fields");
        self.reveals_classes = self.reveals_classes || may_lead_to(used, "reveals_classes");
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

/// Whether using an export may run what has this mark. Any export may lead to any of its module's
/// classes.
fn may_lead_to(used: &External, mark: &str) -> bool {
    used.item().is_some_and(|(module, item)| {
        matches!(item, Item::Function(it) if it.marks.has(mark)) || module.has_marked_class(mark)
    })
}
