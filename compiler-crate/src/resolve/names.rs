//! Finding what a name refers to.

use super::evaluation::EVAL;
use super::scope::{Binding, Standing};
use super::{Lowerer, builtins};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::suggestion;
use crate::ir::{self, Callee, Expr, Kind, Literal, ModuleId, Op, Origin, Type, VarId};
use crate::source::Span;
use crate::syntax::ast::{Name, TOPIC};

impl Lowerer<'_> {
    /// The value of a name.
    pub(super) fn read(&mut self, name: &Name) -> Expr {
        self.admit_input(name);
        match self.look_up(&name.text) {
            Some(Binding::External(EVAL)) => self.eval_here(None, name.span),
            Some(binding) => self.value_of(&binding, name.span),
            None => self.special_name(name).unwrap_or_else(|| self.undeclared(name)),
        }
    }

    pub(super) fn value_of(&mut self, binding: &Binding, span: Span) -> Expr {
        match binding {
            Binding::Var(variable, _) => (*variable).into(),
            Binding::Field(receiver, field) => match field.slot {
                Some(slot) => {
                    Expr::op(Op::Field, span, [(*receiver).into(), Literal::Slot(slot).into()])
                }
                None => Expr::op(Op::Key, span, [(*receiver).into(), Expr::text(&field.name)]),
            },
            Binding::External(external) => self.external(external.clone()),
            Binding::Indirect(external) => {
                Expr::call(Callee::Value(self.external(external.clone())), span, [])
            }
            Binding::IfImported(succeeded, binding) => Expr::choice(
                has_succeeded(*succeeded, span),
                self.value_of(binding, span),
                Expr::NULL,
            ),
        }
    }

    pub(super) fn look_up(&mut self, name: &str) -> Option<Binding> {
        let builtin = || builtins::definition(name).map(Binding::External);
        let binding = self
            .visible(name)
            .or_else(builtin)
            .or_else(|| self.declared_later(name))
            .or_else(|| self.possible_field(name))?;
        if let Binding::Var(variable, _) = binding {
            self.mentioned.insert(variable);
        }
        self.record(name, &binding);
        Some(binding)
    }

    /// What the declarations so far make of a name.
    pub(super) fn visible(&self, name: &str) -> Option<Binding> {
        self.unit().scopes.iter().rev().find_map(|scope| match scope.entries.get(name) {
            Some(entry) => {
                self.note(|naming| _ = naming.used.insert(entry.span.start));
                Some(entry.binding.clone())
            }
            None => {
                let (receiver, shape) = scope.fields.as_ref()?;
                Some(Binding::Field(*receiver, shape.field(name)?.clone()))
            }
        })
    }

    /// Other implementations stop checking names once `import *` could have brought any, and
    /// programs rely on what then works at run time.
    fn names_go_unchecked(&self) -> bool {
        self.unit().scopes.iter().any(|scope| scope.has_wildcard_import)
    }

    /// A name that a function uses above its declaration, which will have run by the time of
    /// the call.
    fn declared_later(&mut self, name: &str) -> Option<Binding> {
        let depth = self.depth_of_later(name)?;
        self.names_go_unchecked().then(|| self.upcoming_binding(self.current, depth, name))
    }

    /// The innermost scope outside the running function that is going to declare a name.
    pub(super) fn depth_of_later(&self, name: &str) -> Option<usize> {
        let (running, mut scopes) = (self.frame().id, self.unit().scopes.iter());
        scopes.rposition(|scope| scope.owner != running && scope.upcoming.contains_key(name))
    }

    /// Gives an upcoming declaration its variable ahead of time.
    pub(super) fn upcoming_binding(
        &mut self,
        module: ModuleId,
        depth: usize,
        name: &str,
    ) -> Binding {
        let unit = &mut self.units[module.0];
        let scope = &mut unit.scopes[depth];
        let upcoming = &mut scope.upcoming[name];
        let variable = *upcoming.variable.get_or_insert_with(|| {
            let variable = VarId(self.program.variables.len());
            let origin = if scope.is_top_level { Origin::TopLevel } else { Origin::Local };
            self.program.variables.push(ir::Variable {
                name: name.into(),
                span: upcoming.span,
                owner: scope.owner,
                origin,
                may_be_weak: false,
            });
            // A function at the top level exists from the start anyway.
            if !(scope.is_top_level && upcoming.is_function) {
                scope.early.push(variable);
            }
            variable
        });
        Binding::Var(variable, upcoming.rules.clone())
    }

    /// In a trait, or under a parent that is only known at run time, any name may be a field.
    fn possible_field(&self, name: &str) -> Option<Binding> {
        let mut classes = self.unit().scopes.iter().rev().filter_map(|scope| scope.fields.as_ref());
        let (receiver, _) = classes.find(|(_, shape)| {
            shape.has_unknown_fields && (!shape.is_trait || self.names_go_unchecked())
        })?;
        (!builtins::is_special(name))
            .then(|| Binding::Field(*receiver, super::classes::KnownField::named(name)))
    }

    pub(super) fn undeclared(&mut self, name: &Name) -> Expr {
        let problem = self.explain_undeclared(name);
        // Scripts test for this very exception, by catching it.
        if self.names_go_unchecked()
            && self.unit().frames.iter().any(|frame| frame.expects_exceptions())
        {
            let failure = self.fail_at_run_time(name.span, &problem.message);
            self.warn(problem);
            return failure;
        }
        self.report(problem)
    }

    fn explain_undeclared(&self, name: &Name) -> Diagnostic {
        let text = name.text.as_str();
        let problem = self.problem(name.span, format!("use of undeclared identifier `{text}`"));
        let scopes = &self.unit().scopes;
        if let Some(upcoming) = scopes.iter().rev().find_map(|scope| scope.upcoming.get(text)) {
            let problem = problem.with_related(upcoming.span, "it is only declared here");
            return problem.with_help(match upcoming.is_function {
                true => format!("predeclare it before its first use: `function {text};`"),
                false => "move the declaration before its first use".into(),
            });
        }
        let declared = scopes.iter().flat_map(|scope| {
            let fields = scope.fields.iter().flat_map(|(_, shape)| shape.fields.keys());
            scope.entries.keys().chain(fields).map(String::as_str)
        });
        let help = match text {
            TOPIC => Some("`^^` has a value only in a chain, a `switch`, a `-> …` lambda or a loop without a variable".into()),
            "self" => Some("`self` has a value only inside a method".into()),
            _ => exporter_hint(text).or_else(|| suggestion(text, declared.chain(builtins::names()))),
        };
        Diagnostic { help, ..problem }
    }

    /// The type that an annotation asks for, unless it takes anything.
    pub(super) fn annotation(&self, name: Option<&Name>) -> Option<Type> {
        let Name { text: name, span } = name.filter(|name| name.text != "Any")?;
        let binding = self.visible(name);
        if binding.is_none() && builtins::definition(name).is_none() {
            self.note(|naming| naming.unbound_types.push(*span));
        }
        // An import may have renamed the class.
        if let Some(Binding::Var(variable, _)) = binding
            && let Some(class) = self.shapes.get(&variable).and_then(|shape| shape.class)
        {
            let declared = &self.program[class].name;
            if declared != name {
                let range = span.range();
                self.unit().aliases.borrow_mut().insert(range.start, (range.end, declared.clone()));
            }
            return Some(Type::Named(declared.clone()));
        }
        Some(builtins::value_type(name).unwrap_or_else(|| Type::Named(name.into())))
    }

    /// Declares the variable of a `let` inside an expression, which lasts for the rest of the block.
    pub(super) fn declare_in_block(&mut self, name: &Name, rules: super::scope::Rules) -> VarId {
        let depth = self.unit().scopes.iter().rposition(|scope| scope.is_block).unwrap_or(0);
        let origin =
            if self.unit().scopes[depth].is_top_level { Origin::TopLevel } else { Origin::Local };
        let variable = self.variable(&name.text, name.span, origin);
        self.program[variable].may_be_weak = rules.is_weak;
        let entry = super::scope::Entry {
            binding: Binding::Var(variable, rules),
            span: name.span,
            standing: Standing::Yielding,
        };
        self.unit_mut().scopes[depth].entries.insert(name.text.clone(), entry);
        self.unit_mut().hoisted.push(Kind::Let(variable, Box::new(Expr::NULL)).into());
        variable
    }
}

/// The flag of an import is null until the import is reached.
pub fn has_succeeded(flag: VarId, span: Span) -> Expr {
    Expr::op(Op::Truth, span, [flag.into()])
}

fn exporter_hint(name: &str) -> Option<String> {
    let module = crate::bundled::modules()
        .find(|module| module.exports().any(|export| export.name == name))?;
    Some(format!("a standard module has it: `from {} import {name};`", module.name))
}
