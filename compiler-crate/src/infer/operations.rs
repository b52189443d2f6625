//! What each operation gives, and what becomes of its operands.

use super::cells::Cell;
use super::solver::Solver;
use super::{Family, Interval, Kinds, Site, Ty, World};
use crate::bundled::Item;
use crate::ir::{Expr, Kind, Literal, Op, Type};
use crate::operations::{Operand, Repr};

impl<'a> Solver<'a> {
    pub fn operation(&mut self, whole: &'a Expr, op: Op, operands: &'a [Expr]) -> Ty {
        if op == Op::Range {
            let item = self.counted(operands);
            return self.collection(whole, Family::Array, &[item]);
        }
        let types = self.values(operands);
        if types.iter().any(Ty::is_never) {
            return Ty::NEVER;
        }
        if let Some((annotation, or_null)) = annotation_of(op, operands) {
            return self.expect(&operands[0], &types[0], &annotation, or_null);
        }
        if matches!(op, Op::Key | Op::SetKey | Op::Index) {
            self.note_use(whole, &operands[0], &types[0]);
        }
        let slot = || match operands[1].kind {
            Kind::Literal(Literal::Slot(slot)) => self.world.classes.first_declared(slot),
            _ => unreachable!("a field has a slot"),
        };
        match (op, &types[..]) {
            (Op::Field, _) => self.get_slot(slot()),
            (Op::SetField, [_, _, value]) => {
                self.set_slot(slot(), value);
                Ty::NULL
            }
            (Op::Weaken, [value]) if self.world.specialise => value.or_null(),
            _ if !self.world.specialise => self.by_form(op, &types),

            (Op::Index, [container, index]) => self.index(container, index),
            (Op::Slice, [container, ..]) => self.slice(whole, container),
            (Op::Key, [container, _]) => self.key(container, &operands[1]),
            (Op::SetKey, [container, _, value]) => {
                self.set_key(container, &operands[1], value);
                Ty::NULL
            }
            (Op::Part, [container, ..]) => self.part(container, operands[2].as_text()),
            (Op::JoinArrays | Op::ToSet | Op::ToBag, _) => {
                let items: Vec<Ty> = types.iter().map(|list| self.iterate(list)).collect();
                let families = [(Op::ToSet, Family::Set), (Op::ToBag, Family::Bag)];
                let family = families.iter().find(|it| it.0 == op).map_or(Family::Array, |it| it.1);
                self.collection(whole, family, &items)
            }
            (Op::Union | Op::Intersection | Op::Difference, _) => {
                let items: Vec<Ty> = types.iter().map(|set| self.iterate(set)).collect();
                self.collection(whole, Family::Set, &items)
            }
            (Op::Describe, [code, _, outer_values, _]) => {
                // Only scalars and further blueprints are read from what this gives.
                outer_values.sites().iter().for_each(|&site| self.call_unseen(site));
                if matches!(operands[3].kind, Kind::Literal(Literal::Bool(true))) {
                    self.escape(&code.only(Kinds::CLASS));
                }
                Ty::NULL
            }
            (Op::Default, [given, fallbacks]) => self.with_defaults(whole, given, fallbacks),
            (Op::HasMethod, _) => Ty::BOOL,
            (Op::Can, [subject, _]) => {
                self.escape(&subject.only(Kinds::OBJECT | Kinds::CLASS));
                Ty::BOOL
            }
            (Op::Match, _) => self.matches(whole),
            (Op::CompilePath, [path, _]) if !self.world.has_path_languages => {
                let Kind::Literal(Literal::Definition(language)) = &operands[1].kind else {
                    unreachable!("a path has a language")
                };
                let compiled = match language.item() {
                    Some((_, Item::Class(class))) => Site::LibraryInstance(class).into(),
                    _ => Ty::ANY,
                };
                let given = path.only(Kinds::OBJECT);
                if path.may_be(Kinds::STR) { given.join(&compiled) } else { given }
            }
            (Op::NewRegexp, _) => Ty::of(Kinds::REGEXP),
            (Op::ProgramArguments, _) => self.collection(whole, Family::Array, &[Ty::STR]),
            (Op::Length, _) => Ty::number(Interval::LENGTH),
            (Op::Count, [counted]) if !counted.may_be(Kinds::OBJECT) => {
                Ty::number(Interval::LENGTH)
            }
            (Op::StrCompare | Op::CaselessCompare, _) => Ty::number(Interval::SIGN),
            (Op::Output, _) => Ty::of(Kinds::STR).join(&types[0].only(Kinds::BYTES)),
            (Op::Concat, _) => joined(&types[0], &types[1]),
            (
                Op::BitNot | Op::BitAnd | Op::BitOr | Op::BitXor | Op::ShiftLeft | Op::ShiftRight,
                _,
            ) => {
                let is_shift = matches!(op, Op::ShiftLeft | Op::ShiftRight);
                let bytes = types[..if is_shift { 1 } else { types.len() }].iter();
                let bytes = bytes.map(|ty| ty.only(Kinds::BYTES)).min_by_key(|ty| !ty.is_never());
                Ty::number(self.interval(op, operands, &types)).join(&bytes.unwrap_or_default())
            }
            _ => match self.by_form(op, &types) {
                number if number == Ty::NUM => Ty::number(self.interval(op, operands, &types)),
                other => other,
            },
        }
    }

