//! How a function gives its result, and the functions that constructs need.

use super::{Sugar, expect, unwrap_block};
use crate::ir::{Block, Expr, FunctionId, Jump, Kind, Op, Origin, Params, Role};
use crate::source::Span;

impl Sugar<'_> {
    /// Finishes a function, whose body is made to end in `return`.
    pub fn end_function(&mut self, mut body: Block, span: Span) -> FunctionId {
        if !body.diverges() {
            let value = body
                .value
                .take()
                .map_or(Expr::NULL, |value| unwrap_block(*value, &mut body.statements));
            body.statements.push(self.returned(value, span));
        }
        body.statements.extend(body.value.take().map(|value| *value));
        for (label, result, span) in std::mem::take(&mut self.scopes.frame_mut().exits) {
            body = Block::of([
                Kind::Let(result, Box::new(Expr::NULL)).into(),
                Kind::Labelled(label, body).into(),
                self.returned(result.into(), span),
            ]);
        }
        self.scopes.end_function(self.program, body)
    }

    /// `return value`
    pub fn return_with(&mut self, value: Expr, span: Span, out: &mut Vec<Expr>) {
        let value = unwrap_block(value, out);
        if self.scopes.frame().result.is_none() || self.scopes.frame().try_depth == 0 {
            return out.push(self.returned(value, span));
        }
        // A result of the wrong type is the caller's to catch, so it is checked outside the body.
        let (label, result) = (
            self.scopes.label(),
            self.scopes.variable(self.program, "result", span, Origin::Temporary),
        );
        self.scopes.frame_mut().exits.push((label, result, span));
        out.push(Kind::Assign(result, Box::new(value)).at(span));
        out.push(Kind::Jump(Jump::Break(label)).into());
    }

    fn returned(&self, value: Expr, span: Span) -> Expr {
        let value = match &self.scopes.frame().result {
            Some((ty, subject)) => expect(value, Some(ty), subject, span),
            None => value,
        };
        Kind::Return(Box::new(value)).at(span)
    }

    /// A function of at most one parameter, which a construct needs in order to defer its work.
    pub fn helper_function(
        &mut self,
        param: Option<&str>,
        span: Span,
        body: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let param = self.begin_helper(param, span);
        let body = body(self, param);
        self.end_helper(body, span)
    }

    /// Begins such a function, and gives the value of its parameter.
    pub fn begin_helper(&mut self, param: Option<&str>, span: Span) -> Expr {
        let may_await = self.scopes.frame().may_await;
        let id = self.scopes.begin_function(self.program, "helper", Role::Anonymous, span);
        self.scopes.frame_mut().may_await = may_await;
        let param = param.map(|name| self.scopes.declare_implicit(self.program, name, name, span));
        self.program[id].params = Params::fixed(param.into_iter().collect());
        param.map_or(Expr::NULL, Expr::from)
    }

    pub fn end_helper(&mut self, result: Expr, span: Span) -> Expr {
        Kind::Closure(self.end_function(result.into(), span)).into()
    }
}

/// Makes each `await` that is a whole step of a task's body give way to other tasks. One inside
/// an expression, a branch or a loop does so only if it has to wait.
pub fn take_turns(body: &mut Block) {
    fn mark(step: &mut Expr) {
        match &mut step.kind {
            Kind::Op(op @ Op::Await, _) => *op = Op::AwaitInTurn,
            Kind::Return(value) => mark(value),
            Kind::Block(block) if block.is_lexical => take_turns(block),
            _ => {}
        }
    }
    body.statements.iter_mut().chain(body.value.as_deref_mut()).for_each(mark);
}
