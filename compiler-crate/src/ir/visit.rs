//! Walking expressions.

use super::{Arg, Block, Callee, Expr, Kind, Op, Place, VarId};

/// Defines the same walk twice: over `&` and over `&mut`.
macro_rules! walks {
    ($parts:ident, $children:ident, $operands:ident, $blocks:ident, $iter:ident, $deref:ident $(, $mut:tt)?) => {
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
                match &$($mut)? self.kind {
                    Kind::Op(_, operands) | Kind::Throw(_, operands) | Kind::Array(operands) => operands.$iter().collect(),
                    Kind::Map(_, entries) => entries.$iter().flat_map(|(key, value)| [key, value]).collect(),
                    Kind::Class(class) => {
                        let class = &$($mut)? **class;
                        let nested = class.nested.$iter().map(|(_, nested)| nested);
                        class.parent.$iter().chain(&$($mut)? class.traits).chain(nested).collect()
                    }
                    Kind::Instantiate(class, fields) => {
                        [&$($mut)? **class].into_iter().chain(fields.$iter().map(|(_, value)| value)).collect()
                    }
                    Kind::Call(callee, args) => {
                        let mut operands = match &$($mut)? **callee {
                            Callee::Value(first) | Callee::Method(first, _) => vec![first],
                            Callee::Dynamic(receiver, second) | Callee::Super { receiver, owner: second, .. } => {
                                vec![receiver, second]
                            }
                        };
                        for arg in args {
                            match arg {
                                Arg::Positional(value) | Arg::Spread(value) => operands.push(value),
                                Arg::Named(name, value) => operands.extend([name, value]),
                            }
                        }
                        operands
                    }
                    Kind::Edit(place, _, rest) => {
                        let mut operands = match &$($mut)? **place {
                            Place::Var(_) => Vec::new(),
                            Place::Field(first, _) | Place::Fixed(first) => vec![first],
                            Place::Element(container, key) | Place::Entry(container, key) => vec![container, key],
                        };
                        operands.extend(rest);
                        operands
                    }
                    Kind::Let(_, only)
                    | Kind::Assign(_, only)
                    | Kind::Given(_, only)
                    | Kind::Return(only)
                    | Kind::While(_, only, _)
                    | Kind::For(_, _, only, _) => vec![&$($mut)? **only],
                    Kind::And(first, second) | Kind::Or(first, second) => vec![&$($mut)? **first, &$($mut)? **second],
                    Kind::If(branches, _) => branches.$iter().map(|(condition, _)| condition).collect(),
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
                    | Kind::Note(_) => Vec::new(),
                }
            }

            /// The blocks directly inside this expression.
            pub fn $blocks(&$($mut)? self) -> Vec<&$($mut)? Block> {
                match &$($mut)? self.kind {
                    Kind::Block(body) | Kind::While(_, _, body) | Kind::For(_, _, _, body) | Kind::Labelled(_, body) => vec![body],
                    Kind::If(branches, otherwise) => branches.$iter().map(|(_, body)| body).chain(otherwise).collect(),
                    Kind::Try(body, catches) => [body].into_iter().chain(catches.$iter().map(|catch| &$($mut)? catch.body)).collect(),
                    _ => Vec::new(),
                }
            }

            /// Visits the operands, and then the parts of the blocks. Closures are not entered.
            pub fn $children(&$($mut)? self, mut visit: impl FnMut(&$($mut)? Expr)) {
                self.$operands().into_iter().for_each(&mut visit);
                self.$blocks().into_iter().flat_map(Block::$parts).for_each(visit);
            }
        }
    };
}

walks!(parts, for_each_child, operands, blocks, iter, as_deref);
walks!(parts_mut, for_each_child_mut, operands_mut, blocks_mut, iter_mut, as_deref_mut, mut);

impl Expr {
    /// The operands, and then the parts of the blocks.
    pub fn children(&self) -> impl Iterator<Item = &Expr> {
        self.operands().into_iter().chain(self.blocks().into_iter().flat_map(Block::parts))
    }

    /// Whether this expression, or one inside it, passes `test`.
    pub fn contains(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        test(self) || self.children().any(|child| child.contains(test))
    }

    /// Visits this expression and every one inside it, the outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.children().for_each(|child| child.walk(visit));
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
            expr.operands_mut().into_iter().for_each(|operand| inside(operand, visit));
            expr.blocks_mut().into_iter().for_each(|block| block.for_each_block_mut(visit));
        }
        self.parts_mut().for_each(|part| inside(part, visit));
        visit(self);
    }
}
