//! Giving each expression an id, and keeping facts by it.

use super::{Expr, ExprId, Program};

impl Program {
    /// Gives every expression a new id. A phase that makes, copies or drops any ends with this.
    pub(crate) fn number_exprs(&mut self) {
        fn number(expr: &mut Expr, count: &mut usize) {
            expr.id = ExprId(*count);
            *count += 1;
            expr.for_each_child_mut(|child| number(child, count));
        }
        self.expr_count = 0;
        for function in &mut self.functions {
            function.body.parts_mut().for_each(|part| number(part, &mut self.expr_count));
        }
    }
}

/// A table with room for an entry for each expression of a program.
pub struct ExprTable<T>(Vec<Option<T>>);

impl<T> ExprTable<T> {
    pub fn new(program: &Program) -> Self {
        Self(std::iter::repeat_with(|| None).take(program.expr_count).collect())
    }

    pub fn get(&self, id: ExprId) -> Option<&T> {
        self.0[id.0].as_ref()
    }

    pub fn insert(&mut self, id: ExprId, value: T) {
        self.0[id.0] = Some(value);
    }
}