    /// An operation that gives a scalar only looks at its operands. Any other may keep them.
    fn by_form(&mut self, op: Op, types: &[Ty]) -> Ty {
        let forms = op.candidates(self.world.specialise);
        let fits = |operands: &[Operand]| {
            operands.iter().zip(types).all(|(&operand, ty)| accepts(self.world, operand, ty))
        };
        let general = &forms[forms.len() - 1];
        let (form, is_library) = match op {
            Op::Library(_) => (forms.iter().find(|it| fits(it.operands)).unwrap_or(general), true),
            _ => (general, false),
        };
        let is_scalar = matches!(form.result, Repr::Bool | Repr::Num | Repr::Str);
        if is_library || !is_scalar || op == Op::Replace {
            types.iter().for_each(|ty| _ = self.escape(ty));
        }
        Ty::of_repr(form.result)
    }

    /// The results of a numeric operation, if they are all whole.
    fn interval(&self, op: Op, operands: &[Expr], types: &[Ty]) -> Option<Interval> {
        let coerced = |expr: &Expr| match &expr.kind {
            Kind::Literal(literal) => self.world.literal(literal).coerced(),
            _ => self.found.expressions.get(expr.id)?.coerced(),
        };
        match (op, types, operands.first().map(|first| &first.kind)) {
            _ if self.world.program.library.is_some() => None,
            (Op::Floor | Op::Trunc | Op::Ceil, _, Some(Kind::Op(Op::NumDiv, sides))) => {
                Interval::quotient(coerced(&sides[0])?, coerced(&sides[1])?)
            }
            (_, [a], _) => Interval::unary(op, a.coerced()?),
            (_, [a, b], _) => Interval::binary(op, a.coerced(), b.coerced()),
            _ => None,
        }
    }

    /// False, or an Array of groups, or with the flag `g` an Array of those.
    fn matches(&mut self, whole: &Expr) -> Ty {
        let pattern = match &whole.operands()[1].kind {
            Kind::Literal(literal) => Some(literal),
            Kind::Var(variable) => self.world.usage[*variable].constant(),
            _ => None,
        };
        let mut items = Ty::STR.or_null();
        if !matches!(pattern, Some(Literal::Regexp { flags, .. }) if !flags.contains('g')) {
            let groups = Site::Collection(Family::Array, self.collection_id(whole, 1)).into();
            self.add_to(&groups, Kinds::ARRAY, &items);
            items = items.join(&groups);
        }
        self.collection(whole, Family::Array, &[items]).join(&Ty::FALSE)
    }

    /// What a field holds. The runtime writes those of an `Exception` itself.
    pub fn get_slot(&mut self, slot: crate::ir::Slot) -> Ty {
        if slot.class.is_some() { self.read(Cell::Slot(slot)) } else { Ty::ANY }
    }

    pub fn set_slot(&mut self, slot: crate::ir::Slot, value: &Ty) {
        if slot.class.is_some() {
            self.store(Cell::Slot(slot), value)
        } else {
            _ = self.escape(value)
        }
    }
}

/// `a _ b`: only two BinaryStrings give a BinaryString.
pub fn joined(a: &Ty, b: &Ty) -> Ty {
    let has_bytes = a.may_be(Kinds::BYTES) && b.may_be(Kinds::BYTES);
    Ty::of(if has_bytes { Kinds::STR | Kinds::BYTES } else { Kinds::STR })
}

/// What an operation checks its first operand to be, and whether null passes too.
pub fn annotation_of(op: Op, operands: &[Expr]) -> Option<(Type, bool)> {
    match (op, operands.get(1).map(|second| &second.kind)) {
        (Op::ExpectNum, _) => Some((Type::Builtin("Number"), false)),
        (Op::ExpectBool, _) => Some((Type::Builtin("Boolean"), false)),
        (Op::ExpectStr, _) => Some((Type::Builtin("String"), false)),
        (Op::Expect | Op::ExpectOrNull, Some(Kind::Literal(Literal::Type(ty)))) => {
            Some((ty.clone(), op == Op::ExpectOrNull))
        }
        _ => None,
    }
}

/// Whether a form can take every value of `ty` as this operand.
pub fn accepts(world: &World, operand: Operand, ty: &Ty) -> bool {
    match operand {
        Operand::Bool => ty.is(Kinds::BOOL),
        Operand::Num | Operand::Count => ty.is(Kinds::NUM),
        Operand::Coerced | Operand::Index => ty.is(Kinds::NUMERIC),
        Operand::Whole => ty.whole().is_some(),
        Operand::Integral => ty.coerced().is_some(),
        Operand::Natural => ty.coerced().is_some_and(|interval| interval.low >= 0),
        Operand::Int => ty.is(Kinds::INT),
        Operand::Numeric => ty.is(Kinds::NUM) || ty.is(Kinds::INT),
        Operand::Str | Operand::OwnStr | Operand::StrPlace => ty.is(Kinds::STR),
        Operand::Text | Operand::Key => ty.is(Kinds::STR),
        Operand::Scalar | Operand::ScalarRef => ty.is(Kinds::SCALAR),
        Operand::Shown | Operand::Plain => world.is_plain(ty),
        Operand::Array => ty.is(Kinds::ARRAY),
        Operand::MaybeArray => ty.is(Kinds::ARRAY | Kinds::NULL),
        Operand::Dict => ty.is(Kinds::DICT),
        Operand::Item => true,
        Operand::Operand | Operand::Ref | Operand::Own | Operand::Fixed | Operand::Rest => true,
    }
}
