//! Gathering the [`Naming`] of a script that is being checked.

use super::Lowerer;
use crate::ir::{Expr, ModuleId, Naming};
use crate::syntax::ast::{ExprKind, Stmt, StmtKind};

impl Lowerer<'_> {
    pub(super) fn note(&self, write: impl FnOnce(&mut Naming)) {
        if let Some(naming) = self.naming.as_ref().filter(|_| self.current == ModuleId::SCRIPT) {
            write(&mut naming.borrow_mut());
        }
    }

    /// Notes the first of the `following` that `statement`, which became `parts`, keeps from running.
    pub(super) fn note_unreachable(&self, statement: &Stmt, parts: &[Expr], following: &[Stmt]) {
        self.note(|naming| {
            // These can become a `die` too, where the compiler leaves a fault for run time.
            let is_plain = match &statement.kind {
                StmtKind::Expr(expr) => {
                    !matches!(expr.kind, ExprKind::Try { .. } | ExprKind::Do(_))
                }
                kind => matches!(kind, StmtKind::Import(_)),
            };
            // A function can be called from above its declaration.
            let next = following.iter().find(|it| !matches!(it.kind, StmtKind::Function(_)));
            let is_known = |[_, known]: &[_; 2]| statement.span == *known;
            if let Some(next) = next
                && !is_plain
                && parts.iter().any(Expr::diverges)
                && !naming.unreachable.iter().any(is_known)
            {
                naming.unreachable.push([statement.span, next.span]);
            }
        });
    }
}
