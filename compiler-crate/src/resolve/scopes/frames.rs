//! The functions that are being lowered, and where a jump in one leads.

use super::{Scopes, add_variable};
use crate::ir::{
    self, Block, Expr, FunctionId, Jump, Kind, Label, Origin, Params, Program, Role, Type, VarId,
};
use crate::source::Span;
use crate::syntax::ast::StmtKind;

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
    pub result: Option<(Type, String)>,
    /// For each `return` inside a `try`, the label that it leaves by, its value's variable and its span.
    pub exits: Vec<(Label, VarId, Span)>,
}

/// What `super()` needs to know.
#[derive(Clone)]
pub struct MethodContext {
    pub receiver: VarId,
    pub class: VarId,
    pub name: String,
}

/// A construct that a jump can be aimed at.
#[derive(Clone, Copy)]
pub enum Enclosing {
    Loop(Label),
    /// The body of a `case`, and whether a `continue` leaves it.
    Case(Label, bool),
}

impl Scopes {
    pub fn frame(&self) -> &Frame {
        self.nest().frames.last().expect("code is always inside a function")
    }

    pub fn frame_mut(&mut self) -> &mut Frame {
        self.nest_mut().frames.last_mut().expect("code is always inside a function")
    }

    /// Starts a function. Its role and parameters may be changed until it is finished.
    pub fn begin_function(
        &mut self,
        program: &mut Program,
        name: &str,
        role: Role,
        span: Span,
    ) -> FunctionId {
        let id = FunctionId(program.functions.len());
        let (module, params) = (self.module(), Params::default());
        program.functions.push(ir::Function {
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
        self.nest_mut().frames.push(Frame {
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
        self.open();
        self.scope_mut().is_block = true;
        id
    }

    /// Ends the innermost function, whose `body` must end in `return`.
    pub fn end_function(&mut self, program: &mut Program, body: Block) -> FunctionId {
        let Frame { id, role, .. } = *self.frame();
        if role != Role::TopLevel {
            self.close();
        }
        self.nest_mut().frames.pop();
        program[id].body = body;
        id
    }

    /// A variable of the innermost function, which no name stands for yet.
    pub fn variable(&self, program: &mut Program, name: &str, span: Span, origin: Origin) -> VarId {
        add_variable(program, name, span, self.frame().id, origin)
    }

    pub fn label(&mut self) -> Label {
        self.labels_made += 1;
        Label(self.labels_made)
    }

    /// Where `next`, `last` or `continue` leads. The last falls through in a `switch`, and is `next`
    /// in a loop.
    pub fn jump(&mut self, statement: &StmtKind) -> Option<Jump> {
        let mut around = self.frame_mut().enclosing.iter_mut().rev();
        around.find_map(|enclosing| match (enclosing, statement) {
            (Enclosing::Loop(label), StmtKind::Last) => Some(Jump::Break(*label)),
            (Enclosing::Loop(label), _) => Some(Jump::Continue(*label)),
            (Enclosing::Case(label, falls_through), StmtKind::Continue) => {
                *falls_through = true;
                Some(Jump::Break(*label))
            }
            (Enclosing::Case(..), _) => None,
        })
    }

    /// The innermost method.
    pub fn method(&self) -> Option<MethodContext> {
        self.nest().frames.iter().rev().find_map(|frame| frame.method.clone())
    }

    /// The value of `__argc__`.
    pub fn argument_count(&mut self) -> Option<Expr> {
        let count =
            self.nest().frames.iter().rev().find_map(|frame| frame.argument_count.clone())?;
        if let Kind::Var(variable) = count.kind {
            self.mention(variable);
        }
        Some(count)
    }

    pub fn is_parameter(&self, variable: VarId) -> bool {
        self.nest().frames.iter().any(|frame| frame.params.contains(&variable))
    }

    /// Whether the code here is in a `try`, or in a callback that may well be called from one.
    pub fn expects_exceptions(&self) -> bool {
        self.nest().frames.iter().any(|frame| frame.try_depth > 0 || frame.role == Role::Anonymous)
    }
}
