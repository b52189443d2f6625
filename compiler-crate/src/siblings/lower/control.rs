//! Conditions, loops, and cleaning up after a block.

use super::{Lowerer, assign, declare, flatten, flattened, int};
use crate::ir::{Block, Catch, Expr, Jump, Kind, Label, Op, Origin, VarId};
use crate::siblings::{FrontEnd, Node};
use crate::source::Span;

impl<L: FrontEnd> Lowerer<'_, L> {
    pub fn truth(&self, value: Expr) -> Expr {
        Expr::op(L::TRUTH, value.span, [value])
    }

    pub fn condition(&mut self, node: &Node<L::Rule>) -> Expr {
        let value = self.expr(node);
        self.truth(value)
    }

    /// `left` if its truth is `decides`, and otherwise `right`, which is evaluated only then.
    pub fn deciding(&mut self, left: Expr, decides: bool, right: Expr) -> Expr {
        let mut setup = Vec::new();
        let left = self.temporary("left", left, &mut setup);
        let test = self.truth(left.clone());
        let (if_true, if_false) = if decides { (left, right) } else { (right, left) };
        Expr::after(setup, Expr::choice(test, if_true, if_false))
    }

    /// From a condition and a block for each branch, and then perhaps the block for `else`.
    pub fn branches(
        &mut self,
        parts: &[Node<L::Rule>],
        mut test: impl FnMut(&mut Self, &Node<L::Rule>) -> Expr,
        mut body: impl FnMut(&mut Self, &Node<L::Rule>) -> Block,
    ) -> Expr {
        let (pairs, otherwise) = parts.as_chunks();
        let branches = pairs
            .iter()
            .map(|[condition, block]| (test(self, condition), body(self, block)))
            .collect();
        Kind::If(branches, otherwise.first().map(|block| body(self, block))).into()
    }

    pub fn label(&mut self) -> Label {
        self.labels_made += 1;
        Label(self.labels_made)
    }

    /// Lowers code in which each of these keywords is a jump.
    pub fn with_jumps<T>(
        &mut self,
        jumps: &[(&'static str, Jump)],
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.frame().jumps.len();
        self.frame_mut().jumps.extend(jumps);
        let lowered = lower(self);
        self.frame_mut().jumps.truncate(outer);
        lowered
    }

    /// The body of a loop, in a scope of its own.
    pub fn loop_body(&mut self, label: Label, lower: impl FnOnce(&mut Self) -> Vec<Expr>) -> Block {
        let jumps = [("break", Jump::Break(label)), ("continue", Jump::Continue(label))];
        Block::of(flattened(self.with_jumps(&jumps, |this| this.scoped(lower))))
    }

    /// `kind` is `break`, `continue`, or another keyword that [`Self::with_jumps`] has been given.
    pub fn jump(&mut self, kind: &str, node: &Node<L::Rule>) -> Expr {
        match self.frame().jumps.iter().rfind(|&&(keyword, _)| keyword == kind) {
            Some(&(_, jump)) => Kind::Jump(jump).into(),
            None => {
                let keyword = node.text.split_whitespace().next().unwrap_or(kind);
                self.error(node, format!("`{keyword}` has nowhere to go from here"))
            }
        }
    }

    pub fn while_loop(&mut self, test: Expr, body: impl FnOnce(&mut Self) -> Vec<Expr>) -> Expr {
        let label = self.label();
        Kind::While(label, Box::new(test), self.loop_body(label, body)).into()
    }

    /// A loop that runs `step` after each pass, even one that `continue` cuts short.
    pub fn stepping_loop(
        &mut self,
        test: Expr,
        step: Expr,
        body: impl FnOnce(&mut Self) -> Vec<Expr>,
    ) -> Expr {
        let (label, pass) = (self.label(), self.label());
        let jumps = [("break", Jump::Break(label)), ("continue", Jump::Break(pass))];
        let mut statements = flattened(self.with_jumps(&jumps, |this| this.scoped(body)));
        let continues =
            |part: &Expr| matches!(part.kind, Kind::Jump(jump) if jump == Jump::Break(pass));
        if statements.iter().any(|statement| statement.contains(&continues)) {
            statements = vec![Kind::Labelled(pass, Block::of(statements)).into()];
        }
        flatten(step, &mut statements);
        Kind::While(label, Box::new(test), Block::of(statements)).into()
    }

    /// A loop from one integer to just before another. `body` is given the current one.
    pub fn counting_loop(
        &mut self,
        start: Expr,
        end: Expr,
        body: impl FnOnce(&mut Self, Expr) -> Vec<Expr>,
    ) -> Expr {
        let mut code = Vec::new();
        let counter = self.scratch("counter", start, &mut code);
        let end = self.temporary("end", end, &mut code);
        let step = assign(counter, Expr::op(Op::IntAdd, Span::NONE, [counter.into(), int(1)]));
        let test = Expr::op(Op::IntLt, Span::NONE, [counter.into(), end]);
        code.push(self.stepping_loop(test, step, |this| body(this, counter.into())));
        Expr::sequence(code)
    }

    /// A loop over an array, or over what a function gives. `body` gives the variable for the item.
    pub fn each(
        &mut self,
        items: Expr,
        body: impl FnOnce(&mut Self) -> (VarId, Vec<Expr>),
    ) -> Expr {
        let (label, span) = (self.label(), items.span);
        let mut item = None;
        let body = self.loop_body(label, |this| {
            let (variable, statements) = body(this);
            item = Some(variable);
            statements
        });
        Kind::For(label, item.expect("the body has been lowered"), Box::new(items), body).at(span)
    }

    /// `handler` is given the exception.
    pub fn catch(&mut self, body: Block, handler: impl FnOnce(&mut Self, Expr) -> Block) -> Expr {
        self.catch_as("Any", body, handler)
    }

    fn catch_as(
        &mut self,
        ty: &'static str,
        body: Block,
        handler: impl FnOnce(&mut Self, Expr) -> Block,
    ) -> Expr {
        let variable = self.variable("exception", Span::NONE, Origin::Temporary);
        let (ty, handling) = (Some(crate::ir::Type::Builtin(ty)), handler(self, variable.into()));
        Kind::Try(body, vec![Catch { ty, variable, body: handling }]).into()
    }

    /// Runs `body`, and then `cleanup` however that ends, and then goes on ending that way.
    pub fn finally(&mut self, mut body: Vec<Expr>, cleanup: Vec<Expr>) -> Vec<Expr> {
        let (way, outcome) = (
            self.variable("way_out", Span::NONE, Origin::Temporary),
            self.variable("outcome", Span::NONE, Origin::Temporary),
        );
        let outer = self.frame().jumps.iter().map(|&(_, jump)| jump).collect();
        let rethrow = Kind::Throw(Op::Throw, vec![outcome.into()]).into();
        let mut exits =
            Exits { label: self.label(), way, outcome, outer, resumptions: vec![rethrow] };
        body.iter_mut().for_each(|statement| exits.divert(statement));
        let guarded = self.catch_as("Unwinding", Block::of(body), |_, exception| {
            Block::of([assign(outcome, exception), assign(way, int(1))])
        });
        let guarded = Kind::Labelled(exits.label, Block::of([guarded])).into();
        let resume = |(number, exit)| {
            Expr::when(Expr::op(Op::IntEq, Span::NONE, [way.into(), int(number)]), exit)
        };
        let start = [declare(way, int(0)), declare(outcome, Expr::NULL), guarded];
        start.into_iter().chain(cleanup).chain((1..).zip(exits.resumptions).map(resume)).collect()
    }
}

/// The ways out of a block that has a cleanup. Each is numbered from 1.
struct Exits {
    label: Label,
    way: VarId,
    outcome: VarId,
    outer: Vec<Jump>,
    resumptions: Vec<Expr>,
}

impl Exits {
    /// Makes each `return`, and each jump out, note itself and go to the cleanup.
    fn divert(&mut self, expr: &mut Expr) {
        expr.for_each_child_mut(|child| self.divert(child));
        let mut detour = match &mut expr.kind {
            Kind::Return(value) => {
                vec![assign(self.outcome, std::mem::replace(value, self.outcome.into()))]
            }
            Kind::Jump(jump) if self.outer.contains(jump) => Vec::new(),
            _ => return,
        };
        self.resumptions.push(std::mem::replace(expr, Expr::NULL));
        detour.push(assign(self.way, int(self.resumptions.len() as i64)));
        detour.push(Kind::Jump(Jump::Break(self.label)).into());
        *expr = Expr::sequence(detour);
    }
}
