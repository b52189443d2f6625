//! What goes into collections and strings, and what comes out.

use super::cells::Cell;
use super::operations::joined;
use super::shapes::{Maker, Shape};
use super::solver::{Findings, Solver};
use super::{CollectionId, Family, Kinds, Site, Ty};
use crate::ir::{Expr, Op, Place};

/// The cell of each collection among `ty`, or `None` for those that inference does not follow.
pub fn item_cells(ty: &Ty) -> impl Iterator<Item = Option<Cell>> {
    let cells = ty.sites().iter().filter_map(|site| match *site {
        Site::Collection(_, items) => Some(Some(Cell::Items(items))),
        _ => None,
    });
    cells.chain(ty.bare_kinds().meets(Kinds::HOLDERS).then_some(None))
}

/// Whether some of `ty` may be objects that stand for collections.
fn may_wrap(ty: &Ty) -> bool {
    ty.bare_kinds().meets(Kinds::OBJECT)
        || ty.sites().iter().any(|it| matches!(it, Site::LibraryInstance(_)))
}

impl<'a> Solver<'a> {
    /// The site of the collections that `maker` makes. If it makes several sorts, `number` says which.
    pub fn collection_id(&mut self, maker: impl Into<Maker>, number: usize) -> CollectionId {
        let (Findings { cells, shapes, .. }, function) = (&mut self.found, self.function);
        let maker = maker.into();
        *shapes.made.entry((maker, number)).or_insert_with(|| {
            let keys = Vec::new();
            let (is_read_by_name, is_searched) = (false, false);
            shapes.all.push(Shape {
                maker,
                function,
                keys,
                length: 0,
                is_read_by_name,
                is_searched,
            });
            cells.new_collection()
        })
    }

    /// The collections that `maker` makes, which start with `items`.
    pub fn collection(&mut self, maker: impl Into<Maker>, family: Family, items: &[Ty]) -> Ty {
        let made = Site::Collection(family, self.collection_id(maker, 0)).into();
        items.iter().for_each(|item| self.add_to(&made, family.kind(), item));
        made
    }

    pub fn array(&mut self, literal: &Expr, items: &'a [Expr]) -> Ty {
        let (items, id) = (self.values(items), self.collection_id(literal, 0));
        self.found.shapes.all[id.0].length = items.len();
        self.collection(literal, Family::Array, &items)
    }

    /// The items, or the values, of the `kinds` of collection among `ty`. An object that has
    /// escaped may stand for any.
    pub fn contents(&mut self, ty: &Ty, kinds: Kinds) -> Ty {
        let collections = ty.only(kinds);
        let cells = item_cells(&collections).chain(may_wrap(ty).then_some(None));
        cells.map(|cell| cell.map_or(Ty::ANY, |cell| self.read(cell))).collect()
    }

    pub fn add_to(&mut self, ty: &Ty, kinds: Kinds, item: &Ty) {
        let collections = ty.only(kinds);
        for &site in collections.sites() {
            match site {
                Site::Collection(Family::Dict, id) => self.put(id, None, item),
                Site::Collection(_, id) => self.store(Cell::Items(id), item),
                _ => {}
            }
        }
        if collections.bare_kinds() != Kinds::NONE || may_wrap(ty) {
            self.escape(item);
        }
    }

    /// Allows for the collections among `ty` to lose any of their items.
    pub fn remove_from(&mut self, ty: &Ty) {
        for site in ty.sites() {
            if let &Site::Collection(_, id) = site {
                self.store(Cell::Losses(id), &Ty::NULL);
            }
        }
    }

    pub fn may_lose(&mut self, id: CollectionId) -> bool {
        !self.read_as_it_is(Cell::Losses(id)).is_never()
    }

    /// Whether all of `ty` are Arrays in which every `index` is below the length, or within `beyond`
    /// of it.
    fn has_room(&mut self, ty: &Ty, index: &Ty, beyond: i64) -> bool {
        let Some(index) = index.whole().filter(|index| index.low >= 0) else { return false };
        ty.bare_kinds().without(Kinds::NULL) == Kinds::NONE
            && ty.sites().iter().all(|&site| match site {
                Site::Collection(Family::Array, id) => {
                    index.high < self.found.shapes.all[id.0].length as i64 + beyond
                        && !self.may_lose(id)
                }
                _ => false,
            })
    }

    /// What a `for` visits.
    pub fn iterate(&mut self, ty: &Ty) -> Ty {
        let keys = if ty.may_be(Kinds::KEYED) { Ty::STR } else { Ty::NEVER };
        let generators = ty.only(Kinds::FUNCTION | Kinds::OBJECT);
        self.escape(&generators.only(Kinds::FUNCTION));
        let generated = if generators.is_never() { Ty::NEVER } else { Ty::ANY };
        let pieces = ty.only(Kinds::STR | Kinds::BYTES);
        Ty::from_iter([self.contents(ty, Kinds::LISTS), keys, generated, pieces])
    }

    pub fn index(&mut self, ty: &Ty, index: &Ty) -> Ty {
        if ty.is(Kinds::ARRAY) && self.has_room(ty, index, 0) {
            return self.contents(ty, Kinds::ARRAY);
        }
        let mut pairs = Ty::NEVER;
        if ty.may_be(Kinds::PAIR_LIST) {
            let values = self.contents(&ty.only(Kinds::PAIR_LIST), Kinds::PAIR_LIST);
            self.escape(&values);
            pairs = Ty::of(Kinds::PAIR);
        }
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
        let operands = self.values(operands);
        let given = operands.last().cloned().unwrap_or_default();
        let held = match place {
            Place::Var(variable) => self.variable(*variable),
            Place::Field(_, slot) => self.get_slot(self.world.classes.first_declared(*slot)),
            Place::Element(..) => self.index(&holder, &Ty::NUM),
            Place::Entry(_, key) => self.key(&holder, key),
            Place::Fixed(_) => holder.clone(),
        };
        // Storing past the end leaves nulls in the gap.
        let item = match op {
            Op::SetIndex if self.has_room(&held, &operands[0], 1) => given.clone(),
            Op::SetIndex => given.or_null(),
            Op::SetSlice => {
                self.remove_from(&held);
                self.contents(&given, Kinds::ARRAY)
            }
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
