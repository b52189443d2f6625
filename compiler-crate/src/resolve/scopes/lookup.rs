//! Finding what a name refers to.

use indexmap::IndexSet;

use super::{Binding, Entry, Scope, Scopes, Upcoming, add_variable};
use crate::diagnostic::{Diagnostic, suggestion};
use crate::ir::{External, Program, VarId};
use crate::resolve::builtins;
use crate::resolve::reporter::Reporter;
use crate::resolve::shapes::KnownField;
use crate::syntax::ast::{Name, TOPIC};

impl Scopes {
    /// What a use of a name means. Its variable then counts as mentioned.
    pub fn look_up(&mut self, program: &mut Program, name: &str) -> Option<Binding> {
        let binding = self
            .visible(name)
            .or_else(|| builtins::definition(name).map(Binding::External))
            .or_else(|| self.names_go_unchecked().then(|| self.declared_later(program, name))?)
            .or_else(|| self.possible_field(name))?;
        if let Binding::Var(variable, _) = binding {
            self.mention(variable);
        }
        Some(binding)
    }

    /// What a name means to code that is evaluated here, unless it is built in.
    pub fn look_up_for_eval(&mut self, program: &mut Program, name: &str) -> Option<Binding> {
        let is_builtin = || builtins::definition(name).is_some();
        self.visible(name)
            .or_else(|| (!is_builtin()).then(|| self.declared_later(program, name))?)
    }

    /// What the declarations so far make of a name.
    pub fn visible(&self, name: &str) -> Option<Binding> {
        self.nest().scopes.iter().rev().find_map(|scope| match scope.entries.get(name) {
            Some(entry) => Some(entry.binding.clone()),
            None => {
                let (receiver, shape) = scope.fields.as_ref()?;
                Some(Binding::Field(*receiver, shape.field(name)?.clone()))
            }
        })
    }

    /// The declaration or import that makes a name visible, unless it is a field's.
    pub fn entry(&self, name: &str) -> Option<&Entry> {
        self.nest().scopes.iter().rfind(|scope| scope.has(name))?.entries.get(name)
    }

    /// Whether the innermost scope has declared a name.
    pub fn is_declared_here(&self, name: &str) -> bool {
        self.scope().entries.contains_key(name)
    }

    pub fn is_bound_to(&self, name: &str, external: &External) -> bool {
        matches!(self.visible(name), Some(Binding::External(bound)) if bound == *external)
    }

    /// How many scopes are outside the one that has a name, or is going to.
    pub fn depth_of(&self, name: &str) -> Option<usize> {
        let depth = self.nest().scopes.iter().rposition(|scope| scope.has(name));
        depth.or_else(|| self.depth_of_later(name))
    }

    /// The declarations of a name further down the blocks around here, innermost first.
    pub fn upcoming(&self, name: &str) -> impl Iterator<Item = &Upcoming> {
        self.nest().scopes.iter().rev().filter_map(move |scope| scope.upcoming.get(name))
    }

    /// With those declared further down around this function, which may be called after that.
    pub fn names(&self) -> IndexSet<String> {
        let running = self.frame().id;
        let names = self.nest().scopes.iter().flat_map(|scope| {
            scope.names().chain(scope.upcoming.keys().filter(move |_| scope.owner != running))
        });
        names.cloned().collect()
    }

    pub fn has_unknown_fields(&self, receiver: VarId) -> bool {
        let mut shapes = self.nest().scopes.iter().filter_map(|scope| scope.fields.as_ref());
        shapes.any(|(object, shape)| *object == receiver && shape.has_unknown_fields)
    }

    /// Other implementations stop checking names once `import *` could have brought any, and
    /// programs rely on what then works at run time.
    pub fn names_go_unchecked(&self) -> bool {
        self.nest().scopes.iter().any(|scope| scope.has_wildcard_import)
    }

    /// A name that a function uses above its declaration, which will have run by the time of
    /// the call.
    fn declared_later(&mut self, program: &mut Program, name: &str) -> Option<Binding> {
        let depth = self.depth_of_later(name)?;
        self.nest_mut().scopes[depth].anticipate(program, name)
    }

    /// The innermost scope outside the running function that is going to declare a name.
    fn depth_of_later(&self, name: &str) -> Option<usize> {
        let (running, mut scopes) = (self.frame().id, self.nest().scopes.iter());
        scopes.rposition(|scope| scope.owner != running && scope.upcoming.contains_key(name))
    }

    /// In a trait, or under a parent that is only known at run time, any name may be a field.
    fn possible_field(&self, name: &str) -> Option<Binding> {
        let mut classes = self.nest().scopes.iter().rev().filter_map(|scope| scope.fields.as_ref());
        let (receiver, _) = classes.find(|(_, shape)| {
            shape.has_unknown_fields && (!shape.is_trait || self.names_go_unchecked())
        })?;
        (!builtins::is_special(name)).then(|| Binding::Field(*receiver, KnownField::named(name)))
    }

    /// The error for a name that means nothing.
    pub fn explain_undeclared(&self, name: &Name, reporter: &Reporter) -> Diagnostic {
        let text = name.text.as_str();
        let problem = reporter.problem(name.span, format!("use of undeclared identifier `{text}`"));
        if let Some(upcoming) = self.upcoming(text).next() {
            let problem = problem.with_related(upcoming.span, "it is only declared here");
            return problem.with_help(match upcoming.is_function {
                true => format!("predeclare it before its first use: `function {text};`"),
                false => "move the declaration before its first use".into(),
            });
        }
        let declared = self.nest().scopes.iter().flat_map(Scope::names).map(String::as_str);
        let help = match text {
            TOPIC => Some("`^^` has a value only in a chain, a `switch`, a `-> …` lambda or a loop without a variable".into()),
            "self" => Some("`self` has a value only inside a method".into()),
            _ => exporter_hint(text).or_else(|| suggestion(text, declared.chain(builtins::names()))),
        };
        Diagnostic { help, ..problem }
    }
}

impl Scope {
    /// Gives an upcoming declaration its variable ahead of time.
    pub(super) fn anticipate(&mut self, program: &mut Program, name: &str) -> Option<Binding> {
        let origin = self.origin();
        let upcoming = self.upcoming.get_mut(name)?;
        let variable = *upcoming.variable.get_or_insert_with(|| {
            let variable = add_variable(program, name, upcoming.span, self.owner, origin);
            // A function at the top level exists from the start anyway.
            if !(self.is_top_level && upcoming.is_function) {
                self.early.push(variable);
            }
            variable
        });
        Some(Binding::Var(variable, upcoming.rules.clone()))
    }
}

fn exporter_hint(name: &str) -> Option<String> {
    let module = crate::bundled::modules()
        .find(|module| module.exports().any(|export| export.name == name))?;
    Some(format!("a standard module has it: `from {} import {name};`", module.name))
}
