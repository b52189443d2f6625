//! Walking typed expressions.

use super::{Block, Expr, Kind, Operation, Place};
use crate::ir::VarId;

/// Defines the same walks twice: over `&` and over `&mut`.
macro_rules! walks {
    ($operands:ident, $blocks:ident, $iter:ident $(, $mut:tt)?) => {
        impl Expr {
            /// Visits the expressions directly inside this one, outside its blocks.
            pub fn $operands<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Expr)) {
                match &$($mut)? self.kind {
                    Kind::Apply(_, operands) => operands.$iter().for_each(visit),
                    Kind::If(branches, _) => branches.$iter().for_each(|(condition, _)| visit(condition)),
                    Kind::Let(_, only)
                    | Kind::Assign(_, only)
                    | Kind::Match(only, ..)
                    | Kind::While(_, only, _)
                    | Kind::For(_, _, only, _)
                    | Kind::Return(Some(only))
                    | Kind::Throw(only) => visit(only),
                    _ => {}
                }
            }

            pub fn $blocks<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Block)) {
                match &$($mut)? self.kind {
                    Kind::Block(body) | Kind::While(_, _, body) | Kind::For(_, _, _, body) | Kind::Labelled(_, body) => visit(body),
                    Kind::If(branches, last) => branches.$iter().map(|(_, body)| body).chain(last).for_each(visit),
                    Kind::Match(_, arms, last) => arms.$iter().map(|(_, body)| body).chain([last]).for_each(visit),
                    Kind::Try(body, catches) => {
                        visit(body);
                        catches.$iter().for_each(|catch| visit(&$($mut)? catch.body))
                    }
                    _ => {}
                }
            }
        }
    };
}

walks!(for_each_operand, for_each_block, iter);
walks!(for_each_operand_mut, for_each_block_mut, iter_mut, mut);

impl Expr {
    pub fn blocks(&self) -> Vec<&Block> {
        let mut blocks = Vec::new();
        self.for_each_block(|block| blocks.push(block));
        blocks
    }

    /// The blocks of which one gives its value.
    pub fn outcomes_mut(&mut self) -> Vec<&mut Block> {
        let mut blocks = Vec::new();
        if !matches!(self.kind, Kind::While(..) | Kind::For(..) | Kind::Labelled(..)) {
            self.for_each_block_mut(|block| blocks.push(block));
        }
        blocks
    }

    /// Whether an operand, or else a part of a block, passes `test`.
    pub fn has_child(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        let mut found = false;
        self.for_each_operand(|operand| found = found || test(operand));
        self.for_each_block(|block| found = found || block.parts().any(&mut test));
        found
    }

    /// Whether this expression, or one inside it, passes `test`.
    pub fn contains(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.has_child(|child| child.contains(test))
    }

    /// Visits this expression and every one inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.for_each_operand(|operand| operand.walk(visit));
        self.for_each_block(|block| block.parts().for_each(|part| part.walk(visit)));
    }

    /// The variables that this very expression declares.
    pub fn declared(&self) -> impl Iterator<Item = VarId> {
        let (own, catches) = match &self.kind {
            Kind::Let(variable, _) | Kind::For(_, variable, ..) => (Some(*variable), &[][..]),
            Kind::Try(_, catches) => (None, &catches[..]),
            _ => (None, &[][..]),
        };
        own.into_iter().chain(catches.iter().map(|catch| catch.variable))
    }

    /// The variable that this very expression assigns or edits.
    pub fn changed_variable(&self) -> Option<VarId> {
        match self.kind {
            Kind::Assign(changed, _) | Kind::Apply(Operation::Edit(Place::Var(changed), _), _) => {
                Some(changed)
            }
            _ => None,
        }
    }

    /// Whether anything in here assigns or edits `variable`.
    pub fn changes(&self, variable: VarId) -> bool {
        self.contains(&|part| part.changed_variable() == Some(variable))
    }
}

impl Block {
    /// The statements, and then the value.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        self.statements.iter().chain(self.value.as_deref())
    }

    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.statements.iter_mut().chain(self.value.as_deref_mut())
    }
}
