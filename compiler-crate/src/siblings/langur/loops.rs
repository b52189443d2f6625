//! Loops. Each has a variable, `_for` or `_while` unless it names one, which is its value.

use super::{Langur, Node, Rule, ops};
use crate::ir::{Expr, Kind, Origin};
use crate::siblings::lower::{Access, Lowerer, assign, boolean, flatten, valued};
use crate::source::Span;

/// A second name for the variable of the innermost loop. No script can spell it.
const TALLY: &str = "loop value";

impl Lowerer<'_, Langur> {
    pub(super) fn any_loop(&mut self, node: &Node) -> Expr {
        let tally = node.find(Rule::tally);
        let implied = if node.rule == Rule::repeat { "_while" } else { "_for" };
        let name = tally.and_then(|tally| tally.find(Rule::name)).map_or(implied, |name| name.text);
        let sets_it = |inner: &Node| {
            inner.text == name || inner.rule == Rule::leave && !inner.children.is_empty()
        };
        let has_value = tally.is_some() || node.descendants(|_| false).any(sets_it);
        let start =
            self.expr_or_null(tally.and_then(|tally| tally.find(Rule::fallback)).map(|it| &it[0]));
        let code = self.scoped(|this| {
            let mut code = Vec::new();
            if has_value {
                code.push(this.define_as(name, node, Access::Mutable, start));
                this.alias(TALLY, name);
            }
            let parts = &node.children[usize::from(tally.is_some())..];
            let repetition = match node.rule {
                Rule::repeat => {
                    let test = this.condition(&parts[0]);
                    this.while_loop(test, |this| this.body(&parts[1]))
                }
                Rule::each => this.for_each(node, parts),
                _ => this.count(node, &mut code),
            };
            code.push(repetition);
            code.extend(has_value.then(|| this.variable_named(name)).flatten());
            code
        });
        Kind::Block(valued(code)).into()
    }

    /// `for name in values` and `for name of positions`
    fn for_each(&mut self, node: &Node, parts: &[Node]) -> Expr {
        let [names @ .., keyword, over, body] = parts else { unreachable!("a loop has a body") };
        let over = self.expr(over);
        let items = self.op(
            if keyword.rule == Rule::is_in { ops::VALUES } else { ops::POSITIONS },
            node,
            [over],
        );
        self.each(items, |this| {
            let item = match names.first() {
                Some(name) => this.bind(name.text, name, Access::Constant),
                None => this.variable("position", Span::NONE, Origin::Temporary),
            };
            (item, this.scoped(|this| this.body(body)))
        })
    }

    /// `for start; test; step`, any of which may be left out.
    fn count(&mut self, node: &Node, setup: &mut Vec<Expr>) -> Expr {
        let part = |rule| node.find(rule).map(|part| &part[0]);
        if let Some(start) = part(Rule::start) {
            flatten(self.implied_declaration(start, Access::Mutable), setup);
        }
        let test = part(Rule::limit_test).map_or(boolean(true), |test| self.condition(test));
        let step = self.expr_or_null(part(Rule::step));
        self.stepping_loop(test, step, |this| this.body(node.last()))
    }

    /// `break`, or `break val=value`
    pub(super) fn leave(&mut self, node: &Node) -> Expr {
        let (value, jump) =
            (node.children.first().map(|value| self.expr(value)), self.jump("break", node));
        let tally = self.lookup(TALLY).filter(|_| jump.diverges());
        let store = tally.zip(value).map(|(tally, value)| assign(tally.variable, value));
        Expr::sequence(store.into_iter().chain([jump]).collect())
    }
}
