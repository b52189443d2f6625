//! The callbacks of `map`, `sort` and the like, as Rust closures.
//!
//! A lambda that is written in place becomes one. Any other function that is known gets one which
//! calls it directly.

use super::{Known, Specialiser};
use crate::infer::Site;
use crate::ir::{self, FunctionId, Role};
use crate::operations::Repr;
use crate::typed::{Block, Expr, Function, Home, Kind, Operation, Param, Passing, Storage};

impl<'a> Specialiser<'a> {
    /// The function that `argument` is, if a Rust closure of `count` values can stand for it.
    pub(super) fn callback_in(&self, argument: &ir::Expr, count: usize) -> Option<FunctionId> {
        self.lambda_in(argument, count).or_else(|| {
            let Site::Function(id) = self.facts.type_of(argument).only_site()? else { return None };
            let can_call = self.can_name(self.source[id].module)
                && self.source[id].params.accept(count, false);
            (can_call && !self.needs_holding(argument)).then_some(id)
        })
    }

    /// The same, for a lambda that can stay where it is.
    fn lambda_in(&self, argument: &ir::Expr, count: usize) -> Option<FunctionId> {
        let ir::Kind::Closure(id) = argument.kind else { return None };
        let params = &self.source[id].params;
        let is_simple = self.source[id].role == Role::Anonymous
            && self.program.functions[id.0].is_none()
            && params.variables().count() == count
            && params.positional.len() == count
            && params.positional.iter().all(|param| param.check.is_none() && !param.has_default);
        is_simple.then_some(id)
    }

    /// That Rust closure, each of whose parameters is an `item`.
    pub(super) fn callback(&mut self, argument: &'a ir::Expr, count: usize, item: Repr) -> Known {
        let id = self.callback_in(argument, count).expect("the form was chosen for it");
        let expr = match self.lambda_in(argument, count) {
            Some(_) => self.inline(id, item),
            None => self.forwarder(id, argument, count, item),
        };
        Known { expr, ty: Site::Function(id).into() }
    }

    fn inline(&mut self, id: FunctionId, item: Repr) -> Expr {
        let mut function = self.signature(id);
        (function.home, function.closure, function.has_entry) = (Home::Inline, None, false);
        function.name = format!("lambda_at_{}", function.line);
        for param in &function.params {
            self.program[param.variable].repr = item;
        }
        self.program.functions[id.0] = Some(function);
        self.define(id);
        Operation::Lambda(id).on([], Repr::Any, 0)
    }

    /// A closure that calls `callee`, which is the value of `argument`.
    fn forwarder(
        &mut self,
        callee: FunctionId,
        argument: &'a ir::Expr,
        count: usize,
        item: Repr,
    ) -> Expr {
        let (mut owned, mut closure, mut operands) = (Vec::new(), None, Vec::new());
        let takes_closure = self.declared(callee).closure.is_some();
        match argument.kind {
            ir::Kind::Var(_) if !takes_closure => {}
            ir::Kind::Closure(_) if !takes_closure => _ = self.closure(callee),
            ir::Kind::Var(local) if self.program[local].storage == Storage::Local => {
                operands.push(self.read(local).into());
            }
            _ => {
                owned.push(self.value_as(argument, Repr::Any));
                let variable = *closure.insert(self.new_variable("callback", Repr::Any));
                operands.extend(takes_closure.then(|| self.read(variable).into()));
            }
        }
        let declared = self.source[callee].params.variables().map(|it| &*self.source[it].name);
        let names = Vec::from_iter(declared.chain(std::iter::repeat("item")).take(count));
        let variables = Vec::from_iter(names.into_iter().map(|name| self.new_variable(name, item)));
        operands.extend(variables.iter().map(|&variable| Known::from(self.read(variable))));
        let call = self.direct_call(callee, operands, count, 0);
        let (line, result) = (self.program[self.function].line, call.repr);
        let name = format!("calling_{}", self.program[callee].name);
        let statements = match result {
            Repr::Null => vec![call, Kind::Return(None).statement()],
            _ => vec![Kind::Return(Some(Box::new(call))).statement()],
        };
        let param = |variable| Param { variable, passing: Passing::Lent };
        let function = self.add_function(Function {
            closure,
            params: variables.into_iter().map(param).collect(),
            body: Block::of(statements),
            ..Function::new(name, self.module, line, Home::Inline, result)
        });
        Operation::Lambda(function).on(owned, Repr::Any, 0)
    }
}
