//! Names, and where their variables are declared.
//!
//! A lowering writes a `Let` wherever the script declares a name. If Rust would not see it from
//! there, the scope declares the variable at its start, and that `Let` becomes an assignment.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::{Lowerer, assign, declare};
use crate::ir::{Expr, Kind, Origin, Role, VarId};
use crate::siblings::{FrontEnd, Node};
use crate::source::Span;

pub struct Scope {
    /// The position of its function among the frames.
    frame: usize,
    bindings: IndexMap<String, Binding>,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub variable: VarId,
    pub access: Access,
    span: Span,
    state: State,
    early_use: EarlyUse,
}

/// How a variable is used before its declaration.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum EarlyUse {
    None,
    /// Only as a top-level variable that functions use, which is there from the start.
    Static,
    Local,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Mutable,
    Constant,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// It is declared further on. Until then, only the functions inside can name it.
    Announced,
    /// It is assigned further on. Until then, it has the value of the same name outside.
    Inherited,
    Declared,
    /// A parameter or the like, which has no `Let`.
    Bound,
}

impl Scope {
    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.bindings.keys().map(String::as_str)
    }

    fn variables(&self) -> Vec<(String, VarId)> {
        let declared = self.bindings.iter().filter(|(_, binding)| binding.state == State::Declared);
        declared.map(|(name, binding)| (name.clone(), binding.variable)).collect()
    }
}

