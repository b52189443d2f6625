//! Lowering code for a program that is already running.

use std::rc::Rc;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::{self, Block, ClassId, Kind, ModuleId, Origin, Role, Type, VarId};
use crate::loader::Loader;
use crate::options::Options;
use crate::outline::{Item, Outline, Passing};
use crate::resolve::blocks::Ending;
use crate::resolve::blueprints::{MARSHAL, Marshalling, WORKER};
use crate::resolve::classes::{KnownField, Shape};
use crate::resolve::functions::MethodContext;
use crate::resolve::providers::Provider;
use crate::resolve::scope::{Binding, Rules, Standing};
use crate::resolve::{Lowerer, builtins, special_properties};
use crate::source::{Source, Span};
use crate::syntax::ast::{self, Name};
use crate::{bundled, syntax};

pub struct Fragment {
    /// Its script is the fragment, whose top level returns the value of its last statement.
    pub program: ir::Program,
    /// One for each value of the caller's outline.
    pub passed: Vec<Passed>,
    /// One for each module after the script.
    pub imported: Vec<Imported>,
}

pub struct Passed {
    pub variable: VarId,
    /// If it is passed by reference, a variable for the reference itself. A nested `eval` is given
    /// that, so that reaching the variable costs the same at any depth.
    pub reference: Option<VarId>,
}

/// A module that a fragment imports, with a variable for each value of its outline.
pub enum Imported {
    /// The program has it already.
    Running(Vec<VarId>),
    /// It has been lowered with the fragment, and later ones are to share it.
    New(Outline, Vec<VarId>),
    /// It has errors, in an import that is allowed to fail.
    Faulty,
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
    let mut lowerer = Lowerer::for_running_program(loader, options);
    lowerer.begin_module("eval", source, None);
    let variables = lowerer.adopt(caller).into_iter().zip(caller.passings());
    let passed = variables.map(|(variable, passing)| lowerer.passed(variable, passing)).collect();
    // Other implementations look up the names in evaluated code only as it runs.
    lowerer.scope().has_wildcard_import = true;
    lowerer.lower_fragment(&parsed)?;
    lowerer.hoist_functions();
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
    let mut lowerer = Lowerer::for_running_program(loader, options);
    lowerer.begin_module("input", source, None);
    let variables = lowerer.adopt(earlier).into_iter();
    let passed = variables.map(|variable| Passed { variable, reference: None }).collect();
    let warnings = lowerer.lower_fragment(&parsed)?;

    let (outline, variables) = lowerer.top_level_of(ModuleId::SCRIPT);
    let entries = lowerer.units[0].scopes[0].entries.iter();
    let new = entries.filter(|(_, entry)| entry.span != Span::default());
    let new_names = new.map(|(name, _)| name.clone()).collect();
    let last = parsed.body.statements.last();
    let has_value = last.is_some_and(|last| matches!(last.kind, ast::StmtKind::Expr(_)));
    let fragment = lowerer.into_fragment(passed);
    Ok(Input { fragment, outline, variables, new_names, has_value, warnings })
}

impl<'a> Lowerer<'a> {
    fn for_running_program(loader: &'a mut dyn Loader, options: &'a Options) -> Self {
        let can_marshal = loader.can_link(MARSHAL) || loader.can_link(WORKER);
        let marshalling = can_marshal.then(Marshalling::of_evaluated_code);
        Self { marshalling, ..Self::new(loader, options) }
    }

