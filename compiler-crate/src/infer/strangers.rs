//! What an object or a class of unknown origin can be.
//!
//! Unless the program [has unknown objects](World::has_unknown_objects), it is one of the program's
//! own that has escaped, or else the library's. So an annotation, a test or the name of a method
//! narrows it to a few classes.

use super::calls::Arguments;
use super::cells::Cell;
use super::solver::Solver;
use super::{Kinds, Site, Ty, World};
use crate::bundled::{self, Gives, LibraryClass, Sort};
use crate::ir::{ClassId, Type};

const STRANGERS: Kinds = Kinds::OBJECT.or(Kinds::CLASS);

impl Solver<'_> {
    /// The sorts of stranger among `ty`, if they can be told apart.
    fn strangers_in(&self, ty: &Ty) -> Option<Kinds> {
        let kinds = ty.bare_kinds().and(STRANGERS);
        (kinds != Kinds::NONE && !self.world.has_unknown_objects).then_some(kinds)
    }

    /// `ty`, with its `strangers` replaced by what has escaped of `classes`, and by `others`.
    fn identified(
        &mut self,
        ty: &Ty,
        strangers: Kinds,
        classes: impl Iterator<Item = ClassId>,
        others: Ty,
    ) -> Ty {
        // A function that nothing calls is written for any instance.
        let escaped = classes.map(|class| match self.is_settled {
            true if self.world.classes[class].is_trait() => Ty::NEVER,
            true => Site::Instance(class).into(),
            false => self.read_as_it_is(Cell::Escaped(class)),
        });
        let candidates: Ty = escaped.chain([others]).collect();
        ty.filter(Kinds::ALL.without(strangers), |_| true).join(&candidates.only(strangers))
    }

    /// The values of `ty` that may pass an annotation.
    pub fn passing(&mut self, ty: &Ty, annotation: &Type) -> Ty {
        let (world, passing) = (self.world, self.world.passing(ty, annotation));
        match (annotation, self.strangers_in(&passing)) {
            (Type::Named(name), Some(strangers)) => {
                let classes = world.classes.answering_to(name);
                self.identified(&passing, strangers, classes, world.library_values_named(name))
            }
            _ => passing,
        }
    }

    /// The values of `ty` that may be instances of `class`.
    pub fn instances(&mut self, ty: &Ty, class: ClassId) -> Ty {
        let classes = &self.world.classes;
        match self.strangers_in(&ty.only(Kinds::OBJECT)) {
            Some(strangers) => {
                let family = classes.answering_to(&self.world.program[class].name);
                let known = self.identified(ty, strangers, family, Ty::NEVER);
                self.world.instances(&known, class)
            }
            None => self.world.instances(ty, class),
        }
    }

    /// The same, for a class of the library.
    pub fn library_instances(&self, ty: &Ty, class: LibraryClass) -> Ty {
        let descends = |site| matches!(site, Site::LibraryInstance(it) if it.descends_from(class));
        match self.strangers_in(&ty.only(Kinds::OBJECT)) {
            Some(_) => ty.filter(Kinds::NONE, descends).join(&Ty::of_family(class)),
            None => ty.filter(Kinds::OBJECT, descends),
        }
    }

    /// Those of `ty` that may have a method, with the program's own strangers named. With them
    /// comes what the library's would give.
    pub fn answerers(&mut self, ty: &Ty, name: &str, args: &Arguments) -> (Ty, Ty) {
        let Some(strangers) = self.strangers_in(ty) else { return (ty.clone(), Ty::NEVER) };
        let classes = self.world.classes.with_method(name).iter().copied();
        let known = self.identified(ty, strangers, classes, Ty::NEVER);
        let result = library_result(strangers, name);
        if result.is_some() {
            self.call_blindly(&Ty::NEVER, args);
        }
        (known, result.map_or(Ty::NEVER, Ty::of))
    }
}

impl World<'_> {
    /// The library's objects and classes that pass an annotation.
    fn library_values_named(&self, name: &str) -> Ty {
        let exception = name.ends_with("Exception").then(bundled::exception);
        let named = bundled::classes_named(name).chain(exception);
        // A module can give the objects of another, which the program's Rust could not name.
        let values = |class: LibraryClass| match class.module {
            Some(module) if !self.program.bundled.contains(module) => Ty::of(STRANGERS),
            _ => Ty::of_family(class).join(&Ty::of(Kinds::CLASS)),
        };
        named.map(values).collect()
    }
}

/// What the library's objects or classes give from a method, if any of them has it.
fn library_result(strangers: Kinds, name: &str) -> Option<Kinds> {
    // The methods that the runtime calls are not declared.
    if name.starts_with("__") {
        return Some(Kinds::ANY);
    }
    let is_asked = |method: &&bundled::Function| {
        let receiver = if method.sort == Sort::Static { Kinds::CLASS } else { Kinds::OBJECT };
        strangers.meets(receiver) && method.class.is_some_and(|class| class.is_object())
    };
    let methods = bundled::members_named(name).filter(is_asked);
    methods.map(|method| kinds_of(&method.signature().result)).reduce(Kinds::or)
}

fn kinds_of(gives: &Gives) -> Kinds {
    match gives {
        Gives::Null => Kinds::NULL,
        Gives::Bool => Kinds::BOOL,
        Gives::Num | Gives::Count | Gives::Position | Gives::CodePoint => Kinds::NUM,
        Gives::Str => Kinds::STR,
        Gives::Receiver => Kinds::OBJECT,
        Gives::Instance(class, _) => Kinds::of_class(*class),
        Gives::Record(_) => Kinds::DICT,
        Gives::Either(both) => kinds_of(&both[0]) | kinds_of(&both[1]),
        Gives::OrNull(present) => kinds_of(present) | Kinds::NULL,
        Gives::Any | Gives::Item | Gives::Fallback | Gives::Mapped | Gives::Others => Kinds::ANY,
    }
}
