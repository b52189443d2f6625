//! What each operator means, in the IR's operations.

use super::Sugar;
use crate::ir::{Expr, Kind, Literal, Op, not};
use crate::source::Span;
use crate::syntax::ast::{BinaryOp, Comparison, Connective, Operator, UnaryOp};

/// A value as a Boolean.
pub fn truth(mut value: Expr, span: Span) -> Expr {
    // A condition has no use for a match's captures.
    if let Kind::Op(op @ Op::Match, _) = &mut value.kind {
        *op = Op::IsMatch;
    }
    Expr::op(Op::Truth, span, [value])
}

/// An element or a field is coerced as soon as it is read, so that nothing need hold on to it.
fn read_as_number(operand: Expr) -> Expr {
    match operand.kind {
        Kind::Op(Op::Index | Op::Key | Op::Field, _) => {
            Expr::op(Op::ToNum, operand.span, [operand])
        }
        _ => operand,
    }
}

/// `written` is where the operand stands.
pub fn unary(op: Operator<UnaryOp>, operand: Expr, written: Span) -> Expr {
    let operation = match op.kind {
        UnaryOp::Not => return not(truth(operand, written)),
        UnaryOp::Negate => Op::Negate,
        UnaryOp::Plus => Op::ToNum,
        UnaryOp::BitNot => Op::BitNot,
        UnaryOp::Sqrt => Op::Sqrt,
        UnaryOp::Floor => Op::Floor,
        UnaryOp::Ceil => Op::Ceil,
        UnaryOp::Round => Op::Round,
        UnaryOp::Int => Op::Trunc,
        UnaryOp::Abs => Op::Abs,
        UnaryOp::Upper => Op::Upper,
        UnaryOp::Lower => Op::Lower,
        UnaryOp::Length => Op::Length,
        UnaryOp::Count => Op::Count,
        UnaryOp::TypeOf => Op::TypeOf,
    };
    Expr::op(operation, op.span, [operand])
}

