//! Collection literals, and edits of what a place holds.

use super::conversions::convert;
use super::{Known, Specialiser};
use crate::infer::{Cell, Kinds, Ty};
use crate::ir::{self, Literal, MapKind, Op};
use crate::operations::{Form, Operand, Repr, forms};
use crate::typed::{Expr, Kind, Operation, Place, Row, Storage, are_tabled};

/// A literal with more constants than this, at any depth, becomes a table. As code, rustc would
/// take long over it.
const MAX_SPELT_OUT: usize = 200;

const SET_ITEM: &[Form] = forms!(
    (Array, Index, Item) -> Null throws = Method(set_item),
    (MaybeArray, Index, Item) -> Null throws = Method(set_item)
);

/// `array[index]` where the Array is not null, which cannot fail.
pub(super) fn array_item() -> &'static Form {
    &Op::Index.candidates(true)[1]
}

impl<'a> Specialiser<'a> {
    pub(super) fn collection(&mut self, literal: &'a ir::Expr) -> Expr {
        if let Some(record) = self.record(literal) {
            return record;
        }
        let (mut rows, mut holes) = (Vec::new(), Vec::new());
        flatten(literal, &mut rows, &mut holes);
        let is_uniform = matches!(literal.kind, ir::Kind::Array(_))
            && rows[1..].windows(2).all(|pair| match pair {
                [Row::Literal(Literal::Num(_)), Row::Literal(Literal::Num(_))] => true,
                pair => {
                    matches!(pair, [Row::Literal(Literal::Str(_)), Row::Literal(Literal::Str(_))])
                }
            });
        if rows.len() - holes.len() > MAX_SPELT_OUT && !is_uniform {
            let holes = self.values(holes).into_iter().map(|it| convert(it.expr, Repr::Any));
            let holes = Vec::from_iter(holes);
            return Operation::Table(rows).on(holes, Repr::Any, 0);
        }
        let item = self.item_repr(&self.facts.type_of(literal));
        let ir::Kind::Map(kind, entries) = &literal.kind else {
            let items = literal.operands().into_iter().map(|it| self.value(it).expr);
            return array(items.collect(), item);
        };
        let repr = if *kind == MapKind::Dict { Repr::DICT.with_item(item) } else { Repr::Any };
        let entry = |(key, value): &'a (_, _)| {
            [self.value_as(key, Repr::Str), self.value_as(value, repr.item())]
        };
        Operation::Map(*kind).on(Vec::from_iter(entries.iter().flat_map(entry)), repr, 0)
    }

    pub(super) fn edit(
        &mut self,
        whole: &'a ir::Expr,
        place: &'a ir::Place,
        op: Op,
        sources: &'a [ir::Expr],
    ) -> Expr {
        let mut holders = self.values(whole.operands());
        let operands = holders.split_off(holders.len() - sources.len());
        let place = match *place {
            ir::Place::Var(variable) => {
                let known = &self.program[variable];
                if known.storage == Storage::Local && known.repr == Repr::Str && op == Op::Append {
                    return self.append(variable, operands, self.mark(whole));
                }
                let can_hold_text = matches!(known.repr.present(), Repr::Str | Repr::Any);
                if known.is_mutable && can_hold_text
                    || known.is_mutable
                        && operands.iter().any(|it| !it.expr.is_inert())
                        && known.storage.is_cell()
                {
                    Place::Var(variable)
                } else {
                    holders.push(self.read(variable).into());
                    Place::Fixed
                }
            }
            ir::Place::Field(_, slot) => Place::Field(self.facts.classes.first_declared(slot)),
            ir::Place::Element(..) => Place::Element,
            ir::Place::Entry(..) => Place::Entry,
            ir::Place::Fixed(_) => Place::Fixed,
        };
        if op == Op::SetIndex
            && operands[0].ty.is(Kinds::NUMERIC)
            && let Some(array) = self.array_in(place, &holders)
        {
            holders.extend(operands);
            let is_quiet = sources.iter().all(|source| self.only_reads(source));
            return self.set_item(place, array, holders, is_quiet, self.mark(whole));
        }
        self.edit_of(place, holders, op, operands, self.mark(whole))
    }

    fn edit_of(
        &mut self,
        place: Place,
        holders: Vec<Known>,
        op: Op,
        operands: Vec<Known>,
        line: u32,
    ) -> Expr {
        let kinds: &[Operand] = match place {
            Place::Element => &[Operand::Ref, Operand::Count],
            Place::Entry => &[Operand::Ref, Operand::Str],
            _ => &[Operand::Ref],
        };
        if let Place::Field(slot @ ir::Slot { class: Some(class), .. }) = place {
            let fields = &mut self.program.classes[class.0].fields;
            fields.iter_mut().for_each(|field| field.is_place |= field.slot.index == slot.index);
        }
        let form = &op.candidates(true)[0];
        let all = holders.into_iter().zip(kinds).chain(operands.into_iter().zip(form.operands));
        let all = Vec::from_iter(all.map(|(known, &kind)| self.passed(kind, known)));
        Operation::Edit(place, form).on(all, Repr::Null, line)
    }

    /// What a place holds, if that is an Array or null and reading it cannot fail.
    fn array_in(&self, place: Place, holders: &[Known]) -> Option<Ty> {
        let held = match (place, holders) {
            (Place::Fixed, [value]) => value.ty.clone(),
            (Place::Field(slot @ ir::Slot { class: Some(_), .. }), _) => {
                self.facts.held_in(Cell::Slot(slot))
            }
            (Place::Element, [rows, at]) if rows.ty.is(Kinds::ARRAY) && at.ty.is(Kinds::NUM) => {
                self.facts.items_of(&rows.ty).or_null()
            }
            _ => return None,
        };
        (held.is(Kinds::ARRAY | Kinds::NULL) && held.may_be(Kinds::ARRAY)).then_some(held)
    }

    /// An Array is changed where it is, so its place matters only in that it is read last.
    fn set_item(
        &mut self,
        place: Place,
        ty: Ty,
        mut operands: Vec<Known>,
        is_quiet: bool,
        line: u32,
    ) -> Expr {
        let (own, mut setup) = (operands.len() - 2, Vec::new());
        if !matches!(place, Place::Fixed) && !is_quiet {
            self.evaluate_first(&mut operands, own, &mut setup);
        }
        let given = operands.split_off(own);
        let expr = match place {
            Place::Field(slot) => self.get(operands.remove(0).expr, slot),
            Place::Element => self.in_form(array_item(), operands, line),
            _ => operands.remove(0).expr,
        };
        let form = &SET_ITEM[usize::from(ty.may_be(Kinds::NULL))];
        let operands = [Known { expr, ty }].into_iter().chain(given).collect();
        Expr::after(setup, self.in_form(form, operands, line))
    }

    /// `text _= more`, on a local String.
    fn append(&mut self, text: ir::VarId, mut more: Vec<Known>, line: u32) -> Expr {
        if !more[0].ty.is(Kinds::SCALAR) || more[0].expr.changes(text) {
            return self.edit_of(Place::Var(text), Vec::new(), Op::Append, more, line);
        }
        more.insert(0, self.read(text).into());
        let joined = self.in_form(&Op::Concat.candidates(true)[0], more, line);
        Kind::Assign(text, Box::new(joined)).statement()
    }
}

