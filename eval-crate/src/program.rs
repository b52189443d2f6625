//! A script as the whole of a process.

use std::ffi::OsString;
use std::rc::Rc;

use zuzu_compiler::ir::{self, ModuleId, Observers, Usage, VarId};
use zuzu_compiler::simplify;
use zuzu_runtime::prelude::*;

use crate::code::Code;
use crate::files;
use crate::functions::Closure;
use crate::modules::{self, Exports};
use crate::operations::Operands;
use crate::translator::Translator;
use crate::variables::Holder;

/// Fits a call's arguments to the parameters that are named.
pub type Binder = for<'a> fn(Args<'a>, &[&str]) -> Result<Vec<&'a Value>>;

/// What the programs of a language other than ZuzuScript run on.
pub struct Language {
    /// Translates an operation, by its name in the language's table.
    pub operation: fn(&str, &mut Operands) -> Code,
    /// Its modules of built-in functions.
    pub modules: &'static [(&'static str, Exports)],
    pub binder: Option<Binder>,
}

pub struct Program {
    top_level: Closure,
    settings: Option<ir::Settings>,
}

impl Program {
    /// The bundled modules that it uses must have been linked.
    pub fn new(mut program: ir::Program, language: Option<&'static Language>) -> Self {
        simplify::temporaries::inline(&mut program);
        Self::translate(&program, language)
    }

    fn translate(program: &ir::Program, language: Option<&'static Language>) -> Self {
        // As in compiled code, no top-level variable is demolished at the end.
        let has_destructor = Observers::of(program).has_destructor;
        let is_kept = |variable: VarId, usage: &Usage| {
            has_destructor || usage[variable].is_captured || usage[variable].function.is_some()
        };
        let mut translator = Translator::new(program, is_kept);
        (translator.language, translator.is_lasting) = (language, true);
        translator.files[ModuleId::SCRIPT.0] =
            files::described(program, &translator.marks, ModuleId::SCRIPT);
        let addresses = translator.in_modules.iter().flatten();
        modules::forget_at_thread_end(addresses.filter_map(|address| match &address.holder {
            Holder::Module(variable) => Some(Rc::clone(variable)),
            _ => None,
        }));
        translator.modules(&[]);
        let top_level = translator.top_level(program[ModuleId::SCRIPT].body);
        Self { top_level, settings: program.settings.clone() }
    }

    pub fn run(self, arguments: Vec<OsString>) -> ExitCode {
        self.settings.iter().for_each(configure);
        program::set_arguments(arguments);
        let top_level = std::mem::ManuallyDrop::new(self.top_level);
        run_with_room(&mut || top_level.run().map(drop))
    }
}

/// A script that several threads run, each for itself.
#[derive(Clone, Copy)]
pub struct Application(&'static ir::Program);

impl Application {
    /// It lasts as long as the process.
    pub fn new(mut program: ir::Program) -> Self {
        simplify::temporaries::inline(&mut program);
        Self(Box::leak(Box::new(program)))
    }

    /// The bundled modules that a thread must link before it runs this.
    pub fn modules(self) -> impl Iterator<Item = &'static str> {
        self.0.bundled.iter().copied()
    }

    pub fn run(self) -> Result<()> {
        task::enlarge_stacks(STACK_FACTOR);
        self.0.settings.iter().for_each(configure);
        Program::translate(self.0, None).top_level.run().map(drop)
    }
}

/// A call takes several times the stack that it does in compiled code.
const STACK_FACTOR: usize = 4;

/// Runs a whole program.
pub(crate) fn run_with_room(script: &mut dyn FnMut() -> Result<()>) -> ExitCode {
    task::enlarge_stacks(STACK_FACTOR);
    program::run_on(512 << 20, script)
}

pub(crate) fn configure(settings: &ir::Settings) {
    fn borrowed(list: &[String]) -> Vec<&str> {
        list.iter().map(String::as_str).collect()
    }
    let ir::Settings { module_path, denied_capabilities, denied_modules, debug_level } = settings;
    let [module_path, capabilities, modules] =
        [module_path, denied_capabilities, denied_modules].map(|list| borrowed(list));
    program::configure(&module_path, &capabilities, &modules, *debug_level);
}