impl<L: FrontEnd> Lowerer<'_, L> {
    /// Lowers statements whose names end with them.
    pub fn scoped(&mut self, lower: impl FnOnce(&mut Self) -> Vec<Expr>) -> Vec<Expr> {
        self.unit
            .scopes
            .push(Scope { frame: self.unit.frames.len() - 1, bindings: IndexMap::new() });
        let mut statements = lower(self);
        let scope = self.unit.scopes.pop().expect("it was pushed above");
        if self.unit.scopes.is_empty() {
            self.exports.insert(self.unit.id, scope.variables());
        }
        self.hoist(&scope, &mut statements);
        statements
    }

    fn hoist(&mut self, scope: &Scope, statements: &mut Vec<Expr>) {
        let declared = |statement: &Expr| match statement.kind {
            Kind::Let(variable, _) => Some(variable),
            _ => None,
        };
        let in_place: HashSet<VarId> = statements.iter().filter_map(declared).collect();
        let (mut hoisted, mut declarations) = (HashSet::new(), Vec::new());
        for (name, &Binding { variable, state, early_use, .. }) in &scope.bindings {
            let function = self.functions.get(&variable).copied();
            let is_replaced =
                function.is_some() && state == State::Declared && self.assigned.contains(&variable);
            let is_nested = state == State::Declared && !in_place.contains(&variable);
            let is_early = early_use == EarlyUse::Local
                || early_use == EarlyUse::Static && state != State::Declared;
            if !(is_early || is_nested || is_replaced) {
                continue;
            }
            if let Some(function) = function {
                self.program[function].role = Role::Anonymous;
            }
            let outer = L::INHERITS.then(|| self.lookup(name)).flatten();
            declarations
                .push(declare(variable, outer.map_or(Expr::NULL, |outer| outer.variable.into())));
            hoisted.insert(variable);
        }
        if !hoisted.is_empty() {
            statements.iter_mut().for_each(|statement| assign_instead(statement, &hoisted));
            statements.splice(0..0, declarations);
        }
    }

    fn add(&mut self, name: &str, at: &Node<L::Rule>, access: Access, state: State) -> VarId {
        let origin = if self.is_top_level() { Origin::TopLevel } else { Origin::Local };
        let variable = self.variable(name, at.span, origin);
        let scope = self.unit.scopes.last_mut().expect("code is always inside a scope");
        scope.bindings.insert(
            name.into(),
            Binding { variable, access, span: at.span, state, early_use: EarlyUse::None },
        );
        variable
    }

    pub fn is_top_level(&self) -> bool {
        self.unit.scopes.len() == 1
    }

    fn local(&mut self, name: &str) -> Option<&mut Binding> {
        self.unit.scopes.last_mut()?.bindings.get_mut(name)
    }

    /// Makes known a name that the current scope will declare.
    pub fn announce(&mut self, name: &Node<L::Rule>, access: Access) {
        if self.local(name.text).is_none() {
            self.add(
                name.text,
                name,
                access,
                if L::INHERITS { State::Inherited } else { State::Announced },
            );
        }
    }

    /// Names a variable that something other than a `Let` declares.
    pub fn bind(&mut self, name: &str, at: &Node<L::Rule>, access: Access) -> VarId {
        self.add(name, at, access, State::Bound)
    }

    /// Gives a variable a second name in the current scope.
    pub fn alias(&mut self, alias: &str, name: &str) {
        if let Some((binding, scope)) = self.lookup(name).zip(self.unit.scopes.last_mut()) {
            scope.bindings.insert(
                alias.into(),
                Binding { state: State::Bound, early_use: EarlyUse::None, ..binding },
            );
        }
    }

    /// The variable for a declaration, and whether this is its first.
    pub(super) fn introduce(
        &mut self,
        name: &str,
        at: &Node<L::Rule>,
        access: Access,
    ) -> (VarId, bool) {
        let frame = self.unit.frames.len() - 1;
        let scopes = self.unit.scopes.iter_mut().rev().take_while(|scope| scope.frame == frame);
        let mut scopes = scopes.take(if L::INHERITS { usize::MAX } else { 1 });
        let Some(known) = scopes.find_map(|scope| scope.bindings.get_mut(name)) else {
            return (self.add(name, at, access, State::Declared), true);
        };
        let Binding { variable, span, state, .. } = *known;
        if matches!(state, State::Announced | State::Inherited) {
            (known.state, known.access, known.span) = (State::Declared, access, at.span);
            return (variable, true);
        }
        if !L::REDECLARES {
            let error = self.problem(at, format!("`{name}` is declared twice"));
            self.report(error.with_related(span, "it is first declared here"));
        }
        self.assigned.insert(variable);
        (variable, false)
    }

    /// The statement that declares a name.
    pub fn define(&mut self, name: &Node<L::Rule>, access: Access, value: Expr) -> Expr {
        self.define_as(name.text, name, access, value)
    }

    pub fn define_as(
        &mut self,
        name: &str,
        at: &Node<L::Rule>,
        access: Access,
        value: Expr,
    ) -> Expr {
        let (variable, is_first) = self.introduce(name, at, access);
        let statement = if is_first { declare(variable, value) } else { assign(variable, value) };
        Expr { span: at.span, ..statement }
    }

    /// The innermost declaration of a name, or failing that, one which is yet to come.
    pub fn lookup(&mut self, name: &str) -> Option<Binding> {
        let (frame, is_in_loop) = (self.unit.frames.len() - 1, self.frame().is_in_loop());
        let scopes = self.unit.scopes.iter_mut().rev();
        let mut found: Vec<_> = scopes
            .filter_map(|scope| Some((scope.frame < frame, scope.bindings.get_mut(name)?)))
            .collect();
        let has_outer = found.len() > 1;
        let is_ready = |(is_outside, binding): &(bool, &mut Binding)| match binding.state {
            State::Announced => false,
            State::Inherited => *is_outside || has_outer || is_in_loop,
            State::Declared | State::Bound => true,
        };
        let position =
            found.iter().position(is_ready).or_else(|| found.iter().position(|it| it.0))?;
        let (is_outside, binding) = found.swap_remove(position);
        if matches!(binding.state, State::Announced | State::Inherited) {
            let is_static = is_outside && self.program[binding.variable].origin == Origin::TopLevel;
            binding.early_use =
                binding.early_use.max(if is_static { EarlyUse::Static } else { EarlyUse::Local });
        }
        Some(*binding)
    }

    /// A variable that the script may assign to.
    pub fn mutable(&mut self, name: &Node<L::Rule>) -> Option<VarId> {
        let error = match self.lookup(name.text) {
            Some(Binding { variable, access: Access::Mutable, .. }) => {
                self.assigned.insert(variable);
                return Some(variable);
            }
            Some(constant) => self
                .problem(name, format!("`{}` is a constant, and cannot be assigned to", name.text))
                .with_related(constant.span, "it is declared here"),
            None => self.unknown(name),
        };
        self.report(error);
        None
    }
}

fn assign_instead(expr: &mut Expr, hoisted: &HashSet<VarId>) {
    if let Kind::Let(variable, value) = &mut expr.kind
        && hoisted.contains(variable)
    {
        expr.kind = Kind::Assign(*variable, std::mem::replace(value, Box::new(Expr::NULL)));
    }
    expr.for_each_child_mut(|child| assign_instead(child, hoisted));
}
