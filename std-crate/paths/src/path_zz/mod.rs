//! `std/path/zz`: ZPath with ZuzuScript's operators and functions. The path operators' default.

mod functions;
mod logic;
mod operators;

use std::borrow::Cow;

use zuzu_std_core::prelude::*;

use crate::path_z::{ZPath, standard_evaluator};
use crate::zpath::script::{self, Evaluator, Func, PathOperator};
use crate::zpath::{self, Dialect};

module! {
    /// ZPath with ZuzuScript's operators and functions.
    classes: ZZEvaluator, ZZPath;
}

static DIALECT: Dialect = Dialect {
    operators: Cow::Borrowed(operators::OPERATORS),
    functions: &[zpath::functions::COMMON, functions::FUNCTIONS],
    has_fallback: true,
};

/// The operators and functions of ZZPath. A subclass may add its own.
#[library::class(extends = Evaluator)]
impl ZZEvaluator {
    /// An entry for each spelling of each operator.
    pub fn operator_definitions(&self) -> ArrayRef<PathOperator> {
        script::operator_table(&DIALECT)
    }

    /// An entry for each function.
    pub fn function_definitions(&self) -> ArrayRef<Func> {
        script::function_table(&DIALECT)
    }
}

/// A ZPath whose expressions are written as in ZuzuScript. The path operators use it by default.
#[library::class(extends = ZPath)]
impl ZZPath {
    /// What gives the path its operators and functions. A subclass may give another.
    pub fn get_evaluator(&self) -> ZZEvaluator {
        standard_evaluator(&ZZEvaluator::class(), &DIALECT)
    }
}

/// The value of a node, or null for no node.
fn primitive(node: Option<zpath::Node>) -> Result<Value> {
    node.map_or(Ok(Value::NULL), |node| node.primitive())
}

/// An Array of the values of some nodes.
fn primitives(nodes: &[zpath::Node]) -> Result<Value> {
    Ok(nodes.iter().map(zpath::Node::primitive).collect::<Result<Array>>()?.into())
}
