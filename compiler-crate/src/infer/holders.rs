//! Which values could be the last to hold something whose release a script can see.

use std::collections::HashSet;

use super::cells::Cell;
use super::{CollectionId, Facts, Family, Kinds, Site, Ty};
use crate::ir::Class;

/// The sites whose values can hold only scalars and each other.
#[derive(Default)]
pub struct InertSites(HashSet<Site>);

impl InertSites {
    /// Where there is a weak reference or a destructor, the release of anything may show. Otherwise
    /// only that of what the library made can, or of what leads to it.
    pub fn of(facts: &Facts) -> InertSites {
        if !facts.observers.has_only_resources() {
            return InertSites::default();
        }
        let collections = (0..facts.findings.shapes.all.len()).map(CollectionId).flat_map(|id| {
            Family::ALL.map(|family| (Site::Collection(family, id), facts.held_in(Cell::Items(id))))
        });
        // One that has escaped can be given a slot that its class does not declare.
        let objects = facts
            .classes
            .ids()
            .map(Site::Instance)
            .filter(|it| !facts.findings.escaped.contains(it));
        let objects = objects.filter_map(|site| {
            let class =
                Some(&facts.classes[site.class()?.0]).filter(|class| !class.is_exception)?;
            // An object holds its class, and that holds what its methods capture.
            let definitions = class.lineage.iter().filter_map(|&it| facts.classes[it].definition);
            definitions
                .flat_map(Class::functions)
                .all(|it| facts.homes[it].is_empty())
                .then_some(())?;
            Some((
                site,
                class.fields.values().map(|it| facts.held_in(Cell::Slot(it.slot))).collect(),
            ))
        });
        let mut candidates: Vec<(Site, Ty)> = collections.chain(objects).collect();
        loop {
            let inert = InertSites(candidates.iter().map(|&(site, _)| site).collect());
            candidates.retain(|(_, held)| inert.includes(held));
            if candidates.len() == inert.0.len() {
                return inert;
            }
        }
    }

    fn includes(&self, ty: &Ty) -> bool {
        let is_bare = ty.bare_kinds().meets(Kinds::ANY.without(Kinds::SCALAR));
        !is_bare && ty.sites().iter().all(|site| self.0.contains(site))
    }
}

impl Facts<'_> {
    /// Whether a script could tell when a `ty` is released.
    pub fn shows_release(&self, ty: &Ty) -> bool {
        self.observers.any() && !self.inert.includes(ty)
    }

    /// Whether it could tell that from when others are, with nothing done in between.
    pub fn shows_order_of(&self, ty: &Ty) -> bool {
        self.observers.can_act() && self.shows_release(ty)
    }
}
