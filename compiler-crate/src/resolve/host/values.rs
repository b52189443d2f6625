//! What the top-level variables start as, which decides what a host sees of them.
//!
//! It goes by the form of a declaration, so that a host's types do not change with inference.

use std::collections::HashMap;

use crate::ir::{Class, ClassId, Expr, Kind, Literal, Program, VarId};
use crate::operations::Repr;
use crate::resolve::shapes::Shapes;

#[derive(Default)]
pub struct Values {
    pub classes: HashMap<VarId, Class>,
    /// Of the other variables.
    pub starts: HashMap<VarId, Start>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// By the name of its type.
    Scalar(&'static str),
    Instance(ClassId),
    Lambda,
    /// A collection with nothing in it.
    Empty,
    Other,
}

pub fn top_level_values(program: &Program, shapes: &Shapes) -> Values {
    let mut values = Values::default();
    let top_levels = program.modules.iter().map(|module| &program[module.body].body);
    // A variable that is named before its declaration starts as null, and is then assigned.
    for statement in top_levels.flat_map(|body| &body.statements) {
        match &statement.kind {
            Kind::Let(variable, value) => match &value.kind {
                Kind::Class(class) => _ = values.classes.insert(*variable, (**class).clone()),
                _ => _ = values.starts.insert(*variable, start_of(value, shapes)),
            },
            Kind::Assign(variable, value) if matches!(value.kind, Kind::Class(_)) => {
                values.starts.remove(variable);
            }
            _ => {}
        }
    }
    values
}

fn start_of(value: &Expr, shapes: &Shapes) -> Start {
    let repr = match &value.kind {
        Kind::Closure(_) => return Start::Lambda,
        Kind::Array(items) if items.is_empty() => return Start::Empty,
        Kind::Map(_, entries) if entries.is_empty() => return Start::Empty,
        Kind::Instantiate(class, _) => {
            let class = shapes.of(class).and_then(|shape| shape.class);
            return class.map_or(Start::Other, Start::Instance);
        }
        Kind::Literal(Literal::Bool(_)) => Repr::Bool,
        Kind::Literal(Literal::Num(_)) => Repr::Num,
        Kind::Literal(Literal::Str(_)) => Repr::Str,
        Kind::Op(op, _) => op.candidates(false).last().map_or(Repr::Any, |form| form.result),
        _ => Repr::Any,
    };
    match repr {
        Repr::Bool => Start::Scalar("Boolean"),
        Repr::Num => Start::Scalar("Number"),
        Repr::Str => Start::Scalar("String"),
        _ => Start::Other,
    }
}
