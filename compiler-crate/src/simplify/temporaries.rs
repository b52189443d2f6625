//! Lowering makes a temporary wherever order might matter. This takes back those where it does not.

use crate::ir::{Block, Expr, Kind, Observers, Origin, Program, Usage, VarId, Variable};

/// A temporary is not worth keeping for a use this near the top of the next statement.
const MAX_INLINING_DEPTH: usize = 4;

pub fn inline(program: &mut Program) {
    let is_observed = Observers::of(program).any();
    if !is_observed {
        keep_sources(program);
    }
    // An operand of an operand is released sooner than the temporary would have been.
    let (usage, depth) = (&Usage::of(program), if is_observed { 1 } else { MAX_INLINING_DEPTH });
    for function in &mut program.functions {
        let mut inline = |block: &mut Block| inline_in(block, &program.variables, usage, depth);
        function.body.for_each_block_mut(&mut inline);
    }
}

/// Makes plain temporaries of the sources of `let { … }`, which then last to the end of the block.
fn keep_sources(program: &mut Program) {
    let variables = &mut program.variables;
    let mut stays = |statement: &Expr| match statement.kind {
        Kind::Assign(source, _) if variables[source.0].origin == Origin::Unpacked => {
            variables[source.0].origin = Origin::Temporary;
            false
        }
        _ => true,
    };
    for function in &mut program.functions {
        function.body.for_each_block_mut(&mut |block| block.statements.retain(&mut stays));
    }
}

fn inline_in(block: &mut Block, variables: &[Variable], usage: &Usage, depth: usize) {
    let mut kept: Vec<Expr> = Vec::with_capacity(block.statements.len());
    let inline_last = |kept: &mut Vec<Expr>, next: &mut Expr| {
        while let Some(Expr { kind: Kind::Let(temporary, value), .. }) = kept.last_mut()
            && variables[temporary.0].origin == Origin::Temporary
            && usage[*temporary].reads == 1
            && !usage[*temporary].is_mutable()
            && let Some(only_use) = first_use(next, *temporary, value, usage, depth)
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
    usage: &Usage,
    depth: usize,
) -> Option<&'a mut Expr> {
    let is_unaffected = |variable: VarId| {
        !usage[variable].is_mutable() || !usage[variable].is_captured && !value.changes(variable)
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
    first_use(first_that_matters?, temporary, value, usage, depth - 1)
}
