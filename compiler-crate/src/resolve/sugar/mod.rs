//! Spelling out the conveniences of the language in plain operations.
//!
//! All of it takes operands that have been lowered already, so it looks up no name and finds no
//! error. What needs a variable, a function or a bundled module is a method of [`Sugar`].

mod assignment;
mod checks;
mod control;
mod functions;
mod operators;
mod output;
mod paths;
mod target;

pub use checks::{expect, expect_or_null, fail_at_run_time, first_value};
pub use control::{can_unwrap, unwrap_block};
pub use functions::take_turns;
pub use operators::{truth, unary};
pub use output::{command, rendered};
pub use target::{Target, import_checks};

use super::evaluation::Linker;
use super::scopes::Scopes;
use crate::ir::{Expr, Kind, Literal, Origin, Program, VarId};

/// Makes up code in the function that is being lowered.
pub struct Sugar<'a> {
    program: &'a mut Program,
    scopes: &'a mut Scopes,
    linker: &'a mut Linker,
}

impl<'a> Sugar<'a> {
    pub fn new(program: &'a mut Program, scopes: &'a mut Scopes, linker: &'a mut Linker) -> Self {
        Self { program, scopes, linker }
    }

    /// Evaluates `value` now, as part of `setup`, and gives a way to refer to it later.
    pub fn temporary(&mut self, name: &str, value: Expr, setup: &mut Vec<Expr>) -> Expr {
        if matches!(&value.kind, Kind::Literal(literal) if !matches!(literal, Literal::Bytes(_))) {
            return value;
        }
        let variable = self.scopes.variable(self.program, name, value.span, Origin::Temporary);
        setup.push(Kind::Let(variable, Box::new(value)).into());
        variable.into()
    }

    /// Like [`temporary`](Self::temporary), where nothing can change a variable between the uses.
    fn reusable(&mut self, name: &str, value: Expr, setup: &mut Vec<Expr>) -> Expr {
        if matches!(value.kind, Kind::Var(_)) { value } else { self.temporary(name, value, setup) }
    }

    /// Gives a variable that has just been declared its first value.
    pub fn initialise(&self, variable: VarId, value: Expr) -> Expr {
        let span = self.program[variable].span;
        let store = if self.scopes.is_early(variable) { Kind::Assign } else { Kind::Let };
        store(variable, Box::new(value)).at(span)
    }
}
