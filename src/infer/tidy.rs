//! Adding and removing temporaries, so that the Rust is easy both to compile and to read.

use super::{Facts, Storage};
use crate::ir::{Block, Expr, FunctionId, Kind, Origin, Program, VarId, Variable};

/// rustc recurses over an expression, so a longer chain such as `a + b + …` is cut into stages.
const MAX_CHAIN: usize = 48;

/// A temporary is not worth keeping for a use this near the top of the next statement.
const MAX_INLINING_DEPTH: usize = 4;

pub fn shorten_chains(program: &mut Program) {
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
            line: first.line,
            owner: self.owner,
            origin: Origin::Temporary,
            may_be_weak: false,
        });
        stages.push(Kind::Let(stage, Box::new(std::mem::replace(first, stage.into()))).into());
        1
    }
}

/// Lowering makes a temporary wherever order might matter. This takes back those where it does not.
pub fn inline_temporaries(program: &mut Program, facts: &Facts) {
    for function in &mut program.functions {
        function.body.for_each_block_mut(&mut |block| inline_in(block, &program.variables, facts));
    }
}

fn inline_in(block: &mut Block, variables: &[Variable], facts: &Facts) {
    let mut kept: Vec<Expr> = Vec::with_capacity(block.statements.len());
    let inline_last = |kept: &mut Vec<Expr>, next: &mut Expr| {
        while let Some(Expr { kind: Kind::Let(temporary, value), .. }) = kept.last_mut()
            && variables[temporary.0].origin == Origin::Temporary
            && facts[*temporary].reads == 1
            && let Some(only_use) = first_use(next, *temporary, value, facts, MAX_INLINING_DEPTH)
        {
            std::mem::swap(only_use, value);
            kept.pop();
        }
    };
    for mut statement in block.statements.drain(..) {
        inline_last(&mut kept, &mut statement);
        kept.push(statement);
    }
    if let Some(value) = &mut block.value {
        inline_last(&mut kept, value);
    }
    block.statements = kept;
}

/// The use of `temporary` in `expr`, if nothing evaluated before it could tell that `value` has
/// moved there.
fn first_use<'a>(
    expr: &'a mut Expr,
    temporary: VarId,
    value: &Expr,
    facts: &Facts,
    depth: usize,
) -> Option<&'a mut Expr> {
    let is_unaffected = |variable: VarId| {
        !facts[variable].is_mutable
            || facts[variable].storage == Storage::Local && !value.changes(variable)
    };
    match expr.kind {
        Kind::Var(variable) if variable == temporary => return Some(expr),
        Kind::Edit(..)
            if expr.changed_variable().is_some_and(|variable| value.changes(variable)) =>
        {
            return None;
        }
        Kind::Op(..) | Kind::Call(..) | Kind::Assign(..) | Kind::Edit(..) | Kind::Return(_)
            if depth > 0 => {}
        _ => return None,
    }
    let first_that_matters = expr.operands_mut().into_iter().find(|operand| match operand.kind {
        Kind::Literal(_) => false,
        Kind::Var(variable) => variable == temporary || !is_unaffected(variable),
        _ => true,
    });
    first_use(first_that_matters?, temporary, value, facts, depth - 1)
}
