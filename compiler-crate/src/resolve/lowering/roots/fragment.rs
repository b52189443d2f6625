//! Lowering code for a program that is already running.

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::ir::{self, Kind, ModuleId, Role, VarId};
use crate::loader::Loader;
use crate::options::Options;
use crate::outline::Outline;
use crate::resolve::blueprints::Blueprints;
use crate::resolve::evaluation::{Exposure, Imported, Passed};
use crate::resolve::lowering::Lowerer;
use crate::resolve::lowering::blocks::Ending;
use crate::resolve::modules::Arrival;
use crate::resolve::special_properties;
use crate::source::{Source, Span};
use crate::syntax::{self, ast};

pub struct Fragment {
    /// Its script is the fragment, whose top level returns the value of its last statement.
    pub program: ir::Program,
    /// One for each value of the caller's outline.
    pub passed: Vec<Passed>,
    /// One for each module after the script.
    pub imported: Vec<Imported>,
}

/// The first thing wrong with a fragment.
pub enum Refusal {
    Syntax(Diagnostic),
    Meaning(Diagnostic),
}

pub fn fragment(
    source: Source,
    caller: &Outline,
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<Fragment, Box<Refusal>> {
    let source = Arc::new(source);
    let parsed = syntax::parse(&source).map_err(Refusal::Syntax)?;
    let mut lowerer = Lowerer::among("eval", source, caller, loader, options);
    let passed = lowerer.running.passed(caller, &lowerer.scopes, &mut lowerer.program);
    // Other implementations look up the names in evaluated code only as it runs.
    lowerer.scopes.bring_any_name();
    lowerer.lower_fragment(&parsed)?;
    hoist_functions(&mut lowerer.program);
    Ok(lowerer.into_fragment(passed))
}

/// One input of a REPL, whose names are there for the next.
pub struct Input {
    /// What it is passed are the variables themselves, and never references.
    pub fragment: Fragment,
    /// All the names that are in scope after it, and a variable for each value.
    pub outline: Outline,
    pub variables: Vec<VarId>,
    /// The names that it declares or imports.
    pub new_names: Vec<String>,
    /// Whether it ends in an expression.
    pub has_value: bool,
    pub warnings: Vec<Diagnostic>,
}

pub fn input(
    source: Source,
    earlier: &Outline,
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<Input, Box<Refusal>> {
    let source = Arc::new(source);
    let parsed = syntax::parse(&source).map_err(Refusal::Syntax)?;
    let mut lowerer = Lowerer::among("input", source, earlier, loader, options);
    let variables = lowerer.running.take_variables(ModuleId::SCRIPT).into_iter().flatten();
    let passed = variables.map(|variable| Passed { variable, reference: None }).collect();
    let warnings = lowerer.lower_fragment(&parsed)?;

    let (outline, variables) = lowerer.top_level_of(ModuleId::SCRIPT);
    let entries = lowerer.scopes.top_level(ModuleId::SCRIPT).iter();
    let new = entries.filter(|(_, entry)| entry.span != Span::default());
    let new_names = new.map(|(name, _)| name.clone()).collect();
    let last = parsed.body.statements.last();
    let has_value = last.is_some_and(|last| matches!(last.kind, ast::StmtKind::Expr(_)));
    let fragment = lowerer.into_fragment(passed);
    Ok(Input { fragment, outline, variables, new_names, has_value, warnings })
}

impl<'a> Lowerer<'a> {
    /// Begins a script that has the names of `outline`.
    fn among(
        name: &str,
        source: Arc<Source>,
        outline: &Outline,
        loader: &'a mut dyn Loader,
        options: &'a Options,
    ) -> Self {
        let blueprints = Blueprints::of_evaluated_code(loader);
        let mut this = Self::new(loader, options, blueprints);
        this.begin_module(name, source, Arrival::Script);
        this.running.adopt(outline, &mut this.scopes, &mut this.shapes, &mut this.program);
        this
    }

    /// Gives the warnings.
    fn lower_fragment(&mut self, parsed: &ast::Program) -> Result<Vec<Diagnostic>, Box<Refusal>> {
        let body = self.block_in_current_scope(&parsed.body, Ending::Value);
        self.end_module(body);
        match self.reporter.first_error() {
            Some(error) => Err(Refusal::Meaning(error.clone()).into()),
            None => Ok(self.reporter.take()),
        }
    }

    fn into_fragment(mut self, passed: Vec<Passed>) -> Fragment {
        let imported = self.modules.imported().map(|module| self.imported(module)).collect();
        self.linker.finish(&mut self.program);
        // Any function that it is passed may set a special property.
        special_properties::mark_blocks(&mut self.program);
        Fragment { program: self.program, passed, imported }
    }

    fn imported(&mut self, module: ModuleId) -> Imported {
        if let Some(variables) = self.running.take_variables(module) {
            return Imported::Running(variables);
        }
        if self.reporter.is_faulty(module) {
            return Imported::Faulty;
        }
        let (outline, variables) = self.top_level_of(module);
        Imported::New(outline, variables)
    }

    fn top_level_of(&self, module: ModuleId) -> (Outline, Vec<VarId>) {
        Exposure::of_module(module, &self.scopes, &self.shapes, &self.program).into_top_level()
    }
}

/// The functions of a top level exist from its start, as those of a script do.
fn hoist_functions(program: &mut ir::Program) {
    let top_level = program[ModuleId::SCRIPT].body;
    let mut statements = std::mem::take(&mut program[top_level].body.statements);
    statements.sort_by_key(|statement| {
        !matches!(&statement.kind, Kind::Let(variable, value)
                if matches!(value.kind, Kind::Closure(function)
                    if program[function].role == Role::Named(*variable)))
    });
    program[top_level].body.statements = statements;
}
