//! Functions and their parameters.

use std::collections::HashSet;

use super::{Access, Lowerer, assign, declare};
use crate::ir::{
    Block, Expr, Function, FunctionId, Jump, Kind, Origin, Params, Role, Signature, VarId,
};
use crate::siblings::{FrontEnd, Node};
use crate::source::Span;

/// A function that is being lowered.
pub struct Frame {
    pub id: FunctionId,
    /// Where each keyword such as `break` leads, innermost last.
    pub jumps: Vec<(&'static str, Jump)>,
}

impl Frame {
    pub fn is_in_loop(&self) -> bool {
        !self.jumps.is_empty()
    }
}

impl<L: FrontEnd> Lowerer<'_, L> {
    pub fn frame(&self) -> &Frame {
        self.unit.frames.last().expect("code is always inside a function")
    }

    pub fn frame_mut(&mut self) -> &mut Frame {
        self.unit.frames.last_mut().expect("code is always inside a function")
    }

    /// The functions around the code being lowered, outermost first.
    pub fn enclosing_functions(&self) -> impl Iterator<Item = FunctionId> {
        self.unit.frames.iter().map(|frame| frame.id)
    }

    pub fn is_in_function(&self) -> bool {
        self.unit.frames.len() > 1
    }

    /// Lowers a function, whose parameters are open until `lower` says otherwise.
    pub(super) fn function_as(
        &mut self,
        role: Role,
        name: &str,
        span: Span,
        lower: impl FnOnce(&mut Self) -> Vec<Expr>,
    ) -> FunctionId {
        let id = FunctionId(self.program.functions.len());
        self.program.functions.push(Function {
            name: name.into(),
            module: self.unit.id,
            written_in: self.unit.id,
            span,
            role,
            params: if role == Role::TopLevel { Params::default() } else { Params::open() },
            is_lenient: L::LIBRARY.is_lenient,
            body: Block::default(),
            comments: Vec::new(),
        });
        self.unit.frames.push(Frame { id, jumps: Vec::new() });
        let mut body = Block { is_lexical: true, ..Block::of(self.scoped(lower)) };
        body.statements.splice(0..0, self.copy_assigned_parameters(id));
        if !body.diverges() {
            body.statements.push(Kind::Return(Box::new(Expr::NULL)).into());
        }
        self.program[id].body = body;
        self.unit.frames.pop();
        id
    }

    /// A parameter is borrowed, so one that is assigned to becomes a local.
    fn copy_assigned_parameters(&mut self, id: FunctionId) -> Vec<Expr> {
        let mut params = Vec::from_iter(self.program[id].params.variables());
        let mut copies = Vec::new();
        for param in &mut params {
            if self.assigned.contains(param) {
                let (name, span) = (self.program[*param].name.clone(), self.program[*param].span);
                let local = std::mem::replace(param, self.variable(&name, span, Origin::Local));
                copies.push(declare(local, (*param).into()));
            }
        }
        if !copies.is_empty() {
            self.program[id].params = Params::fixed(params);
        }
        copies
    }

    pub fn closure(
        &mut self,
        at: &Node<L::Rule>,
        lower: impl FnOnce(&mut Self) -> Vec<Expr>,
    ) -> Expr {
        Kind::Closure(self.function_as(Role::Anonymous, "", at.span, lower)).into()
    }

    /// The statement that declares a function, which can call itself by that name.
    pub fn declare_function(
        &mut self,
        name: &str,
        at: &Node<L::Rule>,
        access: Access,
        lower: impl FnOnce(&mut Self) -> Vec<Expr>,
    ) -> Expr {
        let (variable, is_first) = self.introduce(name, at, access);
        if !is_first {
            return assign(variable, self.closure(at, lower));
        }
        let function = self.function_as(Role::Named(variable), name, at.span, lower);
        self.functions.insert(variable, function);
        declare(variable, Kind::Closure(function).into())
    }

    /// Notes the parameters that a call must give, for a host, and refuses a name that comes twice.
    pub fn sign(&mut self, names: &[&Node<L::Rule>], required: usize) {
        let mut seen = HashSet::new();
        for name in names.iter().filter(|name| !seen.insert(name.text) && name.text != "_") {
            self.error(name, format!("there are two parameters called `{}`", name.text));
        }
        let params = names[..required].iter().map(|name| (name.text.into(), None)).collect();
        let signature =
            Signature { params, takes_more: required < names.len(), ..Signature::default() };
        self.signatures.insert(self.frame().id, signature);
    }

    /// Gives the current function exactly these parameters, after its receiver if it has one.
    pub fn take_exactly(
        &mut self,
        receiver: Option<&Node<L::Rule>>,
        names: &[&Node<L::Rule>],
        access: Access,
    ) {
        self.sign(names, names.len());
        let receiver = receiver.map(|at| self.bind("this", at, Access::Constant));
        let params: Vec<VarId> =
            names.iter().map(|name| self.bind(name.text, name, access)).collect();
        let id = self.frame().id;
        self.program[id].params = Params::fixed(receiver.into_iter().chain(params).collect());
    }

    /// `return`, with the value of the node's child if it has one.
    pub fn give(&mut self, node: &Node<L::Rule>) -> Expr {
        if !self.is_in_function() {
            return self.error(node, "`return` is outside any function");
        }
        Kind::Return(Box::new(self.expr_or_null(node.children.first()))).at(node.span)
    }
}
