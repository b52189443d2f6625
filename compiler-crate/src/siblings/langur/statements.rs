//! Blocks, `if` and `catch`. Every statement has a value, and a block has that of its last.

use super::{Langur, Node, Rule, ops};
use crate::ir::{Block, Callee, Expr, Kind};
use crate::siblings::lower::{Access, Lowerer, assign, boolean, flattened, valued};

/// A second name for the exception being handled, for a bare `throw`. No script can spell it.
const HANDLED: &str = "handled exception";

const MODES: [&str; 3] = ["consoleText", "divMaxScale", "rounding"];

impl Lowerer<'_, Langur> {
    /// A module's declarations may come in any order, and its `_main` is run after them.
    pub(super) fn top_level(&mut self, statements: &Node) -> Vec<Expr> {
        let is_module = statements.has(Rule::module);
        for declaration in statements.all(Rule::declaration).filter(|_| is_module) {
            declaration
                .get(Rule::targets)
                .all(Rule::name)
                .for_each(|name| self.announce(name, Access::Constant));
        }
        let mut code = flattened(self.body(statements));
        if let Some(main) = self.lookup("_main").filter(|_| is_module) {
            code.push(Expr::call(
                Callee::Value(main.variable.into()),
                self.program[main.variable].span,
                [],
            ));
        }
        code
    }

    /// The statements of the current scope, or a single one. A `catch` guards all before it.
    pub(super) fn body(&mut self, statements: &Node) -> Vec<Expr> {
        let mut code = Vec::new();
        let is_sequence = statements.rule == Rule::statements;
        for statement in
            if is_sequence { &statements.children } else { std::slice::from_ref(statements) }
        {
            if statement.rule == Rule::catch {
                code = vec![self.guarded(valued(code), statement)];
            } else {
                self.statement(statement, &mut code);
            }
        }
        code
    }

    pub(super) fn inner_block(&mut self, statements: &Node) -> Block {
        valued(self.scoped(|this| this.body(statements)))
    }

    pub(super) fn any_statement(&mut self, node: &Node) -> Expr {
        match node.rule {
            Rule::declaration => self.declaration(node),
            Rule::several => self.assignment_to_several(node),
            Rule::choice => self.choice(&node.children),
            Rule::short_choice => self.short_choice(node),
            Rule::switch | Rule::short_switch => self.switch(node, None),
            Rule::repeat | Rule::each | Rule::count => self.any_loop(node),
            Rule::leave => self.leave(node),
            Rule::next => self.jump("continue", node),
            Rule::fallthrough => self.jump("fallthrough", node),
            Rule::give => self.give(node),
            Rule::throw => self.throw(node, node.children.first()),
            Rule::mode if MODES.contains(&node[0].text) => {
                let setting = self.expr_or_null(node.children.get(1));
                let mut code = Vec::new();
                let setting = self.temporary("setting", setting, &mut code);
                code.push(self.op(
                    ops::SET_MODE,
                    node,
                    [Expr::word(node[0].text), setting.clone()],
                ));
                Expr::after(code, setting)
            }
            Rule::mode => self.unsupported(&node[0], &format!("the mode `{}`", node[0].text)),
            Rule::import => self.unsupported(node, "`import`"),
            Rule::module => Expr::NULL,
            _ => self.expression(node),
        }
    }

    /// What a test declares lasts until the end of the `if`, or until a later test declares it.
    fn choice(&mut self, parts: &[Node]) -> Expr {
        let declares =
            |test: &Node| matches!(test.rule, Rule::declaration | Rule::assign | Rule::several);
        let next = (2..parts.len() - 1).step_by(2).find(|&position| declares(&parts[position]));
        let (own, later) = parts.split_at(next.unwrap_or(parts.len()));
        self.scoped_value(|this| {
            let mut choice = this.branches(own, Self::test, Self::inner_block);
            if let (Kind::If(_, otherwise), [_, ..]) = (&mut choice.kind, later) {
                *otherwise = Some(this.choice(later).into());
            }
            choice
        })
    }

    fn test(&mut self, test: &Node) -> Expr {
        let value = match test.rule {
            Rule::assign | Rule::several => self.implied_declaration(test, Access::Constant),
            _ => self.expr(test),
        };
        self.truth(value)
    }

    /// An expression in a scope of its own.
    pub(super) fn scoped_value(&mut self, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let mut code = self.scoped(|this| vec![lower(this)]);
        if code.len() == 1 { code.remove(0) } else { Kind::Block(valued(code)).into() }
    }

    /// `if(test: value; otherwise)`
    fn short_choice(&mut self, node: &Node) -> Expr {
        let (mut branches, mut otherwise) = (Vec::new(), None);
        for (position, branch) in node.children.iter().enumerate() {
            match &branch.children[..] {
                [test, value] => branches.push((self.condition(test), self.expr(value).into())),
                _ if position > 0 && position + 1 == node.children.len() => {
                    otherwise = Some(self.expr(&branch[0]).into())
                }
                _ => return self.error(branch, "expected `:` and a value after this test"),
            }
        }
        Kind::If(branches, otherwise).into()
    }

    /// Without a value, this throws again what is being handled.
    pub(super) fn throw(&mut self, at: &Node, value: Option<&Node>) -> Expr {
        let value = match (value, self.variable_named(HANDLED)) {
            (Some(value), _) => self.expr(value),
            (None, Some(handled)) => handled,
            (None, None) => self.error(at, "`throw` needs a value outside `catch`"),
        };
        Kind::Throw(ops::THROW, vec![value]).at(at.span)
    }

    fn guarded(&mut self, body: Block, catch: &Node) -> Expr {
        let (spared, mut setup) = (catch.find(Rule::spared), Vec::new());
        let failed = spared.map(|_| self.scratch("failed", boolean(false), &mut setup));
        let attempt = self.catch(body, |this, exception| {
            valued(this.scoped(|this| {
                let name = catch.find(Rule::caught).map_or("_err", |caught| caught[0].text);
                let mut code = Vec::from_iter(failed.map(|failed| assign(failed, boolean(true))));
                code.push(this.define_as(
                    name,
                    catch,
                    Access::Constant,
                    this.op(ops::CAUGHT, catch, [exception]),
                ));
                this.alias(HANDLED, name);
                let handler = catch
                    .children
                    .iter()
                    .find(|part| !matches!(part.rule, Rule::caught | Rule::spared));
                code.extend(handler.map(|handler| match handler.rule {
                    Rule::handlers => this.switch(handler, Some(catch)),
                    _ => Kind::Block(this.inner_block(handler)).into(),
                }));
                code
            }))
        });
        let Some((spared, failed)) = spared.zip(failed) else { return attempt };
        let outcome = self.temporary("outcome", attempt, &mut setup);
        let otherwise = Kind::Block(self.inner_block(&spared[0])).into();
        Expr::after(setup, Expr::choice(failed.into(), outcome, otherwise))
    }
}
