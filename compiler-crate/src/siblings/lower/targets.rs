//! What can be assigned to.

use super::{Lowerer, assign};
use crate::ir::{Expr, Op, VarId};
use crate::siblings::{FrontEnd, Node};
use crate::source::Span;

/// Its operands have been evaluated, so it can be both read and written.
pub enum Target {
    Variable(VarId),
    /// A part of a container that is changed in place.
    Part {
        read: Op,
        write: Op,
        container: Expr,
        key: Expr,
    },
    /// A part of a value that is never changed: `write` gives the variable's next value.
    Path {
        read: Op,
        write: Op,
        variable: VarId,
        keys: Vec<Expr>,
    },
    /// An error has been reported.
    Nowhere,
}

impl Target {
    pub fn read(&self, span: Span) -> Expr {
        match self {
            Target::Variable(variable) => (*variable).into(),
            Target::Part { read, container, key, .. } => {
                Expr::op(*read, span, [container.clone(), key.clone()])
            }
            Target::Path { read, variable, keys, .. } => keys
                .iter()
                .fold((*variable).into(), |whole, key| Expr::op(*read, span, [whole, key.clone()])),
            Target::Nowhere => Expr::NULL,
        }
    }

    pub fn write(self, value: Expr, span: Span) -> Expr {
        let statement = match self {
            Target::Variable(variable) => assign(variable, value),
            Target::Part { write, container, key, .. } => {
                Expr::op(write, span, [container, key, value])
            }
            Target::Path { write, variable, keys, .. } => assign(
                variable,
                Expr::op(write, span, [vec![variable.into(), value], keys].concat()),
            ),
            Target::Nowhere => value,
        };
        Expr { span, ..statement }
    }
}

impl<L: FrontEnd> Lowerer<'_, L> {
    pub fn variable_target(&mut self, name: &Node<L::Rule>) -> Target {
        self.mutable(name).map_or(Target::Nowhere, Target::Variable)
    }

    pub fn part_target(
        &mut self,
        [read, write]: [Op; 2],
        container: Expr,
        key: Expr,
        setup: &mut Vec<Expr>,
    ) -> Target {
        let container = self.temporary("container", container, setup);
        Target::Part { read, write, container, key: self.temporary("key", key, setup) }
    }

    /// One step further into a value than `whole`.
    pub fn path_target(
        &mut self,
        [read, write]: [Op; 2],
        whole: Target,
        key: Expr,
        setup: &mut Vec<Expr>,
    ) -> Target {
        let (variable, mut keys) = match whole {
            Target::Variable(variable) => (variable, Vec::new()),
            Target::Path { variable, keys, .. } => (variable, keys),
            Target::Part { .. } | Target::Nowhere => return Target::Nowhere,
        };
        keys.push(self.temporary("key", key, setup));
        Target::Path { read, write, variable, keys }
    }

    pub fn no_target(&mut self, node: &Node<L::Rule>) -> Target {
        let mut error = self.problem(node, "this cannot be assigned to");
        error.span = node.extent;
        self.report(error);
        Target::Nowhere
    }

    /// Runs `setup`, stores `value`, and gives it.
    pub fn store(
        &mut self,
        mut setup: Vec<Expr>,
        target: Target,
        value: Expr,
        at: &Node<L::Rule>,
    ) -> Expr {
        let (stored, result) = match target {
            Target::Variable(variable) => (value, variable.into()),
            _ => {
                let value = self.temporary("value", value, &mut setup);
                (value.clone(), value)
            }
        };
        setup.push(target.write(stored, at.span));
        Expr::after(setup, result)
    }
}
