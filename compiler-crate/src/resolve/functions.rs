//! Functions, methods and lambdas, and the blocks that become tasks.

use super::Lowerer;
use super::blocks::{Ending, unwrap_block};
use super::control::Enclosing;
use super::declarations::expect;
use super::scope::{Binding, Rules, Standing};
use crate::ir::{
    self, Block, Expr, FunctionId, Jump, Kind, Label, Op, Origin, Params, Role, Type, VarId,
};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind, StmtKind};

/// A function whose body is being lowered.
pub struct Frame {
    pub id: FunctionId,
    pub role: Role,
    pub params: Vec<VarId>,
    pub method: Option<MethodContext>,
    pub enclosing: Vec<Enclosing>,
    pub try_depth: usize,
    pub may_await: bool,
    /// What `__argc__` is, in a function that the script wrote.
    pub argument_count: Option<Expr>,
    /// The declared type of the result, and what an exception calls the result.
    result: Option<(Type, String)>,
    /// For each `return` inside a `try`, the label that it leaves by, its value's variable and its span.
    exits: Vec<(Label, VarId, Span)>,
}

/// What `super()` needs to know.
#[derive(Clone)]
pub struct MethodContext {
    pub receiver: VarId,
    pub class: VarId,
    pub name: String,
}

impl Frame {
    /// Whether the code here is in a `try`, or in a callback that may well be called from one.
    pub fn expects_exceptions(&self) -> bool {
        self.try_depth > 0 || self.role == Role::Anonymous
    }
}

