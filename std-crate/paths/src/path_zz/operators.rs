//! ZZPath's operators: those of ZuzuScript, applied to the first node of each operand.

use zuzu_runtime::prelude::*;

use super::{logic, primitive, primitives};
use crate::zpath::{Nodes, Operands, Operator, single};

/// From the loosest to the tightest.
pub const OPERATORS: &[Operator] = &[
    Operator::infix("or ⋁", 2, |op| single(op.is_true(0)? || op.is_true(1)?)),
    Operator::infix("or? ⋁?", 2, logic::or_value),
    Operator::infix("onlyif ⊨", 4, |op| single(!op.is_true(0)? || op.is_true(1)?)).grouping_right(),
    Operator::infix("onlyif? ⊨?", 4, logic::onlyif_value).grouping_right(),
    Operator::infix("xor ⊻", 5, |op| single(op.is_true(0)? != op.is_true(1)?)),
    Operator::infix("xor? ⊻?", 5, logic::xor_value),
    Operator::infix("nor ⊽", 5, |op| single(!(op.is_true(0)? || op.is_true(1)?))),
    Operator::infix("nor? ⊽?", 5, logic::nor_value),
    Operator::infix("xnor ↔", 5, |op| single(op.is_true(0)? == op.is_true(1)?)),
    Operator::infix("xnor? ↔?", 5, logic::xnor_value),
    Operator::infix("and ⋀", 7, logic::and),
    Operator::infix("and? ⋀?", 7, logic::and_value),
    Operator::infix("nand ⊼", 7, |op| single(!(op.is_true(0)? && op.is_true(1)?))),
    Operator::infix("nand? ⊼?", 7, logic::nand_value),
    Operator::infix("butnot ⊭", 7, |op| single(op.is_true(0)? && !op.is_true(1)?)),
    Operator::infix("butnot? ⊭?", 7, logic::butnot_value),
    Operator::infix("== ≡", 8, |op| single(equal(op)?)),
    Operator::infix("!= ≢", 8, |op| single(!equal(op)?)),
    Operator::infix("=", 10, |op| op.arithmetic(|a, b| a == b)),
    Operator::infix("≠", 10, |op| op.arithmetic(|a, b| a != b)),
    Operator::infix("<", 10, |op| op.arithmetic(|a, b| a < b)),
    Operator::infix(">", 10, |op| op.arithmetic(|a, b| a > b)),
    Operator::infix("<= ≤", 10, |op| op.arithmetic(|a, b| a <= b)),
    Operator::infix(">= ≥", 10, |op| op.arithmetic(|a, b| a >= b)),
    Operator::infix("<=> ≶ ≷", 10, |op| op.arithmetic(num::compare)),
    Operator::infix("divides ∣", 10, |op| op.arithmetic(num::divides)),
    Operator::infix("∤", 10, |op| op.arithmetic(num::not_divides)),
    Operator::infix("eq", 10, |op| on_texts(op, ops::str_eq)),
    Operator::infix("ne", 10, |op| on_texts(op, ops::str_ne)),
    Operator::infix("gt", 10, |op| on_texts(op, ops::str_gt)),
    Operator::infix("ge", 10, |op| on_texts(op, ops::str_ge)),
    Operator::infix("lt", 10, |op| on_texts(op, ops::str_lt)),
    Operator::infix("le", 10, |op| on_texts(op, ops::str_le)),
    Operator::infix("cmp", 10, |op| on_texts(op, ops::str_cmp)),
    Operator::infix("eqi", 10, |op| on_texts(op, ops::caseless_eq)),
    Operator::infix("nei", 10, |op| on_texts(op, ops::caseless_ne)),
    Operator::infix("gti", 10, |op| on_texts(op, ops::caseless_gt)),
    Operator::infix("gei", 10, |op| on_texts(op, ops::caseless_ge)),
    Operator::infix("lti", 10, |op| on_texts(op, ops::caseless_lt)),
    Operator::infix("lei", 10, |op| on_texts(op, ops::caseless_le)),
    Operator::infix("cmpi", 10, |op| on_texts(op, ops::caseless_cmp)),
    Operator::infix("~", 10, |op| on_texts(op, ops::matches)),
    Operator::infix("in ∈", 10, |op| single(is_member(op)?)),
    Operator::infix("∉", 10, |op| single(!is_member(op)?)),
    Operator::infix("subsetof ⊂", 10, |op| on_collections(op, ops::subset)),
    Operator::infix("supersetof ⊃", 10, |op| on_collections(op, ops::superset)),
    Operator::infix("equivalentof ⊂⊃", 10, |op| on_collections(op, ops::equivalent)),
    Operator::infix("can", 10, can),
    Operator::infix("|", 12, |op| op.arithmetic(num::bit_or)),
    Operator::infix("^", 14, |op| op.arithmetic(num::bit_xor)),
    Operator::infix("&", 16, |op| op.arithmetic(num::bit_and)),
    Operator::infix("<< «", 18, |op| single(ops::shift_left(&value(op, 0)?, op.number(1)?)?)),
    Operator::infix(">> »", 18, |op| single(ops::shift_right(&value(op, 0)?, op.number(1)?)?)),
    Operator::infix("union ⋃", 20, |op| on_collections(op, ops::union)),
    Operator::infix("intersection ⋂", 20, |op| on_collections(op, ops::intersection)),
    Operator::infix("∖", 20, |op| on_collections(op, ops::difference)),
    Operator::infix("\\", 20, |op| on_collections(op, ops::difference)).spaced(),
    Operator::infix("_", 21, |op| on_texts(op, ops::concat)).spaced(),
    Operator::infix("+", 22, |op| op.arithmetic(|a, b| a + b)).spaced(),
    Operator::infix("-", 22, |op| op.arithmetic(|a, b| a - b)).spaced(),
    Operator::infix("*", 24, |op| op.arithmetic(|a, b| a * b)).spaced(),
    Operator::infix("×", 24, |op| op.arithmetic(|a, b| a * b)),
    Operator::infix("/", 24, |op| op.arithmetic(|a, b| a / b)).spaced(),
    Operator::infix("÷", 24, |op| op.arithmetic(|a, b| a / b)),
    Operator::infix("mod", 24, |op| op.arithmetic(num::rem)),
    Operator::infix("**", 26, |op| op.arithmetic(num::pow)).spaced().grouping_right(),
    Operator::prefix("+", |op| single(op.number(0)?)),
    Operator::prefix("-", |op| single(-op.number(0)?)),
    Operator::prefix("√", |op| single(op.number(0)?.sqrt())),
    Operator::prefix("! ¬", |op| single(!op.is_true(0)?)),
    Operator::prefix("~", |op| single(num::bit_not(op.number(0)?))),
];

