//! What each operator rule of the grammar means.

use crate::syntax::ast::{AssignOp, BinaryOp, Comparison, Connective, Operator, Step, UnaryOp};
use crate::syntax::tree::{Node, Rule};

/// The operator within the node of a precedence level.
pub fn binary(level: &Node) -> Operator<BinaryOp> {
    use BinaryOp::*;
    use Comparison::*;

    let logic = |connective| {
        if level.has(Rule::keeps_value) { ValueLogic(connective) } else { Logic(connective) }
    };
    let node = level.first();
    let kind = match node.rule() {
        Rule::power => Power,
        Rule::multiply => Multiply,
        Rule::divide => Divide,
        Rule::modulo => Modulo,
        Rule::add => Add,
        Rule::subtract => Subtract,
        Rule::concat => Concat,
        Rule::union => Union,
        Rule::intersection => Intersection,
        Rule::difference => Difference,
        Rule::range => Range,
        Rule::shift_left => ShiftLeft,
        Rule::shift_right => ShiftRight,
        Rule::bit_and => BitAnd,
        Rule::bit_xor => BitXor,
        Rule::bit_or => BitOr,
        Rule::num_eq => CompareNumbers(Equal),
        Rule::num_ne => CompareNumbers(NotEqual),
        Rule::num_lt => CompareNumbers(Less),
        Rule::num_le => CompareNumbers(LessOrEqual),
        Rule::num_gt => CompareNumbers(Greater),
        Rule::num_ge => CompareNumbers(GreaterOrEqual),
        Rule::num_cmp => CompareNumbers(ThreeWay),
        Rule::str_eq => CompareStrings(Equal),
        Rule::str_ne => CompareStrings(NotEqual),
        Rule::str_lt => CompareStrings(Less),
        Rule::str_le => CompareStrings(LessOrEqual),
        Rule::str_gt => CompareStrings(Greater),
        Rule::str_ge => CompareStrings(GreaterOrEqual),
        Rule::str_cmp => CompareStrings(ThreeWay),
        Rule::str_eqi => CompareCaseless(Equal),
        Rule::str_nei => CompareCaseless(NotEqual),
        Rule::str_lti => CompareCaseless(Less),
        Rule::str_lei => CompareCaseless(LessOrEqual),
        Rule::str_gti => CompareCaseless(Greater),
        Rule::str_gei => CompareCaseless(GreaterOrEqual),
        Rule::str_cmpi => CompareCaseless(ThreeWay),
        Rule::divides => Divides,
        Rule::not_divides => NotDivides,
        Rule::is_in => In,
        Rule::not_in => NotIn,
        Rule::subset => Subset,
        Rule::superset => Superset,
        Rule::equivalent => Equivalent,
        Rule::instance_of => InstanceOf,
        Rule::does => Does,
        Rule::can => Can,
        Rule::matches => Match,
        Rule::path_first => PathFirst,
        Rule::path_exists => PathExists,
        Rule::path_all => PathAll,
        Rule::replace_with => ReplaceWith,
        Rule::same => Same,
        Rule::not_same => NotSame,
        Rule::default => Default,
        Rule::and => logic(Connective::And),
        Rule::nand => logic(Connective::Nand),
        Rule::but_not => logic(Connective::ButNot),
        Rule::xor => logic(Connective::Xor),
        Rule::nor => logic(Connective::Nor),
        Rule::xnor => logic(Connective::Xnor),
        Rule::only_if => logic(Connective::OnlyIf),
        Rule::or => logic(Connective::Or),
        Rule::coalesce => Coalesce,
        _ => node.unexpected(),
    };
    at(level, kind)
}

pub fn unary(node: &Node) -> Operator<UnaryOp> {
    let kind = match node.rule() {
        Rule::plus => UnaryOp::Plus,
        Rule::negate => UnaryOp::Negate,
        Rule::not | Rule::kw_unless => UnaryOp::Not,
        Rule::bit_not => UnaryOp::BitNot,
        Rule::sqrt => UnaryOp::Sqrt,
        Rule::floor | Rule::floor_group => UnaryOp::Floor,
        Rule::ceil | Rule::ceil_group => UnaryOp::Ceil,
        Rule::round => UnaryOp::Round,
        Rule::int => UnaryOp::Int,
        Rule::abs => UnaryOp::Abs,
        Rule::upper => UnaryOp::Upper,
        Rule::lower => UnaryOp::Lower,
        Rule::length => UnaryOp::Length,
        Rule::count => UnaryOp::Count,
        Rule::type_of => UnaryOp::TypeOf,
        _ => node.unexpected(),
    };
    at(node, kind)
}

pub fn step(node: &Node) -> Operator<Step> {
    match node.rule() {
        Rule::increment => at(node, Step::Increment),
        Rule::decrement => at(node, Step::Decrement),
        _ => node.unexpected(),
    }
}

pub fn assignment(level: &Node) -> Operator<AssignOp> {
    let node = level.first();
    let kind = match node.rule() {
        Rule::assign => AssignOp::Set,
        Rule::replace_assign => AssignOp::Replace,
        Rule::add_assign => AssignOp::Compound(BinaryOp::Add),
        Rule::subtract_assign => AssignOp::Compound(BinaryOp::Subtract),
        Rule::multiply_assign => AssignOp::Compound(BinaryOp::Multiply),
        Rule::divide_assign => AssignOp::Compound(BinaryOp::Divide),
        Rule::power_assign => AssignOp::Compound(BinaryOp::Power),
        Rule::concat_assign => AssignOp::Compound(BinaryOp::Concat),
        Rule::coalesce_assign => AssignOp::Compound(BinaryOp::Coalesce),
        _ => node.unexpected(),
    };
    at(level, kind)
}

pub fn groups_right(level: &Node) -> bool {
    match level.rule() {
        Rule::level_15 | Rule::level_2 | Rule::ternary => true,
        Rule::chain => level.has(Rule::chain_left),
        _ => false,
    }
}

fn at<T>(node: &Node, kind: T) -> Operator<T> {
    Operator { kind, span: node.span() }
}
