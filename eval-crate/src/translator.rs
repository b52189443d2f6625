//! The state of translating a script or a fragment, and the modules that come with it.

use std::cell::OnceCell;
use std::iter::once;
use std::rc::Rc;

use zuzu_compiler::ir::{Expr, Kind, Marks, ModuleId, Origin, Program, Role, Usage, VarId};
use zuzu_compiler::lower::Imported;
use zuzu_compiler::outline::{Outline, Passing};
use zuzu_compiler::source::Span;
use zuzu_runtime::prelude::*;
use zuzu_runtime::thrown::SourceFile;

use crate::code::{Code, Site, storing};
use crate::files;
use crate::modules::{self, Load, ModuleVariable, Running};
use crate::program::Language;
use crate::variables::{Address, Holder, Holding, Layout};

pub struct Translator<'a> {
    pub program: &'a Program,
    pub usage: Usage,
    pub marks: Marks<'a>,
    pub language: Option<&'static Language>,
    /// For each variable, its address if it is in no frame.
    pub in_modules: Vec<Option<Address>>,
    loads: Vec<Option<Load>>,
    /// One for each module.
    pub files: Vec<&'static SourceFile>,
    /// Of the function being translated, and those around it.
    pub layouts: Vec<Layout>,
    /// How many expressions enclose the one being translated.
    pub depth: usize,
    /// Whether the code lasts as long as the thread, so that it may leak what it needs.
    pub is_lasting: bool,
}

impl<'a> Translator<'a> {
    /// The top-level variables of the imported modules outlive every call. `is_kept` says which of
    /// the script's do too.
    pub fn new(program: &'a Program, is_kept: impl Fn(VarId, &Usage) -> bool) -> Self {
        let (usage, marks) = (Usage::of(program), Marks::of(program));
        let address = |variable: VarId| {
            let is_in_module = program[variable].origin == Origin::TopLevel
                && (program.module_of(variable) != ModuleId::SCRIPT || is_kept(variable, &usage));
            is_in_module.then(|| ModuleVariable::new(Passing::ByValue).into())
        };
        let imported = (1..program.modules.len()).map(ModuleId);
        Self {
            program,
            files: once(files::named(&program[ModuleId::SCRIPT]))
                .chain(imported.map(|module| files::described(program, &marks, module)))
                .collect(),
            in_modules: program.variable_ids().map(address).collect(),
            usage,
            marks,
            language: None,
            loads: vec![None; program.modules.len()],
            layouts: Vec::new(),
            depth: 0,
            is_lasting: false,
        }
    }

    /// Translates the imported modules. Those that are in `imported` are shared with other code.
    pub fn modules(&mut self, imported: &[Imported]) {
        let (program, mut top_levels) = (self.program, Vec::new());
        for id in (1..program.modules.len()).map(ModuleId) {
            let name = &program[id].name;
            self.loads[id.0] = Some(match (imported.get(id.0 - 1), modules::running(name)) {
                (Some(Imported::Running(variables)), Some(running)) => {
                    self.adopt(variables.iter().copied(), &running.variables);
                    Rc::clone(&running.load)
                }
                _ => {
                    let top_level = Rc::new(OnceCell::new());
                    top_levels.push((program[id].body, Rc::clone(&top_level)));
                    modules::load_once(name.clone(), top_level)
                }
            });
        }
        for (function, top_level) in top_levels {
            top_level.get_or_init(|| self.top_level(function));
        }
        for (id, module) in (1..).map(ModuleId).zip(imported) {
            if let Imported::New(outline, variables) = module {
                let (outline, variables) = (Outline::clone(outline), self.kept(variables));
                modules::share(
                    &program[id].name,
                    Running { outline, variables, load: self.load(id) },
                );
            }
        }
    }

    /// Makes `variables` stand for ones that exist already.
    pub fn adopt(&mut self, variables: impl Iterator<Item = VarId>, kept: &[Rc<ModuleVariable>]) {
        for (variable, kept) in variables.zip(kept) {
            self.in_modules[variable.0] = Some(Rc::clone(kept).into());
        }
    }

    /// Where `variables` are, which are in no frame.
    pub fn kept(&self, variables: &[VarId]) -> Vec<Rc<ModuleVariable>> {
        let kept = |variable: &VarId| match &self.in_modules[variable.0] {
            Some(Address { holder: Holder::Module(kept), .. }) => Rc::clone(kept),
            _ => unreachable!("an outline has only top-level variables"),
        };
        variables.iter().map(kept).collect()
    }

    /// A named function exists from the start, as it does in compiled code.
    pub fn module_declaration(&mut self, variable: Rc<ModuleVariable>, value: &Expr) -> Code {
        let value = match value.kind {
            Kind::Closure(id) if matches!(self.program[id].role, Role::Named(_)) => {
                let template = self.template(id);
                match template.close_at_once().map(Function::of) {
                    Some(function) => {
                        variable.content.set(function);
                        Holder::Module(Rc::clone(&variable)).reader()
                    }
                    None => template.into_code(),
                }
            }
            _ => self.expr(value),
        };
        storing(value, move |_, value| {
            variable.content.set(value);
            variable.is_declared.set(true);
        })
    }

    pub fn layout(&mut self) -> &mut Layout {
        self.layouts.last_mut().expect("code is always inside a function")
    }

    pub fn site(&self, span: Span) -> Site {
        let function = self.layouts.last().and_then(|layout| layout.function);
        let function = function.unwrap_or(self.program[ModuleId::SCRIPT].body);
        let file = self.files[self.program[function].module.0];
        Site { file, mark: self.marks.at(function, span) }
    }

    pub fn load(&self, module: ModuleId) -> Load {
        self.loads[module.0].clone().expect("the script is never imported")
    }
}

impl From<Rc<ModuleVariable>> for Address {
    fn from(variable: Rc<ModuleVariable>) -> Self {
        Address { holding: Holding::from(variable.passing), holder: Holder::Module(variable) }
    }
}