type Binary<T> = fn(&Value, &Value) -> Result<T>;

fn value(op: Operands, index: usize) -> Result<Value> {
    primitive(op.first(index)?)
}

/// One node is the collection itself. Any other number of nodes are its items.
fn collection(op: Operands, index: usize) -> Result<Value> {
    match &op.nodes(index)?[..] {
        [only] => only.primitive(),
        items => primitives(items),
    }
}

fn on_texts<T: Into<Value>>(op: Operands, compute: Binary<T>) -> Result<Nodes> {
    single(compute(&op.text(0)?.into(), &op.text(1)?.into())?)
}

fn on_collections<T: Into<Value>>(op: Operands, compute: Binary<T>) -> Result<Nodes> {
    single(compute(&collection(op, 0)?, &collection(op, 1)?)?)
}

fn equal(op: Operands) -> Result<bool> {
    op.first(0)?.zip(op.first(1)?).map_or(Ok(false), |(left, right)| left.equals(&right))
}

fn is_member(op: Operands) -> Result<bool> {
    ops::is_in(&value(op, 0)?, &collection(op, 1)?)
}

/// Unlike the script's `can`, this knows a few methods of the built-in types.
fn can(op: Operands) -> Result<Nodes> {
    let (receiver, method) = (value(op, 0)?, value(op, 1)?);
    let built_in: &[&str] = match receiver.unwrapped().kind() {
        Kind::Array(_) | Kind::Bag(_) | Kind::Set(_) => {
            &["length", "empty", "contains", "push", "to_Array", "to_Bag", "to_Set"]
        }
        Kind::Dict(_) | Kind::PairList(_) => {
            &["length", "empty", "exists", "keys", "values", "to_Array"]
        }
        Kind::Str(_) | Kind::Bytes(_) => &["length"],
        _ => &[],
    };
    let is_built_in = method.as_str().is_some_and(|name| built_in.contains(&name));
    single(is_built_in || ops::can(&receiver, &method)?)
}
