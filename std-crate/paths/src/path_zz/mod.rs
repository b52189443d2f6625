//! `std/path/zz`: ZPath with ZuzuScript's operators and functions. The path operators' default.

mod functions;
mod logic;
mod operators;

use std::borrow::Cow;

use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

use crate::path_z::{self, EVALUATOR_CLASS, standard_evaluator};
use crate::zpath::{self, Dialect, script};

exports! {
    ZZEvaluator = lazy(evaluator_class),
    ZZPath = lazy(class),
}

static DIALECT: Dialect = Dialect {
    operators: Cow::Borrowed(operators::OPERATORS),
    functions: &[zpath::functions::COMMON, functions::FUNCTIONS],
    has_fallback: true,
};

fn evaluator_class() -> Value {
    let class = ClassBuilder::new("ZZEvaluator").child_of(&EVALUATOR_CLASS.class());
    script::evaluator_class(class, &DIALECT)
}

fn class() -> Value {
    ClassBuilder::new("ZZPath")
        .child_of(&path_z::exports::ZPath.class())
        .method("get_evaluator", |_, _| Ok(standard_evaluator(&exports::ZZEvaluator, &DIALECT)))
        .build()
}

/// The value of a node, or null for no node.
fn primitive(node: Option<zpath::Node>) -> Result<Value> {
    node.map_or(Ok(Value::NULL), |node| node.primitive())
}

/// An Array of the values of some nodes.
fn primitives(nodes: &[zpath::Node]) -> Result<Value> {
    Ok(nodes.iter().map(zpath::Node::primitive).collect::<Result<Array>>()?.into())
}
