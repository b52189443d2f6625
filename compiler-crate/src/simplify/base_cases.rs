//! Turns `return done ? base : itself(…)` into an early `return`, the form of base case that is
//! inlined in callers.

use crate::ir::{Block, Callee, Expr, Kind, Op, Program, Role, VarId, last_statement, not};

pub fn return_early(program: &mut Program) {
    for function in &mut program.functions {
        let statements = &mut function.body.statements;
        if let Role::Named(itself) = function.role
            && let Some(last) = last_statement(statements)
            && let Some(returns) = split(&statements[last], itself)
        {
            statements.splice(last..=last, returns);
        }
    }
}

/// A `return` for each base case, and one for the rest.
fn split(statement: &Expr, itself: VarId) -> Option<Vec<Expr>> {
    let Kind::Return(result) = &statement.kind else { return None };
    let Kind::If(branches, Some(otherwise)) = &unchecked(result).kind else { return None };
    if !result.contains(&|part| is_call_of(part, itself)) {
        return None;
    }
    let returning = |value: Expr| Kind::Return(Box::new(checked(value, result))).at(statement.span);
    let guard = |condition: Expr, base: &Expr| Expr::when(condition, returning(base.clone()));

    if let [(condition, rest)] = &branches[..]
        && !condition.makes_calls()
        && let Some(base) = base_value(otherwise)
    {
        return Some(vec![
            guard(not(condition.clone()), base),
            returning(only_value(rest)?.clone()),
        ]);
    }

    let mut returns: Vec<Expr> = branches
        .iter()
        .take_while(|(condition, _)| !condition.makes_calls())
        .map_while(|(condition, block)| Some(guard(condition.clone(), base_value(block)?)))
        .collect();
    let rest = match &branches[returns.len()..] {
        _ if returns.is_empty() => return None,
        [] => only_value(otherwise)?.clone(),
        rest => Kind::If(rest.to_vec(), Some(otherwise.clone())).at(unchecked(result).span),
    };
    returns.push(returning(rest));
    Some(returns)
}

/// The result without the check of its declared type.
fn unchecked(result: &Expr) -> &Expr {
    match &result.kind {
        Kind::Op(Op::ExpectNum | Op::ExpectBool | Op::ExpectStr | Op::Expect, operands) => {
            &operands[0]
        }
        _ => result,
    }
}

/// Gives `value` the check that [`unchecked`] took off `result`.
fn checked(value: Expr, result: &Expr) -> Expr {
    let Kind::Op(check, operands) = &result.kind else { return value };
    let operands = std::iter::once(value).chain(operands[1..].iter().cloned());
    Expr::op(*check, result.span, operands.collect::<Vec<Expr>>())
}

fn only_value(block: &Block) -> Option<&Expr> {
    block.value.as_deref().filter(|_| block.statements.is_empty())
}

fn base_value(block: &Block) -> Option<&Expr> {
    only_value(block).filter(|value| !value.makes_calls())
}

fn is_call_of(expr: &Expr, function: VarId) -> bool {
    let Kind::Call(callee, _) = &expr.kind else { return false };
    matches!(**callee, Callee::Value(Expr { kind: Kind::Var(called), .. }) if called == function)
}
