//! The checks that annotations ask for, and other faults that are left for run time.

use crate::ir::{Expr, Kind, Literal, Op, Type};
use crate::resolve::scopes::Rules;
use crate::source::Span;
use crate::syntax::ast;

/// Gives `value` once it is seen to have the type. `subject` names it in the exception.
pub fn expect(value: Expr, ty: Option<&Type>, subject: &str, span: Span) -> Expr {
    let Some(ty) = ty else { return value };
    let op = match ty {
        Type::Builtin("Number") => Op::ExpectNum,
        Type::Builtin("Boolean") => Op::ExpectBool,
        Type::Builtin("String") => Op::ExpectStr,
        _ => {
            return Expr::op(
                Op::Expect,
                span,
                [value, Literal::Type(ty.clone()).into(), Expr::word(subject)],
            );
        }
    };
    Expr::op(op, span, [value, Expr::word(subject)])
}

/// Like [`expect`], but null passes too.
pub fn expect_or_null(value: Expr, ty: Option<&Type>, subject: &str, span: Span) -> Expr {
    let Some(ty) = ty.filter(|_| !matches!(value.kind, Kind::Literal(Literal::Null))) else {
        return value;
    };
    Expr::op(Op::ExpectOrNull, span, [value, Literal::Type(ty.clone()).into(), Expr::word(subject)])
}

pub fn weakened_if(is_weak: bool, value: Expr) -> Expr {
    if is_weak { Expr::op(Op::Weaken, value.span, [value]) } else { value }
}

/// What a declaration stores of `value`.
pub fn first_value(value: Expr, declaration: &ast::Declaration, rules: &Rules) -> Expr {
    let ast::Declaration { name, span, .. } = declaration;
    weakened_if(rules.is_weak, expect(value, rules.ty.as_ref(), &name.text, span.to(name.span)))
}

/// Throws an Exception when the program gets here.
pub fn fail_at_run_time(span: Span, message: &str) -> Expr {
    Kind::Throw(Op::Die, vec![Expr::text(message)]).at(span)
}
