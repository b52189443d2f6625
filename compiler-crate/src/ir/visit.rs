//! Walking expressions.

use super::{Arg, Block, Callee, Expr, Kind, Op, Place, VarId};

/// Defines the same walk twice: over `&` and over `&mut`.
macro_rules! walks {
    ($parts:ident, $children:ident, $operands:ident, $blocks:ident, $each_operand:ident, $each_block:ident, $iter:ident, $deref:ident $(, $mut:tt)?) => {
        impl Block {
            /// The statements, and then the value.
            pub fn $parts(&$($mut)? self) -> impl Iterator<Item = &$($mut)? Expr> {
                self.statements.$iter().chain(self.value.$deref())
            }
        }

        impl Expr {
            /// The expressions directly inside this one, outside its blocks, in the order that
            /// they are evaluated.
            pub fn $operands(&$($mut)? self) -> Vec<&$($mut)? Expr> {
                let mut operands = Vec::new();
                self.$each_operand(|operand| operands.push(operand));
                operands
            }

            fn $each_operand<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Expr)) {
                match &$($mut)? self.kind {
                    Kind::Op(_, operands) | Kind::Throw(_, operands) | Kind::Array(operands) => operands.$iter().for_each(visit),
                    Kind::Map(_, entries) => entries.$iter().flat_map(|(key, value)| [key, value]).for_each(visit),
                    Kind::Class(class) => {
                        let class = &$($mut)? **class;
                        let nested = class.nested.$iter().map(|(_, nested)| nested);
                        class.parent.$iter().chain(&$($mut)? class.traits).chain(nested).for_each(visit)
                    }
                    Kind::Instantiate(class, fields) => {
                        visit(class);
                        fields.$iter().for_each(|(_, value)| visit(value))
                    }
                    Kind::Call(callee, args) => {
                        match &$($mut)? **callee {
                            Callee::Value(first) | Callee::Method(first, _) => visit(first),
                            Callee::Dynamic(receiver, second) | Callee::Super { receiver, owner: second, .. } => {
                                [receiver, second].into_iter().for_each(&mut visit)
                            }
                        }
                        for arg in args {
                            match arg {
                                Arg::Positional(value) | Arg::Spread(value) => visit(value),
                                Arg::Named(name, value) => [name, value].into_iter().for_each(&mut visit),
                            }
                        }
                    }
                    Kind::Edit(place, _, rest) => {
                        match &$($mut)? **place {
                            Place::Var(_) => {}
                            Place::Field(first, _) | Place::Fixed(first) => visit(first),
                            Place::Element(container, key) | Place::Entry(container, key) => {
                                [container, key].into_iter().for_each(&mut visit)
                            }
                        }
                        rest.$iter().for_each(visit)
                    }
                    Kind::Let(_, only)
                    | Kind::Assign(_, only)
                    | Kind::Given(_, only)
                    | Kind::Return(only)
                    | Kind::While(_, only, _)
                    | Kind::For(_, _, only, _) => visit(only),
                    Kind::And(first, second) | Kind::Or(first, second) => {
                        visit(first);
                        visit(second)
                    }
                    Kind::If(branches, _) => branches.$iter().for_each(|(condition, _)| visit(condition)),
                    Kind::Literal(_)
                    | Kind::Var(_)
                    | Kind::External(_)
                    | Kind::Closure(_)
                    | Kind::Block(_)
                    | Kind::Labelled(..)
                    | Kind::Jump(_)
                    | Kind::Try(..)
                    | Kind::Load(_)
                    | Kind::EnterScope
                    | Kind::Note(_) => {}
                }
            }

            /// The blocks directly inside this expression.
            pub fn $blocks(&$($mut)? self) -> Vec<&$($mut)? Block> {
                let mut blocks = Vec::new();
                self.$each_block(|block| blocks.push(block));
                blocks
            }

            fn $each_block<'a>(&'a $($mut)? self, mut visit: impl FnMut(&'a $($mut)? Block)) {
                match &$($mut)? self.kind {
                    Kind::Block(body) | Kind::While(_, _, body) | Kind::For(_, _, _, body) | Kind::Labelled(_, body) => visit(body),
                    Kind::If(branches, otherwise) => branches.$iter().map(|(_, body)| body).chain(otherwise).for_each(visit),
                    Kind::Try(body, catches) => {
                        visit(body);
                        catches.$iter().for_each(|catch| visit(&$($mut)? catch.body))
                    }
                    _ => {}
                }
            }

            /// Visits the operands, and then the parts of the blocks. Closures are not entered.
            pub fn $children(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Expr)) {
                self.$each_operand(&mut visit);
                self.$each_block(|block| block.$parts().for_each(&mut visit));
            }
        }
    };
}