impl Sugar<'_> {
    pub fn combine(&mut self, left: Expr, op: BinaryOp, right: Expr, span: Span) -> Expr {
        let operation = match op {
            BinaryOp::Logic(connective) => {
                return logic(truth(left, span), connective, truth(right, span));
            }
            BinaryOp::ValueLogic(connective) => {
                return self.value_logic(left, connective, right, span);
            }
            BinaryOp::Coalesce => {
                return self.on_left(left, |left| {
                    Expr::choice(Expr::op(Op::IsNull, span, [left.clone()]), right, left)
                });
            }
            BinaryOp::Range => {
                return Expr::op(
                    Op::Range,
                    span,
                    [left, right].map(|end| Expr::op(Op::ToNum, span, [end])),
                );
            }
            BinaryOp::PathFirst | BinaryOp::PathExists | BinaryOp::PathAll => {
                return self.path_query(left, op, right, span);
            }
            BinaryOp::ReplaceWith => unreachable!("only `~=` lowers `->`"),
            BinaryOp::CompareNumbers(comparison) => pick(
                comparison,
                [Op::NumEq, Op::NumNe, Op::NumLt, Op::NumLe, Op::NumGt, Op::NumGe, Op::NumCompare],
            ),
            BinaryOp::CompareStrings(comparison) => pick(
                comparison,
                [Op::StrEq, Op::StrNe, Op::StrLt, Op::StrLe, Op::StrGt, Op::StrGe, Op::StrCompare],
            ),
            BinaryOp::CompareCaseless(comparison) => pick(
                comparison,
                [
                    Op::CaselessEq,
                    Op::CaselessNe,
                    Op::CaselessLt,
                    Op::CaselessLe,
                    Op::CaselessGt,
                    Op::CaselessGe,
                    Op::CaselessCompare,
                ],
            ),
            BinaryOp::Power => Op::NumPow,
            BinaryOp::Multiply => Op::NumMul,
            BinaryOp::Divide => Op::NumDiv,
            BinaryOp::Modulo => Op::NumRem,
            BinaryOp::Add => Op::NumAdd,
            BinaryOp::Subtract => Op::NumSub,
            BinaryOp::Concat => Op::Concat,
            BinaryOp::Union => Op::Union,
            BinaryOp::Intersection => Op::Intersection,
            BinaryOp::Difference => Op::Difference,
            BinaryOp::ShiftLeft => Op::ShiftLeft,
            BinaryOp::ShiftRight => Op::ShiftRight,
            BinaryOp::BitAnd => Op::BitAnd,
            BinaryOp::BitXor => Op::BitXor,
            BinaryOp::BitOr => Op::BitOr,
            BinaryOp::Divides => Op::Divides,
            BinaryOp::NotDivides => Op::NotDivides,
            BinaryOp::In => Op::In,
            BinaryOp::NotIn => Op::NotIn,
            BinaryOp::Subset => Op::Subset,
            BinaryOp::Superset => Op::Superset,
            BinaryOp::Equivalent => Op::Equivalent,
            BinaryOp::InstanceOf => Op::InstanceOf,
            BinaryOp::Does => Op::Does,
            BinaryOp::Can => Op::Can,
            BinaryOp::Match => Op::Match,
            BinaryOp::Same => Op::Same,
            BinaryOp::NotSame => return not(Expr::op(Op::Same, span, [left, right])),
            BinaryOp::Default => Op::Default,
        };
        let is_numeric = matches!(
            operation,
            Op::NumAdd
                | Op::NumSub
                | Op::NumMul
                | Op::NumDiv
                | Op::NumRem
                | Op::NumPow
                | Op::NumLt
                | Op::NumLe
                | Op::NumGt
                | Op::NumGe
                | Op::NumCompare
        );
        Expr::op(
            operation,
            span,
            [left, right].map(|operand| if is_numeric { read_as_number(operand) } else { operand }),
        )
    }

    /// Evaluates `left` once, for an operator that both tests it and may give it.
    fn on_left(&mut self, left: Expr, operator: impl FnOnce(Expr) -> Expr) -> Expr {
        let mut setup = Vec::new();
        let left = self.reusable("left", left, &mut setup);
        Expr::after(setup, operator(left))
    }

    fn value_logic(&mut self, left: Expr, connective: Connective, right: Expr, span: Span) -> Expr {
        let test = |value: &Expr| Expr::op(Op::Truth, span, [value.clone()]);
        let boolean = |truth| Expr::from(Literal::Bool(truth));
        match connective {
            Connective::And => self.on_left(left, |left| Expr::choice(test(&left), right, left)),
            Connective::Or => self.on_left(left, |left| Expr::choice(test(&left), left, right)),
            Connective::OnlyIf => Expr::choice(truth(left, span), right, boolean(true)),
            Connective::ButNot => {
                let mut setup = Vec::new();
                let left = self.temporary("left", left, &mut setup);
                let both = logic(test(&left), Connective::And, truth(right, span));
                Expr::after(setup, Expr::choice(both, boolean(false), left))
            }
            Connective::Nand => Expr::op(Op::NandValue, span, [left, right]),
            Connective::Xor => Expr::op(Op::XorValue, span, [left, right]),
            Connective::Nor => Expr::op(Op::NorValue, span, [left, right]),
            Connective::Xnor => Expr::op(Op::XnorValue, span, [left, right]),
        }
    }
}

fn pick(comparison: Comparison, [eq, ne, lt, le, gt, ge, three_way]: [Op; 7]) -> Op {
    match comparison {
        Comparison::Equal => eq,
        Comparison::NotEqual => ne,
        Comparison::Less => lt,
        Comparison::LessOrEqual => le,
        Comparison::Greater => gt,
        Comparison::GreaterOrEqual => ge,
        Comparison::ThreeWay => three_way,
    }
}

/// Connects two Booleans. `xor`, `xnor` and `nand` always evaluate both.
fn logic(left: Expr, connective: Connective, right: Expr) -> Expr {
    let and = |a, b| Expr::from(Kind::And(Box::new(a), Box::new(b)));
    let or = |a, b| Expr::from(Kind::Or(Box::new(a), Box::new(b)));
    match connective {
        Connective::And => and(left, right),
        Connective::Or => or(left, right),
        Connective::Nor => not(or(left, right)),
        Connective::ButNot => and(left, not(right)),
        Connective::OnlyIf => or(not(left), right),
        Connective::Nand => not(Expr::op(Op::Both, Span::NONE, [left, right])),
        Connective::Xor => Expr::op(Op::Differ, Span::NONE, [left, right]),
        Connective::Xnor => not(Expr::op(Op::Differ, Span::NONE, [left, right])),
    }
}
