//! An operation's operands, which its form takes one by one.

use std::slice;

use zuzu_compiler::ir::{self, Expr, Kind, Literal};
use zuzu_runtime::key::Key;
use zuzu_runtime::prelude::*;
use zuzu_runtime::symbol::Symbol;

use crate::code::{Code, Site};
use crate::literals::{self, Linked};
use crate::places::Locator;
use crate::translator::Translator;

pub struct Operands<'a, 'p> {
    translator: &'a mut Translator<'p>,
    place: Option<&'a ir::Place>,
    left: slice::Iter<'a, Expr>,
    pub site: Site,
}

impl<'a, 'p> Operands<'a, 'p> {
    pub(crate) fn new(
        translator: &'a mut Translator<'p>,
        place: Option<&'a ir::Place>,
        operands: &'a [Expr],
        site: Site,
    ) -> Self {
        Self { translator, place, left: operands.iter(), site }
    }

    /// A key that remembers where it was found lasts for ever, so only code that does may have one.
    pub fn can_cache_key(&self) -> bool {
        let is_literal = |key: &Expr| matches!(key.kind, Kind::Literal(Literal::Str(_)));
        self.translator.is_lasting && self.left.as_slice().get(1).is_some_and(is_literal)
    }

    fn take(&mut self) -> &'a Expr {
        self.left.next().expect("an operation has the operands of its form")
    }

    pub fn value(&mut self) -> Code {
        let operand = self.take();
        self.translator.expr(operand)
    }

    pub fn rest(&mut self) -> Vec<Code> {
        self.translator.exprs(&mut self.left)
    }

    pub fn place(&mut self) -> Locator {
        self.translator.place(self.place.expect("an edit has a place"))
    }

    pub fn arguments(&mut self) {
        self.take();
    }

    pub fn name(&mut self) -> &'static Symbol<'static> {
        literals::symbol(text(self.take()))
    }

    pub fn word(&mut self) -> Box<str> {
        text(self.take()).into()
    }

    pub fn static_word(&mut self) -> &'static str {
        self.name().name()
    }

    pub fn key(&mut self) -> &'static Key {
        Box::leak(Box::new(Key::new(self.static_word())))
    }

    pub fn position(&mut self) -> usize {
        position(self.take())
    }

    pub fn ty(&mut self) -> Type {
        fixed(self.take(), |literal| match literal {
            Literal::Type(ty) => Some(literals::runtime_type(ty)),
            _ => None,
        })
    }

    pub fn definition(&mut self) -> Linked {
        fixed(self.take(), |literal| match literal {
            Literal::Definition(external) => Some(self.translator.definition(external)),
            _ => None,
        })
    }
}

fn fixed<'a, T>(operand: &'a Expr, read: impl FnOnce(&'a Literal) -> Option<T>) -> T {
    let literal = if let Kind::Literal(literal) = &operand.kind { Some(literal) } else { None };
    literal.and_then(read).expect("an operation has the fixed operands of its form")
}

fn text(operand: &Expr) -> &str {
    fixed(operand, |literal| match literal {
        Literal::Word(text) | Literal::Name(text) | Literal::Str(text) => Some(text),
        _ => None,
    })
}

pub fn position(operand: &Expr) -> usize {
    fixed(operand, |literal| match literal {
        Literal::Count(count) => Some(*count),
        Literal::Slot(slot) => Some(slot.index),
        _ => None,
    })
}
