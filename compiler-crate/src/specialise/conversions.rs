//! Boxing and unboxing.

use crate::bundled::Gives;
use crate::ir::{Literal, MapKind};
use crate::operations::Repr;
use crate::typed::{Block, Expr, Kind, Operation};

/// `expr` as a `wanted`, which its value is proven to suit.
pub fn convert(mut expr: Expr, wanted: Repr) -> Expr {
    if expr.repr == wanted {
        return expr;
    }
    let is_number = |repr| matches!(repr, Repr::Num | Repr::Whole);
    match &mut expr.kind {
        Kind::Literal(Literal::Num(number)) if is_number(wanted) && number.fract() == 0.0 => {
            return Expr { repr: wanted, ..expr };
        }
        Kind::Literal(Literal::Null) if matches!(wanted, Repr::Nullable(_) | Repr::Any) => {
            return Expr { repr: wanted, ..expr };
        }
        Kind::Apply(Operation::Convert, operands) if operands[0].repr != Repr::Null => {
            return convert(operands.remove(0), wanted);
        }
        Kind::Apply(Operation::Array | Operation::Map(MapKind::Dict), items)
            if items.is_empty() =>
        {
            expr.repr = expr.repr.with_item(wanted.item());
            if expr.repr == wanted {
                return expr;
            }
        }
        // Its `Option` becomes either type as easily.
        Kind::Apply(Operation::Library(call), _)
            if wanted == Repr::Any
                && matches!(call.function.signature().result, Gives::OrNull(_)) =>
        {
            return Expr { repr: wanted, ..expr };
        }
        Kind::Block(_) | Kind::If(..) | Kind::Match(..) | Kind::Try(..)
            if expr.repr != Repr::Null =>
        {
            expr.outcomes_mut().into_iter().for_each(|block| convert_value(block, wanted));
            return Expr { repr: wanted, ..expr };
        }
        _ => {}
    }
    let is_direct = match (expr.repr, wanted) {
        (Repr::Whole, _) => wanted == Repr::Num,
        (Repr::Num, Repr::Whole) | (_, Repr::Any) => true,
        (from @ (Repr::Num | Repr::Bool), Repr::Nullable(present)) => from == *present,
        (from, _) => from.is_boxed(),
    };
    if !is_direct {
        let between = if expr.repr == Repr::Whole { Repr::Num } else { Repr::Any };
        expr = convert(expr, between);
        if between == Repr::Num && wanted != Repr::Any && wanted != Repr::Nullable(&Repr::Num) {
            expr = Operation::Convert.on([expr], Repr::Any, 0);
        }
    }
    Operation::Convert.on([expr], wanted, 0)
}

/// A block with no value gives null.
pub fn convert_value(block: &mut Block, wanted: Repr) {
    if !block.diverges() {
        let value = block.value.take().map_or(Expr::NULL, |value| *value);
        block.value = Some(Box::new(convert(value, wanted)));
    }
}

/// Whether it is made of Number literals, which can be spelt as either sort of number.
pub fn is_flexible(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Literal(Literal::Num(_)) => true,
        Kind::Block(_) | Kind::If(..) | Kind::Match(..) | Kind::Try(..) => {
            expr.blocks().iter().all(|block| block.value.as_deref().is_none_or(is_flexible))
        }
        _ => false,
    }
}

/// Adds what is left of `expr` when nothing uses its value.
pub fn discard(mut expr: Expr, out: &mut Vec<Expr>) {
    match &mut expr.kind {
        Kind::Literal(_) | Kind::Var(_) | Kind::Apply(Operation::External(_), _) => return,
        Kind::Apply(Operation::Convert | Operation::Get(_) | Operation::Hold, operands) => {
            return discard(operands.remove(0), out);
        }
        Kind::Block(_) | Kind::If(..) | Kind::Match(..) | Kind::Try(..) => {
            for block in expr.outcomes_mut() {
                block.value.take().into_iter().for_each(|it| discard(*it, &mut block.statements));
            }
            expr.repr = Repr::Null;
        }
        _ => {}
    }
    let declares = |statement: &Expr| {
        matches!(statement.kind, Kind::Let(..) | Kind::Apply(Operation::EnterScope, _))
    };
    match expr.kind {
        Kind::Block(block) if !block.statements.iter().any(declares) => {
            out.extend(block.statements)
        }
        _ => out.push(expr),
    }
}