/// An Array that will only ever hold an `item`. Where that can be anything, the runtime boxes
/// `items` that all have one type.
pub fn array(items: Vec<Expr>, item: Repr) -> Expr {
    let item = if are_tabled(&items) { Repr::Any } else { item };
    let first = items.first().map_or(Repr::Any, |item| item.repr.as_item());
    let is_shared = item == Repr::Any && items.iter().all(|item| item.repr.as_item() == first);
    let given = items.into_iter().map(|it| convert(it, if is_shared { first } else { item }));
    Operation::Array.on(Vec::from_iter(given), Repr::ARRAY.with_item(item), 0)
}

fn flatten<'e>(expr: &'e ir::Expr, rows: &mut Vec<Row>, holes: &mut Vec<&'e ir::Expr>) {
    use Literal::{Bool, Int, Null, Num, Str};
    rows.push(match &expr.kind {
        ir::Kind::Literal(it @ (Null | Bool(_) | Num(_) | Int(_) | Str(_))) => {
            Row::Literal(it.clone())
        }
        ir::Kind::Array(items) => Row::Array(items.len()),
        ir::Kind::Map(kind, entries) => Row::Map(*kind, entries.len()),
        _ => {
            holes.push(expr);
            return rows.push(Row::Hole);
        }
    });
    expr.operands().into_iter().for_each(|inner| flatten(inner, rows, holes));
}
