//! Records: the Dicts that are made with constant keys, and that never lose one.

use indexmap::IndexMap;

use super::cells::Cell;
use super::entries::dicts;
use super::shapes::{Maker, Shape};
use super::solver::Findings;
use super::{CollectionId, Facts, Kinds, Ty};
use crate::ir::{ExprId, FunctionId, ModuleId, Program, RecordId};

/// A literal with more keys than this is a table of data.
const MAX_KEYS: usize = 24;

/// All the literals that have the same keys in the same order.
pub struct Record {
    /// Each key, with all that is stored under it.
    pub entries: Vec<(String, Ty)>,
    /// A module that has one of the literals, and that the others can name.
    pub module: ModuleId,
    /// Each literal, with the function that has it.
    pub makers: Vec<(FunctionId, ExprId)>,
}

pub struct Records {
    all: Vec<Record>,
    /// By the id of their collections.
    of_sites: Vec<Option<RecordId>>,
}

impl Records {
    pub fn of(program: &Program, findings: &Findings) -> Records {
        let held = |cell| findings.cells.get(cell).map(|it| it.ty.clone()).unwrap_or_default();
        let (shapes, mut by_keys) = (&findings.shapes, IndexMap::new());
        let record_of = |(id, shape): (usize, &Shape)| {
            let (id, module) = (CollectionId(id), program[shape.function].module);
            let Maker::Expr(maker) = shape.maker else { return None };
            let is_record = (1..=MAX_KEYS).contains(&shape.keys.len())
                && findings.functions[shape.function.0].is_reached
                && (shape.is_read_by_name || !shape.is_searched)
                && shape.keys.iter().all(|&key| is_name(shapes.text(key)))
                && held(Cell::Losses(id)).is_never()
                && held(Cell::Unkeyed(id)).is_never();
            let entry = is_record.then(|| by_keys.entry(shape.keys.clone()))?;
            let record_id = RecordId(entry.index());
            let record = entry.or_insert_with(|| {
                let entries = shape.keys.iter().map(|&key| (shapes.text(key).into(), Ty::NEVER));
                Record { entries: entries.collect(), module, makers: Vec::new() }
            });
            for ((_, ty), &key) in record.entries.iter_mut().zip(&shape.keys) {
                *ty = ty.join(&held(Cell::Entry(id, key)));
            }
            if record.module == ModuleId::SCRIPT {
                record.module = module;
            }
            record.makers.push((shape.function, maker));
            Some(record_id)
        };
        let of_sites = shapes.all.iter().enumerate().map(record_of).collect();
        Records { all: by_keys.into_values().collect(), of_sites }
    }
}

fn is_name(key: &str) -> bool {
    key.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && key.bytes().all(|next| next.is_ascii_alphanumeric() || next == b'_')
}

impl Facts<'_> {
    pub fn records(&self) -> &[Record] {
        &self.records.all
    }

    /// The record that all of `ty` are, apart from null.
    pub fn record_of(&self, ty: &Ty) -> Option<RecordId> {
        let first = self.records.of_sites[dicts(ty).next()?.0]?;
        let is_same = |id: CollectionId| self.records.of_sites[id.0] == Some(first);
        let has_no_others = ty.bare_kinds().without(Kinds::NULL) == Kinds::NONE;
        (has_no_others && dicts(ty).filter(|&id| is_same(id)).count() == ty.sites().len())
            .then_some(first)
    }

    /// The keys that the Dicts of `ty` are made with, if they all come from literals, and if nothing
    /// could store `key` in any of them.
    pub fn keys_instead_of(&self, ty: &Ty, key: &str) -> Option<Vec<&str>> {
        let (shapes, mut keys) = (&self.findings.shapes, Vec::new());
        for id in dicts(ty) {
            let cells = shapes.known_key(key).map(|key| Cell::Entry(id, key));
            let mut cells = cells.into_iter().chain([Cell::Unkeyed(id)]);
            if cells.any(|cell| !self.held_in(cell).is_never()) {
                return None;
            }
            keys.extend(shapes.all[id.0].keys.iter().map(|&key| shapes.text(key)));
        }
        (ty.bare_kinds().without(Kinds::NULL) == Kinds::NONE).then_some(keys)
    }
}
