//! The operands that are not values.

use zuzu_compiler::ir::{Expr, Kind, Literal};
use zuzu_runtime::prelude::*;
use zuzu_runtime::symbol::Symbol;

use super::literals;

/// An operation's operands, by position. Its form says which sort of literal each fixed one is.
pub struct Fixed<'a>(pub &'a [Expr]);

impl Fixed<'_> {
    fn read<T>(&self, position: usize, read: impl FnOnce(&Literal) -> Option<T>) -> T {
        let operand = match &self.0[position].kind {
            Kind::Literal(literal) => read(literal),
            _ => None,
        };
        operand.expect("an operation has the fixed operands of its form")
    }

    pub fn word(&self, position: usize) -> String {
        self.read(position, |literal| match literal {
            Literal::Word(word) | Literal::Name(word) => Some(word.clone()),
            _ => None,
        })
    }

    pub fn name(&self, position: usize) -> &'static Symbol<'static> {
        literals::symbol(&self.word(position))
    }

    pub fn count(&self, position: usize) -> usize {
        self.read(position, |literal| match literal {
            Literal::Count(count) => Some(*count),
            Literal::Slot(slot) => Some(slot.index),
            _ => None,
        })
    }

    pub fn ty(&self, position: usize) -> Type {
        self.read(position, |literal| match literal {
            Literal::Type(ty) => Some(literals::runtime_type(ty)),
            _ => None,
        })
    }

    pub fn definition(&self, position: usize) -> impl Fn() -> Result<&'static Definition> + use<> {
        self.read(position, |literal| match literal {
            Literal::Definition(external) => Some(literals::linked(external)),
            _ => None,
        })
    }
}