impl Lowerer<'_> {
    /// Starts a function. Its role and parameters may be changed until it is finished.
    pub(super) fn begin_function(&mut self, name: &str, role: Role, span: Span) -> FunctionId {
        let id = FunctionId(self.program.functions.len());
        let (module, params) = (self.current, Params::default());
        self.program.functions.push(ir::Function {
            name: name.into(),
            module,
            written_in: module,
            span,
            role,
            params,
            is_lenient: false,
            body: Block::default(),
            comments: Vec::new(),
        });
        self.unit_mut().frames.push(Frame {
            id,
            role,
            params: Vec::new(),
            method: None,
            enclosing: Vec::new(),
            try_depth: 0,
            may_await: role == Role::TopLevel,
            argument_count: None,
            result: None,
            exits: Vec::new(),
        });
        self.open_scope().is_block = true;
        id
    }

    /// Finishes a function, whose body is made to end in `return`.
    pub(super) fn end_function(&mut self, mut body: Block, span: Span) -> FunctionId {
        if !body.diverges() {
            let value = body
                .value
                .take()
                .map_or(Expr::NULL, |value| unwrap_block(*value, &mut body.statements));
            body.statements.push(self.returned(value, span));
        }
        body.statements.extend(body.value.take().map(|value| *value));
        for (label, result, span) in std::mem::take(&mut self.frame_mut().exits) {
            body = Block::of([
                Kind::Let(result, Box::new(Expr::NULL)).into(),
                Kind::Labelled(label, body).into(),
                self.returned(result.into(), span),
            ]);
        }
        let id = self.frame().id;
        if self.frame().role != Role::TopLevel {
            self.unit_mut().scopes.pop();
        }
        self.unit_mut().frames.pop();
        self.program[id].body = body;
        id
    }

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
            self.begin_function("task", Role::Anonymous, function.span);
        }
        let subject =
            name.map_or("return value".into(), |name| format!("return value of '{name}'"));
        self.frame_mut().result =
            self.annotation(function.return_type.as_ref()).map(|ty| (ty, subject));
        self.frame_mut().may_await = function.is_async;
        let mut body = self.block_in_current_scope(&function.body, Ending::Return);
        if function.is_async {
            take_turns(&mut body);
            let task = Kind::Closure(self.end_function(body, end));
            body = Expr::op(Op::LazyTask, function.span, [task.into()]).into();
        }
        let id = self.frame().id;
        self.program[id].params.count.take_if(|count| !self.mentioned.contains(count));
        body.statements.splice(0..0, prologue);
        self.end_function(body, end)
    }

    pub(super) fn lambda(&mut self, function: &ast::Function) -> Expr {
        self.begin_function("lambda", Role::Anonymous, function.span);
        Kind::Closure(self.define_function(function, None)).into()
    }

    /// A function of at most one parameter, which a construct needs in order to defer its work.
    pub(super) fn helper_function(
        &mut self,
        param: Option<&str>,
        span: Span,
        body: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let may_await = self.frame().may_await;
        let id = self.begin_function("helper", Role::Anonymous, span);
        self.frame_mut().may_await = may_await;
        let param = param.map(|name| self.declare_implicit(name, name, span));
        self.program[id].params = Params::fixed(param.into_iter().collect());
        let body = self.with_hoisted(|this| body(this, param.map_or(Expr::NULL, Expr::from)));
        Kind::Closure(self.end_function(body.into(), span)).into()
    }

    /// Lowers an expression that is in no statement of its function.
    pub(super) fn with_hoisted(&mut self, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = std::mem::take(&mut self.unit_mut().hoisted);
        let value = lower(self);
        Expr::after(std::mem::replace(&mut self.unit_mut().hoisted, outer), value)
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
        let (variable, standing) = match self.scope().entries.get_mut(&name.text) {
            Some(entry) if matches!(entry.standing, Standing::Predeclared | Standing::Promised) => {
                let Binding::Var(variable, _) = entry.binding else {
                    unreachable!("a predeclaration makes a variable")
                };
                (variable, std::mem::replace(&mut entry.standing, Standing::Firm))
            }
            _ => (self.declare(name, Rules::CONST), Standing::Firm),
        };
        let exists_already =
            standing == Standing::Predeclared || self.scope().early.contains(&variable);
        let role = if exists_already { Role::Anonymous } else { Role::Named(variable) };
        let (id, recording) = self.recorded(|this| {
            let id = this.begin_function(&name.text, role, name.span);
            this.frame_mut().role = Role::Named(variable);
            this.program[id].comments.clone_from(&comments.leading);
            this.define_function(function, Some(&name.text))
        });
        let closure = Kind::Closure(id).into();
        out.push(match standing {
            Standing::Predeclared => Expr::op(Op::Define, Span::NONE, [variable.into(), closure]),
            _ => self.initialise(variable, closure),
        });
        if let Some(recording) = recording {
            let rest = self.standalone(name.span.range().end..function.span.range().end);
            let source = format!("{}function{rest}", if function.is_async { "async " } else { "" });
            out.push(self.description(variable, &name.text, &source, recording, name.span));
        }
    }

    /// `function name;`
    fn predeclaration(&mut self, name: &ast::Name, following: &[ast::Stmt]) -> Option<Expr> {
        let variable = self.declare(name, Rules::CONST);
        let defines = |statement: &ast::Stmt| matches!(&statement.kind, StmtKind::Function(function) if function.name.text == name.text && function.function.is_some());
        let is_promised = self.scope().is_top_level
            && following
                .iter()
                .find(|statement| defines(statement) || !is_inert(statement))
                .is_some_and(defines);
        self.scope().entries[&name.text].standing =
            if is_promised { Standing::Promised } else { Standing::Predeclared };
        (!is_promised).then(|| {
            self.initialise(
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
        if self.frame().role == Role::TopLevel {
            self.error(span, "`return` is not valid outside a function");
        }
        let value = unwrap_block(self.optional(value), out);
        if self.frame().result.is_none() || self.frame().try_depth == 0 {
            return out.push(self.returned(value, span));
        }
        // A result of the wrong type is the caller's to catch, so it is checked outside the body.
        let (label, result) = (self.label(), self.variable("result", span, Origin::Temporary));
        self.frame_mut().exits.push((label, result, span));
        out.push(Kind::Assign(result, Box::new(value)).at(span));
        out.push(Kind::Jump(Jump::Break(label)).into());
    }

    fn returned(&self, value: Expr, span: Span) -> Expr {
        let value = match &self.frame().result {
            Some((ty, subject)) => expect(value, Some(ty), subject, span),
            None => value,
        };
        Kind::Return(Box::new(value)).at(span)
    }

    pub(super) fn argument_count(&mut self) -> Option<Expr> {
        let count =
            self.unit().frames.iter().rev().find_map(|frame| frame.argument_count.clone())?;
        if let Kind::Var(variable) = count.kind {
            self.mentioned.insert(variable);
        }
        Some(count)
    }

    pub(super) fn await_block(&mut self, block: &ast::Block, span: Span) -> Expr {
        if !self.frame().may_await {
            let error = self.problem(span, "`await` may only be used inside async code");
            self.report(
                error.with_help(
                    "put `async` before the function, or the `await` inside `spawn { … }`",
                ),
            );
        }
        Expr::op(Op::Await, span, [Kind::Block(self.block(block, Ending::Value)).into()])
    }

    pub(super) fn spawn_block(&mut self, block: &ast::Block) -> Expr {
        let span = block.span;
        self.begin_function("task", Role::Anonymous, span);
        self.frame_mut().may_await = true;
        let mut body = self.block_in_current_scope(block, Ending::Value);
        take_turns(&mut body);
        Expr::op(Op::Spawn, span, [Kind::Closure(self.end_function(body, span)).into()])
    }
}

/// Makes each `await` that is a whole step of a task's body give way to other tasks. One inside
/// an expression, a branch or a loop does so only if it has to wait.
fn take_turns(body: &mut Block) {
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