    /// Gives the warnings.
    fn lower_fragment(&mut self, parsed: &ast::Program) -> Result<Vec<Diagnostic>, Box<Refusal>> {
        let body = self.block_in_current_scope(&parsed.body, Ending::Value);
        self.end_function(body, Span::NONE);
        let diagnostics = std::mem::take(&mut self.diagnostics);
        match diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error) {
            Some(error) => Err(Refusal::Meaning(error.clone()).into()),
            None => Ok(diagnostics),
        }
    }

    /// The functions of a top level exist from its start, as those of a script do.
    fn hoist_functions(&mut self) {
        let top_level = self.program[ModuleId::SCRIPT].body;
        let mut statements = std::mem::take(&mut self.program[top_level].body.statements);
        statements.sort_by_key(|statement| {
            !matches!(&statement.kind, Kind::Let(variable, value)
                if matches!(value.kind, Kind::Closure(function)
                    if self.program[function].role == Role::Named(*variable)))
        });
        self.program[top_level].body.statements = statements;
    }

    fn into_fragment(mut self, passed: Vec<Passed>) -> Fragment {
        let imported = (1..self.units.len()).map(|id| self.imported(ModuleId(id))).collect();
        // Any function that it is passed may set a special property.
        special_properties::mark_blocks(&mut self.program);
        Fragment { program: self.program, passed, imported }
    }

    /// A module with no code here, whose names stand for those of one that the program has.
    pub(in crate::resolve) fn running_module(&mut self, name: &str, outline: &Outline) -> ModuleId {
        let importer = self.current;
        let id = self.begin_module(name, Arc::new(Source::new(name, "")), None);
        let variables = self.adopt(outline);
        self.evaluation.running.insert(id, variables);
        self.end_function(Block::default(), Span::NONE);
        self.current = importer;
        id
    }

    fn passed(&mut self, variable: VarId, passing: Passing) -> Passed {
        let reference = (passing == Passing::ByReference)
            .then(|| self.variable("reference", Span::START, Origin::TopLevel));
        self.evaluation.references.extend(reference.map(|reference| (variable, reference)));
        Passed { variable, reference }
    }

    fn imported(&mut self, module: ModuleId) -> Imported {
        if let Some(variables) = self.evaluation.running.remove(&module) {
            return Imported::Running(variables);
        }
        if self.units[module.0].has_errors {
            return Imported::Faulty;
        }
        let (outline, variables) = self.top_level_of(module);
        Imported::New(outline, variables)
    }

    fn top_level_of(&self, module: ModuleId) -> (Outline, Vec<VarId>) {
        let exposure = self.expose_module(module);
        let variables = exposure.bindings.iter().map(|binding| match binding.imported() {
            Binding::Var(variable, _) => *variable,
            _ => unreachable!("only variables have values at the top level"),
        });
        (exposure.outline, variables.collect())
    }

    /// Declares the names of an outline, and gives a variable for each of its values.
    fn adopt(&mut self, outline: &Outline) -> Vec<VarId> {
        let (mut variables, mut receiver) = (Vec::new(), None);
        for item in &outline.0 {
            if let Item::Imports { module, names } = item {
                self.adopt_imports(module, names);
                continue;
            }
            let variable = self.variable("passed", Span::START, Origin::TopLevel);
            variables.push(variable);
            match item {
                Item::Variable { name, is_const, is_weak, ty } => {
                    let named = |ty: &String| Type::Named(ty.clone());
                    let ty = ty.as_ref().map(|ty| builtins::value_type(ty).unwrap_or(named(ty)));
                    let rules = Rules { is_const: *is_const, is_weak: *is_weak, ty };
                    self.adopt_name(name, Binding::Var(variable, rules));
                }
                Item::Class { name, declared_as, fields } => {
                    let class = Some(self.foreign_layout(declared_as));
                    self.shapes.insert(variable, Rc::new(Shape { class, ..by_name(fields, true) }));
                    self.adopt_name(name, Binding::Var(variable, Rules::CONST));
                }
                Item::Receiver { fields, has_unknown_fields } => {
                    receiver = Some(variable);
                    self.scope().fields =
                        Some((variable, Rc::new(by_name(fields, *has_unknown_fields))));
                }
                Item::Method(name) => {
                    self.frame_mut().method = receiver.map(|receiver| MethodContext {
                        receiver,
                        class: variable,
                        name: name.clone(),
                    });
                }
                Item::ArgumentCount => self.frame_mut().argument_count = Some(variable.into()),
                Item::Imports { .. } => {}
            }
        }
        variables
    }

    fn adopt_imports(&mut self, module: &str, names: &[(String, String)]) {
        let Some(module) = bundled::find(module) else { return };
        for (name, export) in names {
            if let Some(binding) = self.export(Provider::Bundled(module), export) {
                self.adopt_name(name, binding);
            }
        }
    }

    /// The fragment's own declarations may shadow it.
    fn adopt_name(&mut self, name: &str, binding: Binding) {
        self.bind(&Name { text: name.into(), span: Span::default() }, binding, Standing::Yielding);
    }

    fn foreign_layout(&mut self, name: &str) -> ClassId {
        self.program.layouts.push(ir::Layout {
            parent: None,
            traits: Vec::new(),
            name: name.into(),
            module: self.current,
            span: Span::START,
            slots: Vec::new(),
            comments: Vec::new(),
        });
        ClassId(self.program.layouts.len() - 1)
    }
}

/// Fields that are reached by name, so that their class applies its rules to them.
fn by_name(fields: &[String], has_unknown_fields: bool) -> Shape {
    let fields = fields.iter().map(|name| (name.clone(), KnownField::named(name))).collect();
    Shape { fields, has_unknown_fields, ..Shape::default() }
}
