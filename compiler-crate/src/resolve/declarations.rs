//! `let` and `const`, and the checks that annotations ask for.

use super::Lowerer;
use super::scope::Rules;
use crate::ir::{Expr, Kind, Literal, Op, Origin, Type, VarId};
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

impl Lowerer<'_> {
    pub(super) fn declaration(&mut self, declaration: &ast::Declaration) -> Expr {
        let rules = self.rules(declaration);
        let value = declaration.value.as_ref().map(|value| self.expr(value));
        let value = value.map_or(Expr::NULL, |value| self.first_value(value, declaration, &rules));
        let variable = self.declare_variable(&declaration.name, rules);
        self.initialise(variable, value)
    }

    fn declare_variable(&mut self, name: &ast::Name, rules: Rules) -> VarId {
        let (can_change, variable) = (!rules.is_const, self.declare(name, rules));
        self.note(|naming| naming.variables.push((name.span, variable, can_change)));
        variable
    }

    /// `let` inside an expression, which gives the value.
    pub(super) fn declaration_expr(&mut self, declaration: &ast::Declaration) -> Expr {
        let (rules, mut setup) = (self.rules(declaration), Vec::new());
        let mut value = declaration.value.as_ref().map_or(Expr::NULL, |value| self.expr(value));
        if rules.is_weak {
            value = self.temporary("value", value, &mut setup);
        }
        let strong = rules.is_weak.then(|| value.clone());
        if declaration.value.is_some() {
            value = self.first_value(value, declaration, &rules);
        }
        let variable = self.declare_in_block(&declaration.name, rules);
        setup.push(Kind::Assign(variable, Box::new(value)).at(declaration.span));
        Expr::after(setup, strong.unwrap_or(variable.into()))
    }

    fn first_value(&self, value: Expr, declaration: &ast::Declaration, rules: &Rules) -> Expr {
        let ast::Declaration { name, span, .. } = declaration;
        weakened_if(rules.is_weak, expect(value, rules.ty.as_ref(), &name.text, span.to(name.span)))
    }

    /// `let { a, b := default } := source`. No new name is in scope until all have their values.
    pub(super) fn unpack(&mut self, unpack: &ast::Unpack, out: &mut Vec<Expr>) {
        let source = self.expr(&unpack.source);
        let held = self.variable("source", source.span, Origin::Unpacked);
        out.push(Kind::Let(held, Box::new(source)).into());
        let source = Expr::from(held);
        let mut values = Vec::new();
        for (position, ast::UnpackBinding { key, declaration }) in
            unpack.bindings.iter().enumerate()
        {
            let (span, mut setup) = (declaration.span, Vec::new());
            let mut key = self.key(key);
            if declaration.value.is_some() {
                key = self.temporary("key", key, &mut setup);
            }
            let operands = [source.clone(), Literal::Count(position).into(), key];
            let mut value = Expr::op(Op::Part, span, operands.clone());
            if let Some(default) = &declaration.value {
                value =
                    Expr::choice(Expr::op(Op::HasPart, span, operands), value, self.expr(default));
            }
            let rules = self.rules(declaration);
            values.push((self.first_value(Expr::after(setup, value), declaration, &rules), rules));
        }
        for (part, (value, rules)) in unpack.bindings.iter().zip(values) {
            let variable = self.declare_variable(&part.declaration.name, rules);
            out.push(self.initialise(variable, value));
        }
        out.push(Kind::Assign(held, Box::new(Expr::NULL)).into());
    }
}
