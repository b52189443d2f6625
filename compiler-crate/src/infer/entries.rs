//! What goes into Dicts, key by key, and what comes out.

use super::cells::Cell;
use super::solver::Solver;
use super::{CollectionId, Family, Kinds, Site, Ty};
use crate::ir::{Expr, MapKind};

/// The sites of the Dicts among `ty`.
pub fn dicts(ty: &Ty) -> impl Iterator<Item = CollectionId> {
    ty.sites().iter().filter_map(|site| match *site {
        Site::Collection(Family::Dict, id) => Some(id),
        _ => None,
    })
}

impl<'a> Solver<'a> {
    /// A literal of keys and values.
    pub fn map(&mut self, whole: &Expr, kind: MapKind, entries: &'a [(Expr, Expr)]) -> Ty {
        let value = |(key, value): &'a (Expr, Expr)| {
            self.value(key);
            self.value(value)
        };
        let values: Vec<Ty> = entries.iter().map(value).collect();
        if kind == MapKind::PairList {
            return self.collection(whole, Family::PairList, &values);
        }
        let (id, shapes) = (self.collection_id(whole, 0), &mut self.found.shapes);
        let keys = entries.iter().map(|(key, _)| Some(shapes.key(key.as_text()?)));
        let keys: Vec<_> = keys.collect::<Option<_>>().unwrap_or_default();
        let mut distinct = Vec::from_iter(keys.iter().map(|key| key.0));
        distinct.sort_unstable();
        distinct.dedup();
        if distinct.len() == keys.len() {
            shapes.all[id.0].keys = keys;
        }
        for ((key, _), value) in entries.iter().zip(&values) {
            self.put(id, key.as_text(), value);
        }
        Site::Collection(Family::Dict, id).into()
    }

    /// Stores a value in the Dicts of one site, under a constant key or else under any.
    pub fn put(&mut self, id: CollectionId, key: Option<&str>, value: &Ty) {
        let cell = key.map_or(Cell::Unkeyed(id), |key| Cell::Entry(id, self.found.shapes.key(key)));
        self.store(Cell::Items(id), value);
        self.store(cell, value);
    }

    /// The same, in the Dicts and PairLists among `ty`.
    pub fn put_in(&mut self, ty: &Ty, key: Option<&str>, value: &Ty) {
        dicts(ty).for_each(|id| self.put(id, key, value));
        self.add_to(&without_dicts(ty), Kinds::KEYED, value);
    }

    /// What the Dicts and PairLists among `ty` have under a key, where they have it.
    pub fn values_under(&mut self, ty: &Ty, key: Option<&str>) -> Ty {
        let Some(key) = key.map(|key| self.found.shapes.key(key)) else {
            return self.contents(ty, Kinds::KEYED);
        };
        let others = self.contents(&without_dicts(ty), Kinds::KEYED);
        let values = |id| {
            let [own, unkeyed] =
                [Cell::Entry(id, key), Cell::Unkeyed(id)].map(|cell| self.read_as_it_is(cell));
            let values = own.join(&unkeyed);
            // A function that nothing calls stores nothing.
            if self.is_settled && values.is_never() { Ty::ANY } else { values }
        };
        dicts(ty).map(values).chain([others]).collect()
    }

    /// What a name gets as `source` is unpacked.
    pub fn part(&mut self, source: &Ty, key: Option<&str>) -> Ty {
        self.note_read(source, key.is_some());
        let found = self.values_under(source, key).join(&self.contents(source, Kinds::ARRAY));
        let may_miss = !source.is(Kinds::DICT) || self.may_lack(source, key);
        if may_miss { found.or_null() } else { found }
    }

    /// `given default fallbacks`, which is a new Dict if it is given one, and otherwise a PairList.
    pub fn with_defaults(&mut self, whole: &Expr, given: &Ty, fallbacks: &Ty) -> Ty {
        let values = [given, fallbacks].map(|it| self.contents(it, Kinds::KEYED));
        let mut merged = Ty::NEVER;
        if given.may_be(Kinds::NULL | Kinds::PAIR_LIST | Kinds::OBJECT) {
            merged = Site::Collection(Family::PairList, self.collection_id(whole, 1)).into();
            values.iter().for_each(|value| self.add_to(&merged, Kinds::PAIR_LIST, value));
        }
        if given.may_be(Kinds::DICT | Kinds::OBJECT) {
            merged = merged.join(&self.collection(whole, Family::Dict, &values));
        }
        merged
    }

    /// Notes that the Dicts among `ty` are read as records are, or else as tables.
    pub fn note_read(&mut self, ty: &Ty, is_by_name: bool) {
        for id in dicts(ty) {
            let shape = &mut self.found.shapes.all[id.0];
            *if is_by_name { &mut shape.is_read_by_name } else { &mut shape.is_searched } = true;
        }
    }

    /// Whether one of the Dicts or PairLists among `ty` may not have a key.
    pub fn may_lack(&mut self, ty: &Ty, key: Option<&str>) -> bool {
        let key = key.and_then(|key| self.found.shapes.known_key(key));
        ty.bare_kinds().meets(Kinds::DICT)
            || ty.may_be(Kinds::PAIR_LIST)
            || dicts(ty).any(|id| {
                !key.is_some_and(|key| self.found.shapes.all[id.0].keys.contains(&key))
                    || self.may_lose(id)
            })
    }
}

fn without_dicts(ty: &Ty) -> Ty {
    ty.filter(Kinds::ANY, |site| site.kind() != Kinds::DICT)
}
