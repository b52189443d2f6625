//! Cutting long chains of operators into stages.

use crate::ir::{Expr, FunctionId, Kind, Origin, Program, VarId, Variable};

/// rustc recurses over an expression, so a longer chain such as `a + b + …` is cut into stages.
const MAX_CHAIN: usize = 48;

pub fn shorten(program: &mut Program) {
    for (index, function) in program.functions.iter_mut().enumerate() {
        let mut chains = Chains { variables: &mut program.variables, owner: FunctionId(index) };
        function.body.parts_mut().for_each(|part| chains.whole(part));
    }
}

struct Chains<'a> {
    variables: &'a mut Vec<Variable>,
    owner: FunctionId,
}

impl Chains<'_> {
    fn whole(&mut self, expr: &mut Expr) {
        let mut stages = Vec::new();
        self.link(expr, &mut stages);
        if !stages.is_empty() {
            *expr = Expr::after(stages, std::mem::replace(expr, Expr::NULL));
        }
    }

    /// Returns the length of the chain of first operands that is left under `expr`.
    fn link(&mut self, expr: &mut Expr, stages: &mut Vec<Expr>) -> usize {
        if !matches!(expr.kind, Kind::Op(..) | Kind::Call(..) | Kind::And(..) | Kind::Or(..)) {
            expr.for_each_child_mut(|child| self.whole(child));
            return 0;
        }
        let mut operands = expr.operands_mut().into_iter();
        let Some(first) = operands.next() else { return 0 };
        operands.for_each(|operand| self.whole(operand));
        let length = self.link(first, stages);
        if length < MAX_CHAIN {
            return length + 1;
        }
        let stage = VarId(self.variables.len());
        self.variables.push(Variable {
            name: "stage".into(),
            span: first.span,
            owner: self.owner,
            origin: Origin::Temporary,
            may_be_weak: false,
        });
        stages.push(Kind::Let(stage, Box::new(std::mem::replace(first, stage.into()))).into());
        1
    }
}
