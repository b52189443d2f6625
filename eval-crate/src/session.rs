//! The inputs of a REPL. Each is like a module that has imported all from those before it.

use std::rc::Rc;

use zuzu_compiler::diagnostic::Diagnostic;
use zuzu_compiler::ir::{self, ModuleId};
use zuzu_compiler::lower::{self, Refusal};
use zuzu_compiler::outline::{Item, Outline};
use zuzu_compiler::source::Source;
use zuzu_runtime::prelude::*;

use crate::fragment::surroundings;
use crate::functions::Closure;
use crate::modules::ModuleVariable;
use crate::program::{configure, run_with_room};
use crate::translator::Translator;

/// Items of an outline, each with its variable if it has a value.
type Names = Vec<(Item, Option<Rc<ModuleVariable>>)>;

pub struct Session {
    names: Names,
}

/// An input that is ready to run.
pub struct Input {
    top_level: Closure,
    /// What is in scope once it has.
    names: Names,
    has_value: bool,
    /// Those that it declares or imports.
    pub new_names: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

impl Session {
    /// Runs `repl` as the whole of a process.
    pub fn run(settings: &ir::Settings, repl: &mut dyn FnMut(&mut Session)) -> ExitCode {
        configure(settings);
        // Top-level variables are not released at exit.
        let mut session = std::mem::ManuallyDrop::new(Session { names: Vec::new() });
        run_with_room(&mut || {
            repl(&mut session);
            Ok(())
        })
    }

    pub fn prepare(&self, source: Source) -> Result<Input, Box<Diagnostic>> {
        let (options, mut loader) = surroundings();
        let outline = Outline(self.names.iter().map(|(item, _)| item.clone()).collect());
        let input = lower::input(source, &outline, &mut loader, &options, |it| self.translate(it));
        input.map_err(|refusal| {
            let (Refusal::Syntax(error) | Refusal::Meaning(error)) = *refusal;
            Box::new(error)
        })
    }

    fn translate(&self, input: lower::Input) -> Input {
        let lower::Input { fragment, outline, variables, new_names, has_value, warnings } = input;
        let mut translator = Translator::new(&fragment.program, |_, _| true);
        let earlier = Vec::from_iter(self.names.iter().filter_map(|(_, it)| it.clone()));
        translator.adopt(fragment.passed.iter().map(|passed| passed.variable), &earlier);
        translator.modules(&fragment.imported);
        let top_level = translator.top_level(fragment.program[ModuleId::SCRIPT].body);
        let mut variables = translator.kept(&variables).into_iter();
        let names = outline.0.into_iter().map(|item| {
            let variable = item.passing().and_then(|_| variables.next());
            (item, variable)
        });
        Input { top_level, names: names.collect(), has_value, new_names, warnings }
    }

    /// Gives the value of an input that ends in an expression. If it throws, the declarations that
    /// it has not reached are undone.
    pub fn evaluate(&mut self, input: Input) -> Result<Option<Value>> {
        let outcome = input.top_level.run();
        let earlier = std::mem::take(&mut self.names);
        let settled = |(item, variable): (Item, Option<Rc<ModuleVariable>>)| {
            if outcome.is_ok() || variable.as_ref().is_none_or(|it| it.is_declared.get()) {
                return Some((item, variable));
            }
            earlier.iter().find(|(old, _)| names_of(old).eq(names_of(&item))).cloned()
        };
        self.names = input.names.into_iter().filter_map(settled).collect();
        outcome.map(|value| input.has_value.then_some(value))
    }

    /// The names that are in scope.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().flat_map(|(item, _)| names_of(item))
    }
}

fn names_of(item: &Item) -> impl Iterator<Item = &str> {
    let (own, imported) = match item {
        Item::Variable { name, .. } | Item::Class { name, .. } => (Some(name), &[][..]),
        Item::Imports { names, .. } => (None, &names[..]),
        _ => (None, &[][..]),
    };
    own.into_iter().chain(imported.iter().map(|(name, _)| name)).map(String::as_str)
}
