//! Choosing the Rust type of each variable, field and result.

use crate::bundled::{self, LibraryClass};
use crate::infer::{Cell, Facts, Kinds, Site, Ty};
use crate::ir::{ClassId, FunctionId, ModuleId, Origin, Role, Slot, VarId};
use crate::operations::Repr;
use crate::typed::{Class, Field, Storage, Variable};

/// How many collections deep a type says what the items are. An Array may well hold itself.
const MAX_DEPTH: usize = 3;

pub fn can_name(user: ModuleId, home: ModuleId) -> bool {
    user == ModuleId::SCRIPT || home != ModuleId::SCRIPT
}

/// A whole Number is an `f64` wherever it is kept in a box.
pub fn boxable(repr: Repr) -> Repr {
    if repr == Repr::Whole { Repr::Num } else { repr }
}

/// The nearest class of the library that all the sites of `ty` are instances of.
fn library_class_of(ty: &Ty) -> Option<LibraryClass> {
    let descends = |site: &Site, ancestor| matches!(site, Site::LibraryInstance(class) if class.descends_from(ancestor));
    let (first, _) = ty.sites().first()?.library_class()?;
    first.ancestry().find(|&ancestor| ty.sites().iter().all(|site| descends(site, ancestor)))
}

impl<'a> Facts<'a> {
    /// The narrowest type that holds the values of `ty`, and that `module` can name.
    pub(crate) fn repr_of(&self, ty: &Ty, module: ModuleId) -> Repr {
        self.repr_within(ty, module, MAX_DEPTH)
    }

    fn repr_within(&self, ty: &Ty, module: ModuleId, depth: usize) -> Repr {
        if ty.may_be(Kinds::NULL) {
            return self.repr_within(&ty.without(Kinds::NULL), module, depth).or_null();
        }
        let holding = |collection: Repr| match self.specialise && depth > 0 {
            true => collection.with_item(self.repr_within(&self.items_of(ty), module, depth - 1)),
            false => collection,
        };
        let record = self.record_of(ty).filter(|it| can_name(module, self.records()[it.0].module));
        match ty.kinds() {
            Kinds::BOOL => Repr::Bool,
            Kinds::NUM if ty.whole().is_some() => Repr::Whole,
            Kinds::NUM => Repr::Num,
            Kinds::INT => Repr::Int,
            Kinds::STR => Repr::Str,
            Kinds::ARRAY => holding(Repr::ARRAY),
            Kinds::DICT => record.map_or_else(|| holding(Repr::DICT), Repr::Record),
            kind @ (Kinds::SET | Kinds::BAG | Kinds::PAIR_LIST | Kinds::PAIR)
                if self.specialise =>
            {
                let handle = bundled::classes().find(|&class| Kinds::of_class(class) == kind);
                handle.map_or(Repr::Any, Repr::Library)
            }
            Kinds::OBJECT if ty.bare_kinds() == Kinds::NONE => {
                let library = || library_class_of(ty).map(Repr::Library);
                self.class_of(ty, module).map(Repr::Object).or_else(library).unwrap_or(Repr::Any)
            }
            _ => Repr::Any,
        }
    }

    /// The nearest class that all the sites of `ty` are instances of.
    pub(super) fn class_of(&self, ty: &Ty, module: ModuleId) -> Option<ClassId> {
        let mut classes = ty.sites().iter().map(|site| match *site {
            Site::Instance(class) => Some(class),
            _ => None,
        });
        let first = classes.next()??;
        let common = classes.try_fold(first, |a, b| self.classes.common_ancestor(a, b?))?;
        self.classes.ancestry(common).find(|&class| can_name(module, self.program[class].module))
    }

    pub(super) fn variable(&self, id: VarId) -> Variable {
        let (variable, used, storage) =
            (&self.program[id], &self.usage[id], self.homes[id].clone());
        let (module, ty) = (self.program.module_of(id), self.held_in(Cell::Var(id)));
        // Elsewhere, a count with no bound would cost a check at each step, a constant would gain
        // nothing, and a parameter would only make its callers convert.
        let is_own = variable.origin != Origin::Temporary
            && self.program[variable.owner].params.variables().all(|param| param != id);
        let gains = ty.whole().is_some_and(|interval| {
            used.is_integral || !interval.reaches_limit() && interval.low < interval.high && is_own
        });
        let repr = match (self.program[variable.owner].role, &storage) {
            (Role::Method { class, receiver, is_static: false }, _) if receiver == id => {
                Repr::Object(class)
            }
            (_, Storage::Constant(literal)) if ty.is_never() => {
                boxable(self.repr_of(&Ty::of_literal(literal), module))
            }
            _ if gains && !storage.is_cell() => Repr::Whole,
            _ => boxable(self.repr_of(&ty, module)),
        };
        Variable {
            name: variable.name.clone(),
            module,
            repr,
            storage,
            is_mutable: used.is_mutable(),
            is_read: used.reads > 0,
            shadows: if let Origin::Defaulted(given) = variable.origin {
                Some(given)
            } else {
                None
            },
            notes: Default::default(),
        }
    }

    pub(super) fn slot_repr(&self, slot: Slot) -> Repr {
        let Some(class) = slot.class else { return Repr::Any };
        boxable(self.repr_of(&self.held_in(Cell::Slot(slot)), self.program[class].module))
    }

    pub(super) fn class(&self, id: ClassId) -> Class<'a> {
        let facts = &self.classes[id];
        let field = |named: &'a crate::ir::NamedSlot| {
            let slot = Slot { index: named.index, class: Some(id) };
            let is_new = self.classes.first_declared(slot) == slot;
            is_new.then(|| Field { slot: named, repr: self.slot_repr(slot), is_place: false })
        };
        let slots = self.program[id].slots.iter().filter(|_| facts.definition.is_some());
        let declared = facts.definition.into_iter().flat_map(|class| &class.fields);
        Class {
            definition: facts.definition,
            parent: facts.parent,
            has_id: !facts.is_opaque && !facts.is_trait(),
            has_constructor: false,
            is_open: self.has_escaped(id),
            slot_count: facts.fields.len(),
            fields: slots.filter_map(field).collect(),
            relied_on: declared.filter(|it| self.relies_on(id, it)).map(|it| &*it.name).collect(),
        }
    }

    pub(super) fn result_repr(&self, id: FunctionId) -> Repr {
        let (function, ty) = (&self.program[id], self.held_in(Cell::Result(id)));
        // A function's last expression is its result, whether or not the author meant it to be.
        let is_unused =
            self.is_reached(id) && !self.is_result_used(id) && !self.shows_order_of(&ty);
        let is_only_called = matches!(function.role, Role::Named(name)
            if self.homes[name] == Storage::Function(id)
                && (1..=self.usage[name].calls).contains(&self.usage[name].reads));
        match self.repr_of(&ty, function.module) {
            _ if function.role == Role::TopLevel => Repr::Null,
            _ if !self.specialise => Repr::Any,
            _ if is_unused || ty.is_never() || ty.is(Kinds::NULL) => Repr::Null,
            Repr::Whole if is_only_called && !ty.whole().is_some_and(|it| it.reaches_limit()) => {
                Repr::Whole
            }
            repr => boxable(repr),
        }
    }
}