walks!(parts, for_each_child, operands, blocks, each_operand, each_block, iter, as_deref);
walks!(
    parts_mut,
    for_each_child_mut,
    operands_mut,
    blocks_mut,
    each_operand_mut,
    each_block_mut,
    iter_mut,
    as_deref_mut,
    mut
);

impl Expr {
    /// The operands, and then the parts of the blocks.
    pub fn children(&self) -> impl Iterator<Item = &Expr> {
        self.operands().into_iter().chain(self.blocks().into_iter().flat_map(Block::parts))
    }

    /// Whether this expression, or one inside it, passes `test`.
    pub fn contains(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        let mut found = test(self);
        self.for_each_child(|child| found = found || child.contains(test));
        found
    }

    /// Visits this expression and every one inside it, the outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.each_operand(|operand| operand.walk(visit));
        self.each_block(|block| block.parts().for_each(|part| part.walk(visit)));
    }

    pub fn makes_calls(&self) -> bool {
        self.contains(&|part| matches!(part.kind, Kind::Call(..)))
    }

    /// Whether it makes a call or an object, or has an operation of a sibling language that may.
    pub fn runs_code(&self) -> bool {
        self.contains(&|part| {
            matches!(
                part.kind,
                Kind::Call(..) | Kind::Instantiate(..) | Kind::Op(Op::Library(_), _)
            )
        })
    }

    /// Whether it makes no difference when this is evaluated relative to another quiet one.
    pub fn is_quiet(&self) -> bool {
        !self.contains(&|part| {
            matches!(
                part.kind,
                Kind::Call(..)
                    | Kind::Instantiate(..)
                    | Kind::Assign(..)
                    | Kind::Edit(..)
                    | Kind::Jump(_)
                    | Kind::Return(_)
                    | Kind::Throw(..)
                    | Kind::For(..)
                    | Kind::Load(_)
                    | Kind::Op(
                        Op::SetField
                            | Op::SetKey
                            | Op::Say
                            | Op::Print
                            | Op::Warn
                            | Op::Replace
                            | Op::Await
                            | Op::AwaitInTurn
                            | Op::StepPath,
                        _
                    )
            )
        })
    }

    /// The variable that this very expression reads.
    pub fn as_variable(&self) -> Option<VarId> {
        if let Kind::Var(variable) = self.kind { Some(variable) } else { None }
    }

    /// The variable that this very expression assigns or edits.
    pub fn changed_variable(&self) -> Option<VarId> {
        match &self.kind {
            Kind::Assign(variable, _) => Some(*variable),
            Kind::Edit(place, ..) => {
                if let Place::Var(variable) = **place {
                    Some(variable)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    /// Whether anything in here, closures aside, assigns or edits `variable`.
    pub fn changes(&self, variable: VarId) -> bool {
        self.contains(&|expr| expr.changed_variable() == Some(variable))
    }
}

impl Block {
    /// Visits this block and every block inside it, the inner ones first.
    pub fn for_each_block_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        fn inside(expr: &mut Expr, visit: &mut impl FnMut(&mut Block)) {
            expr.each_operand_mut(|operand| inside(operand, visit));
            expr.each_block_mut(|block| block.for_each_block_mut(visit));
        }
        self.parts_mut().for_each(|part| inside(part, visit));
        visit(self);
    }
}
