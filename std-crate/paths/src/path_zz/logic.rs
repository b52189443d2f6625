//! ZZPath's logical operators that can give an operand's nodes, and not only a Boolean.

use zuzu_runtime::prelude::*;

use crate::zpath::{Node, Nodes, Operands, single};

/// An operand's nodes, and whether they count as true.
fn operand(op: Operands, index: usize) -> Result<(Nodes, bool)> {
    let nodes = op.nodes(index)?;
    let truth = nodes.first().map_or(Ok(false), Node::is_true)?;
    Ok((nodes, truth))
}

pub fn and(op: Operands) -> Result<Nodes> {
    if op.is_true(0)? { op.nodes(1) } else { single(false) }
}

pub fn and_value(op: Operands) -> Result<Nodes> {
    match operand(op, 0)? {
        (_, true) => op.nodes(1),
        (left, false) => Ok(left),
    }
}

pub fn or_value(op: Operands) -> Result<Nodes> {
    match operand(op, 0)? {
        (left, true) => Ok(left),
        (_, false) => op.nodes(1),
    }
}

pub fn onlyif_value(op: Operands) -> Result<Nodes> {
    if op.is_true(0)? { op.nodes(1) } else { single(true) }
}

pub fn butnot_value(op: Operands) -> Result<Nodes> {
    let (left, truth) = operand(op, 0)?;
    if truth && op.is_true(1)? { single(false) } else { Ok(left) }
}

pub fn nand_value(op: Operands) -> Result<Nodes> {
    match (op.is_true(0)?, operand(op, 1)?) {
        (false, (right, true)) => Ok(right),
        (_, (_, truth)) => single(!truth),
    }
}

pub fn xor_value(op: Operands) -> Result<Nodes> {
    match (operand(op, 0)?, operand(op, 1)?) {
        ((true_one, true), (_, false)) | ((_, false), (true_one, true)) => Ok(true_one),
        _ => single(false),
    }
}

pub fn nor_value(op: Operands) -> Result<Nodes> {
    match (operand(op, 0)?, operand(op, 1)?) {
        ((false_one, false), (_, true)) | ((_, true), (false_one, false)) => Ok(false_one),
        ((_, truth), _) => single(!truth),
    }
}

pub fn xnor_value(op: Operands) -> Result<Nodes> {
    match (operand(op, 0)?, operand(op, 1)?) {
        ((_, true), (right, _)) => Ok(right),
        ((left, false), (_, true)) => Ok(left),
        ((_, false), (_, false)) => single(true),
    }
}
