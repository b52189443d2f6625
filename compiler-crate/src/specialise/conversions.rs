//! Boxing and unboxing.

use crate::ir::Literal;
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
        (Repr::Num, Repr::Whole) | (Repr::Any, _) | (_, Repr::Any) => true,
        (from, to) => from != Repr::Null && !from.is_copy() && !to.is_copy(),
    };
    if !is_direct {
        let between = if expr.repr == Repr::Whole { Repr::Num } else { Repr::Any };
        expr = convert(expr, between);
        if between == Repr::Num && wanted != Repr::Any {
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
