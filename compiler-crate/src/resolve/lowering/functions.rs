//! Functions, methods and lambdas, and the blocks that become tasks.

use super::Lowerer;
use super::blocks::Ending;
use super::parameters::{collects_named, is_required};
use crate::ir::{Expr, FunctionId, Kind, Op, Origin, Role, Signature};
use crate::resolve::scopes::{Frame, Rules, Standing};
use crate::resolve::sugar::take_turns;
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind, StmtKind};

impl Lowerer<'_> {
    /// Lowers the parameters and body of the function that has been begun, and finishes it.
    pub(super) fn define_function(
        &mut self,
        function: &ast::Function,
        name: Option<&str>,
    ) -> FunctionId {
        let end = Span { start: function.span.end.saturating_sub(1), ..function.span };
        self.note_signature(function);
        let prologue = self.parameters(&function.params, function.span);
        if function.is_async {
            self.scopes.begin_function(&mut self.program, "task", Role::Anonymous, function.span);
        }
        let subject =
            name.map_or("return value".into(), |name| format!("return value of '{name}'"));
        let result = self.annotation(function.return_type.as_ref());
        self.scopes.frame_mut().result = result.map(|ty| (ty, subject));
        self.scopes.frame_mut().may_await = function.is_async;
        let mut body = self.block_in_current_scope(&function.body, Ending::Return);
        if function.is_async {
            take_turns(&mut body);
            let task = Kind::Closure(self.sugar().end_function(body, end));
            body = Expr::op(Op::LazyTask, function.span, [task.into()]).into();
        }
        let id = self.scopes.frame().id;
        self.program[id].params.count.take_if(|count| !self.scopes.is_mentioned(*count));
        body.statements.splice(0..0, prologue);
        self.sugar().end_function(body, end)
    }

    pub(super) fn lambda(&mut self, function: &ast::Function) -> Expr {
        self.scopes.begin_function(&mut self.program, "lambda", Role::Anonymous, function.span);
        Kind::Closure(self.define_function(function, None)).into()
    }

    pub(super) fn function_declaration(
        &mut self,
        declaration: &ast::NamedFunction,
        comments: &ast::Comments,
        following: &[ast::Stmt],
        out: &mut Vec<Expr>,
    ) {
        let name = &declaration.name;
        let Some(function) = &declaration.function else {
            return out.extend(self.predeclaration(name, following));
        };
        let (variable, standing) = match self.scopes.complete(&name.text) {
            Some(predeclared) => {
                self.note_use(name);
                predeclared
            }
            None => (self.declare(name, Rules::CONST), Standing::Firm),
        };
        let exists_already = standing == Standing::Predeclared || self.scopes.is_early(variable);
        let role = if exists_already { Role::Anonymous } else { Role::Named(variable) };
        self.blueprints.begin(&self.scopes);
        let id = self.scopes.begin_function(&mut self.program, &name.text, role, name.span);
        self.scopes.frame_mut().role = Role::Named(variable);
        self.program[id].comments.clone_from(&comments.leading);
        self.define_function(function, Some(&name.text));
        let closure = Kind::Closure(id).into();
        out.push(match standing {
            Standing::Predeclared => Expr::op(Op::Define, Span::NONE, [variable.into(), closure]),
            _ => self.sugar().initialise(variable, closure),
        });
        if let Some(recording) = self.blueprints.end() {
            let rest = name.span.range().end..function.span.range().end;
            let rest = self.blueprints.standalone(&recording, self.modules.source(), rest);
            let source = format!("{}function{rest}", if function.is_async { "async " } else { "" });
            let description = self.blueprints.describe(recording, variable, &name.text, &source);
            out.push(description.statement(&mut self.sugar(), name.span));
        }
    }

    /// `function name;`
    fn predeclaration(&mut self, name: &ast::Name, following: &[ast::Stmt]) -> Option<Expr> {
        let variable = self.declare(name, Rules::CONST);
        let defines = |statement: &ast::Stmt| matches!(&statement.kind, StmtKind::Function(function) if function.name.text == name.text && function.function.is_some());
        let is_promised = self.scopes.is_top_level()
            && following
                .iter()
                .find(|statement| defines(statement) || !is_inert(statement))
                .is_some_and(defines);
        let standing = if is_promised { Standing::Promised } else { Standing::Predeclared };
        self.scopes.leave_incomplete(&name.text, standing);
        (!is_promised).then(|| {
            self.sugar().initialise(
                variable,
                Expr::op(Op::Predeclare, Span::NONE, [Expr::word(&name.text)]),
            )
        })
    }

    pub(super) fn return_statement(
        &mut self,
        value: Option<&ast::Expr>,
        span: Span,
        out: &mut Vec<Expr>,
    ) {
        if self.scopes.frame().role == Role::TopLevel {
            self.reporter.error(span, "`return` is not valid outside a function");
        }
        let value = self.optional(value);
        self.sugar().return_with(value, span, out);
    }

    pub(super) fn await_block(&mut self, block: &ast::Block, span: Span) -> Expr {
        if !self.scopes.frame().may_await {
            let error = self.reporter.problem(span, "`await` may only be used inside async code");
            self.reporter.report(
                error.with_help(
                    "put `async` before the function, or the `await` inside `spawn { … }`",
                ),
            );
        }
        Expr::op(Op::Await, span, [Kind::Block(self.block(block, Ending::Value)).into()])
    }

    pub(super) fn spawn_block(&mut self, block: &ast::Block) -> Expr {
        let span = block.span;
        self.scopes.begin_function(&mut self.program, "task", Role::Anonymous, span);
        self.scopes.frame_mut().may_await = true;
        let mut body = self.block_in_current_scope(block, Ending::Value);
        take_turns(&mut body);
        Expr::op(Op::Spawn, span, [Kind::Closure(self.sugar().end_function(body, span)).into()])
    }

    /// A lambda, with its blueprint if it needs one.
    pub(super) fn described_lambda(&mut self, function: &ast::Function, span: Span) -> Expr {
        self.blueprints.begin(&self.scopes);
        let closure = self.lambda(function);
        let Some(recording) = self.blueprints.end() else { return closure };
        let variable = self.variable("lambda", span, Origin::Local);
        let source = self.blueprints.standalone(&recording, self.modules.source(), span.range());
        let description = self.blueprints.describe(recording, variable, "", &source);
        let description = description.statement(&mut self.sugar(), span);
        Expr::after(
            vec![Kind::Let(variable, Box::new(closure)).into(), description],
            variable.into(),
        )
    }

    /// Notes how the function that is being lowered is declared.
    fn note_signature(&mut self, function: &ast::Function) {
        let single = function.params.iter().take_while(|param| !param.variadic);
        let required = single.enumerate().filter(|(_, param)| is_required(param)).last();
        let (params, more) = function.params.split_at(required.map_or(0, |(last, _)| last + 1));
        let typed = |param: &ast::Param| {
            let ty = self.annotation(param.ty.as_ref());
            (param.name.text.clone(), ty.filter(|_| is_required(param)))
        };
        let params = params.iter().map(typed).collect();
        let Frame { id, role, .. } = *self.scopes.frame();
        let signature = Signature {
            name: self.program[id].name.clone(),
            comments: self.program[id].comments.clone(),
            params,
            takes_more: !more.is_empty(),
            takes_named: false,
            result: self.annotation(function.return_type.as_ref()),
            is_async: function.is_async,
        };
        let collectors = more.iter().skip_while(|param| !param.variadic);
        let with_named = collectors.filter(|param| collects_named(param)).take(1).map(|_| {
            Signature { takes_more: more.len() > 1, takes_named: true, ..signature.clone() }
        });
        let signatures = [signature.clone()].into_iter().chain(with_named).collect();
        self.signatures.add(id, role, signatures);
    }
}

/// Whether running a statement can neither call nor keep a function of this module.
fn is_inert(statement: &ast::Stmt) -> bool {
    fn is_literal(expr: &ast::Expr) -> bool {
        match &expr.kind {
            ExprKind::Null
            | ExprKind::Bool(_)
            | ExprKind::Number(_)
            | ExprKind::String(_)
            | ExprKind::Bytes(_)
            | ExprKind::Function(_) => true,
            ExprKind::Regexp { pattern, .. } => {
                pattern.iter().all(|part| matches!(part, ast::TemplatePart::Text(_)))
            }
            ExprKind::Unary { operand, .. } => is_literal(operand),
            ExprKind::List(_, items) => items.iter().all(is_literal),
            ExprKind::Map(_, entries) => {
                entries.iter().all(|entry| is_literal(&entry.key) && is_literal(&entry.value))
            }
            _ => false,
        }
    }
    match &statement.kind {
        StmtKind::Function(_) | StmtKind::Class(_) => true,
        StmtKind::Import(import) => import.condition.is_none(),
        StmtKind::Declare(declaration) => declaration.value.as_ref().is_none_or(is_literal),
        _ => false,
    }
}
