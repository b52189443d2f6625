//! Signatures, bodies, and functions as values.

use super::Specialiser;
use super::conversions::convert;
use crate::instances::wants_integers;
use crate::ir::{self, FunctionId, ModuleId, Role};
use crate::operations::Repr;
use crate::typed::{Expr, Function, Home, Kind, Operation, Param, Passing, Storage};

impl<'a> Specialiser<'a> {
    pub(super) fn all_functions(&mut self) {
        let entries = self.source.interface.iter().flat_map(|interface| interface.entries());
        let bodies = self.source.modules.iter().map(|module| module.body);
        bodies.chain(entries.map(|(entry, _)| entry)).for_each(|root| _ = self.declared(root));
        while let Some(function) = self.waiting.pop() {
            self.define(function);
        }
    }

    /// A function that the code being made refers to. Its body may still be to come.
    pub(super) fn declared(&mut self, id: FunctionId) -> &mut Function {
        if self.program.functions[id.0].is_none() {
            self.program.functions[id.0] = Some(self.signature(id));
            self.waiting.push(id);
        }
        let function = &mut self.program[id];
        function.is_public |= self.module == ModuleId::SCRIPT;
        function
    }

    /// Whether a function is written where it is declared, even if nothing refers to it.
    pub(super) fn is_kept(&self, id: FunctionId) -> bool {
        (self.keeps_unused || self.facts.is_reached(id) || !self.facts.homes[id].is_empty())
            && !self.source.guarded.values().any(|&copy| copy == id)
    }

    pub(super) fn signature(&mut self, id: FunctionId) -> Function {
        let (source, closure) = (&self.source[id], &self.facts.homes[id]);
        let (home, receiver) = match source.role {
            Role::TopLevel => (Home::TopLevel, None),
            Role::Continuation => (Home::Continuation, None),
            Role::Anonymous | Role::Named(_) => (Home::Module, None),
            Role::Method { class, receiver, is_static } => {
                let is_needed = !is_static || self.program[receiver].is_read || !closure.is_empty();
                (Home::Class(class), Some(receiver).filter(|_| is_needed))
            }
        };
        let optional = source.params.positional.iter().map(|param| param.has_default);
        let params = source.params.variables().zip(optional.chain(std::iter::repeat(false)));
        let param = |(variable, is_optional)| Param {
            variable,
            passing: if is_optional { Passing::Optional } else { Passing::Lent },
        };
        Function {
            comments: source.comments.clone(),
            receiver,
            closure: match source.role {
                Role::Named(itself) if closure.names_itself => Some(itself),
                _ => (!closure.is_empty()).then(|| self.new_variable("closure", Repr::Any)),
            },
            captures: closure.captures.clone(),
            params: params.map(param).collect(),
            takes_args: source.params.is_open,
            has_entry: self.facts.is_open(id),
            is_public: self.facts.is_reached(id),
            ..Function::new(
                match self.source.instances.get(&id) {
                    Some((_, suffix)) => format!("{}_{suffix}", source.name.trim_end_matches('_')),
                    None => source.name.clone(),
                },
                source.module,
                self.source.line(id, source.span),
                home,
                self.facts.result_repr(id),
            )
        }
    }

    pub(super) fn define(&mut self, id: FunctionId) {
        let outer = (self.function, self.module);
        (self.function, self.module) = (id, self.source[id].module);
        let consumer = std::mem::take(&mut self.consumer);
        let body = &self.source[id].body;
        let is_vain = self.source.guarded.get(&id).is_some_and(|&copy| !self.gains(id, copy));
        self.program[id].body = self.effects_from(body, usize::from(is_vain));
        self.consumer = consumer;
        (self.function, self.module) = outer;
    }

    /// Whether a guarded `copy` has turned out to keep more integers than its function.
    fn gains(&self, function: FunctionId, copy: FunctionId) -> bool {
        let [own, copied] = [function, copy].map(|id| {
            let is_whole = |expr: &ir::Expr| self.facts.type_of(expr).coerced().is_some();
            let mut count = 0;
            let mut note = |expr: &ir::Expr| {
                let is_quick = || is_whole(expr) && expr.operands().into_iter().all(is_whole);
                count += usize::from(wants_integers(expr) && is_quick());
            };
            self.source[id].body.parts().for_each(|part| part.walk(&mut note));
            count
        });
        copied > own
    }

    /// Adds a function that the script does not have.
    pub(super) fn add_function(&mut self, function: Function) -> FunctionId {
        self.program.functions.push(Some(function));
        FunctionId(self.program.functions.len() - 1)
    }

    /// A function as a value. One that has no name is called after where it stands.
    pub(super) fn closure(&mut self, id: FunctionId) -> Expr {
        let outer = &self.program[self.function];
        let stem = if outer.home == Home::TopLevel { "script" } else { &outer.name };
        let name = match (self.source[id].role, self.source[id].own_name()) {
            (Role::Anonymous, None) => {
                let stem = stem.trim_end_matches(char::is_numeric).trim_end_matches("_at_");
                let line = self.source.line(id, self.source[id].span);
                Some(format!("{}_at_{line}", stem.trim_end_matches('_')))
            }
            _ => None,
        };
        let function = self.declared(id);
        function.has_entry = true;
        function.name = name.unwrap_or(std::mem::take(&mut function.name));
        self.captures(id)
    }

    pub(super) fn captures(&self, id: FunctionId) -> Expr {
        let capture = |&variable: &ir::VarId| match self.program[variable].storage {
            Storage::Shared => Operation::Cell(variable).on([], Repr::Any, 0),
            _ => convert(self.read(variable), Repr::Any),
        };
        let captures: Vec<Expr> = self.facts.homes[id].captures.iter().map(capture).collect();
        Operation::Closure(id).on(captures, Repr::Any, 0)
    }

    pub(super) fn give(&mut self, value: &'a ir::Expr) -> Vec<Expr> {
        match self.program[self.function].result {
            Repr::Null => {
                let mut statements = Vec::new();
                self.effect(value, &mut statements);
                statements.push(Kind::Return(None).statement());
                statements
            }
            result => vec![Kind::Return(Some(Box::new(self.whole_as(value, result)))).statement()],
        }
    }
}
