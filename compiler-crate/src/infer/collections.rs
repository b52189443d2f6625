//! What goes into collections and strings, and what comes out.

use super::cells::Cell;
use super::operations::joined;
use super::solver::Solver;
use super::{Family, Kinds, Site, Ty};
use crate::ir::{Expr, Op, Place};

/// The cell of each collection among `ty`, or `None` for those that inference does not follow.
pub fn item_cells(ty: &Ty) -> impl Iterator<Item = Option<Cell>> {
    let cells = ty.sites().iter().filter_map(|site| match *site {
        Site::Collection(_, items) => Some(Some(Cell::Items(items))),
        _ => None,
    });
    cells.chain(ty.bare_kinds().meets(Kinds::COLLECTION).then_some(None))
}

impl<'a> Solver<'a> {
    /// The collections that `maker` makes, which start with `items`.
    pub fn collection(&mut self, maker: &Expr, family: Family, items: &[Ty]) -> Ty {
        let id = self.collections.get(maker.id).copied();
        let id = id.unwrap_or_else(|| self.found.cells.new_collection());
        self.collections.insert(maker.id, id);
        items.iter().for_each(|item| self.store(Cell::Items(id), item));
        Site::Collection(family, id).into()
    }

    /// The items, or the values, of the `kinds` of collection among `ty`. An object that has
    /// escaped may stand for any.
    pub fn contents(&mut self, ty: &Ty, kinds: Kinds) -> Ty {
        let wrapped = ty.bare_kinds().meets(Kinds::OBJECT).then_some(None);
        let collections = ty.only(kinds);
        let cells = item_cells(&collections).chain(wrapped);
        cells.map(|cell| cell.map_or(Ty::ANY, |cell| self.read(cell))).collect()
    }

    pub fn add_to(&mut self, ty: &Ty, kinds: Kinds, item: &Ty) {
        let wrapped = ty.bare_kinds().meets(Kinds::OBJECT).then_some(None);
        for cell in item_cells(&ty.only(kinds)).chain(wrapped) {
            match cell {
                Some(cell) => self.store(cell, item),
                None => _ = self.escape(item),
            }
        }
    }

    /// What a `for` visits.
    pub fn iterate(&mut self, ty: &Ty) -> Ty {
        let keys = if ty.may_be(Kinds::DICT | Kinds::PAIR_LIST) { Ty::STR } else { Ty::NEVER };
        let generators = ty.only(Kinds::FUNCTION | Kinds::OBJECT);
        self.escape(&generators.only(Kinds::FUNCTION));
        let generated = if generators.is_never() { Ty::NEVER } else { Ty::ANY };
        let pieces = ty.only(Kinds::STR | Kinds::BYTES);
        Ty::from_iter([self.contents(ty, Kinds::LISTS), keys, generated, pieces])
    }

    pub fn index(&mut self, ty: &Ty) -> Ty {
        let pairs = if ty.may_be(Kinds::PAIR_LIST) { Ty::of(Kinds::PAIR) } else { Ty::NEVER };
        let pieces = ty.only(Kinds::STR | Kinds::BYTES);
        Ty::from_iter([self.contents(ty, Kinds::LISTS), pairs, pieces, Ty::NULL])
    }

    pub fn slice(&mut self, whole: &Expr, ty: &Ty) -> Ty {
        let pieces = ty.only(Kinds::STR | Kinds::BYTES);
        if !ty.may_be(Kinds::ARRAY | Kinds::OBJECT) {
            return pieces;
        }
        let items = self.contents(ty, Kinds::ARRAY);
        self.collection(whole, Family::Array, &[items]).join(&pieces)
    }

    /// An edit changes an Array where it is, and puts a new string in its place.
    pub fn edit(&mut self, place: &'a Place, op: Op, operands: &'a [Expr]) {
        let holder = match place {
            Place::Var(_) => Ty::NEVER,
            Place::Field(holder, _) | Place::Fixed(holder) => self.value(holder),
            Place::Element(holder, key) | Place::Entry(holder, key) => {
                let holder = self.value(holder);
                self.value(key);
                holder
            }
        };
        let given = self.values(operands).pop().unwrap_or_default();
        let held = match place {
            Place::Var(variable) => self.variable(*variable),
            Place::Field(_, slot) => self.get_slot(self.world.classes.first_declared(*slot)),
            Place::Element(..) => self.index(&holder),
            Place::Entry(_, key) => self.key(&holder, key),
            Place::Fixed(_) => holder.clone(),
        };
        // Storing past the end leaves nulls in the gap.
        let item = match op {
            Op::SetIndex => given.or_null(),
            Op::SetSlice => self.contents(&given, Kinds::ARRAY),
            _ => Ty::NEVER,
        };
        self.add_to(&held, Kinds::ARRAY, &item);
        let text = match op {
            Op::Append if !held.is_never() => joined(&held, &given),
            _ => held.only(Kinds::STR | Kinds::BYTES),
        };
        match place {
            _ if text.is_never() => {}
            Place::Var(variable) if op == Op::Append => self.set(*variable, text),
            Place::Var(variable) => self.assign(*variable, &text),
            Place::Field(_, slot) => self.set_slot(self.world.classes.first_declared(*slot), &text),
            Place::Element(..) => self.add_to(&holder, Kinds::ARRAY, &text.or_null()),
            Place::Entry(_, key) => self.set_key(&holder, key, &text),
            Place::Fixed(_) => {}
        }
    }
}
