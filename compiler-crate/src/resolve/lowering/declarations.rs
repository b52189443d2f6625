//! `let` and `const`.

use super::Lowerer;
use crate::ir::{Expr, Kind, Literal, Op, Origin, Type, VarId};
use crate::resolve::scopes::Rules;
use crate::resolve::sugar::first_value;
use crate::syntax::ast::{self, Mutability, Name};

impl Lowerer<'_> {
    pub(super) fn declaration(&mut self, declaration: &ast::Declaration) -> Expr {
        let rules = self.rules(declaration);
        let value = declaration.value.as_ref().map(|value| self.expr(value));
        let value = value.map_or(Expr::NULL, |value| first_value(value, declaration, &rules));
        let variable = self.declare_variable(&declaration.name, rules);
        self.sugar().initialise(variable, value)
    }

    fn declare_variable(&mut self, name: &Name, rules: Rules) -> VarId {
        let (can_change, variable) = (!rules.is_const, self.declare(name, rules));
        if let Some(naming) = self.notes.of_script(&self.scopes) {
            naming.variables.push((name.span, variable, can_change));
        }
        variable
    }

    /// `let` inside an expression, which gives the value.
    pub(super) fn declaration_expr(&mut self, declaration: &ast::Declaration) -> Expr {
        let (rules, mut setup) = (self.rules(declaration), Vec::new());
        let mut value = declaration.value.as_ref().map_or(Expr::NULL, |value| self.expr(value));
        if rules.is_weak {
            value = self.sugar().temporary("value", value, &mut setup);
        }
        let strong = rules.is_weak.then(|| value.clone());
        if declaration.value.is_some() {
            value = first_value(value, declaration, &rules);
        }
        let variable = self.scopes.declare_in_block(&mut self.program, &declaration.name, rules);
        setup.push(Kind::Assign(variable, Box::new(value)).at(declaration.span));
        Expr::after(setup, strong.unwrap_or(variable.into()))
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
                key = self.sugar().temporary("key", key, &mut setup);
            }
            let operands = [source.clone(), Literal::Count(position).into(), key];
            let mut value = Expr::op(Op::Part, span, operands.clone());
            if let Some(default) = &declaration.value {
                value =
                    Expr::choice(Expr::op(Op::HasPart, span, operands), value, self.expr(default));
            }
            let rules = self.rules(declaration);
            values.push((first_value(Expr::after(setup, value), declaration, &rules), rules));
        }
        for (part, (value, rules)) in unpack.bindings.iter().zip(values) {
            let variable = self.declare_variable(&part.declaration.name, rules);
            out.push(self.sugar().initialise(variable, value));
        }
        out.push(Kind::Assign(held, Box::new(Expr::NULL)).into());
    }

    /// Declares a variable in the innermost scope.
    pub(super) fn declare(&mut self, name: &Name, rules: Rules) -> VarId {
        self.scopes.declare(&mut self.program, name, rules, &mut self.reporter)
    }

    pub(super) fn rules(&mut self, declaration: &ast::Declaration) -> Rules {
        rules_of(declaration, self.annotation(declaration.ty.as_ref()))
    }

    /// The same, as they seem from the start of the block.
    pub(super) fn rules_ahead(&mut self, declaration: &ast::Declaration) -> Rules {
        rules_of(declaration, declaration.ty.as_ref().and_then(|ty| self.type_named(ty)))
    }
}

fn rules_of(declaration: &ast::Declaration, ty: Option<Type>) -> Rules {
    Rules { is_const: declaration.mutability == Mutability::Const, is_weak: declaration.weak, ty }
}
