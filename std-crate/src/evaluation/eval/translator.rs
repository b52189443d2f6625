//! The state of translating one fragment, and the modules that come with it.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

use zuzu_compiler::ir::{FunctionId, ModuleId, Origin, Program, VarId};
use zuzu_compiler::lower::{Fragment, Imported, Passed};
use zuzu_runtime::Value;

use super::code::Site;
use super::functions::Closure;
use super::literals::symbol;
use super::modules::{self, Load, Running};
use super::variables::{Address, Cell};

pub struct Translator<'a> {
    pub program: &'a Program,
    /// The variables that are in no frame, which are those of modules.
    cells: HashMap<VarId, Rc<Cell>>,
    loads: HashMap<ModuleId, Load>,
    /// Of the function being translated.
    pub layout: Layout,
    /// How many expressions enclose the one being translated.
    pub depth: usize,
}

/// Which variable is in which slot of a function's frames.
#[derive(Default)]
pub struct Layout {
    file: &'static str,
    pub slots: HashMap<VarId, usize>,
    /// The slots that the open blocks have declared, oldest first.
    pub declared: Vec<usize>,
}

/// Gives the fragment's top level. `passed` has the values of the caller's outline.
pub fn translate(fragment: &Fragment, passed: &[Rc<Cell>]) -> Closure {
    let (program, (cells, loads, layout)) = (&fragment.program, Default::default());
    let mut translator = Translator { program, cells, loads, layout, depth: 0 };
    let imported = || (1..).map(ModuleId).zip(&fragment.imported);

    let mut top_levels = Vec::new();
    for (id, module) in imported() {
        let name = &program[id].name;
        let load = match (module, modules::running(name)) {
            (Imported::Running(variables), Some(running)) => {
                translator.cells.extend(variables.iter().copied().zip(running.cells.clone()));
                Rc::clone(&running.load)
            }
            _ => {
                let top_level = Rc::new(OnceCell::new());
                top_levels.push((program[id].body, Rc::clone(&top_level)));
                modules::load_once(name.clone(), top_level)
            }
        };
        translator.loads.insert(id, load);
    }
    for (function, top_level) in top_levels {
        top_level.get_or_init(|| translator.body(function).0);
    }
    for (id, module) in imported() {
        if let Imported::New(outline, variables) = module {
            let cells = variables.iter().map(|&variable| translator.cell(variable)).collect();
            let module = Running { outline: outline.clone(), cells, load: translator.load(id) };
            modules::share(&program[id].name, module);
        }
    }
    let mut outer = Vec::new();
    for (Passed { variable, reference }, cell) in fragment.passed.iter().zip(passed) {
        let reference = reference.map(|variable| (variable, Cell::new(cell.as_passed())));
        for (variable, cell) in [(*variable, Rc::clone(cell))].into_iter().chain(reference) {
            translator.slot(variable);
            outer.push(cell);
        }
    }
    let top_level = translator.template(program[ModuleId::SCRIPT].body);
    top_level.close_over(|slot| Rc::clone(&outer[slot]))
}

impl Translator<'_> {
    pub fn site(&self, line: u32) -> Site {
        Site { file: self.layout.file, line }
    }

    pub fn load(&self, module: ModuleId) -> Load {
        Rc::clone(&self.loads[&module])
    }

    /// Translates a function with a layout of its own, and gives that too.
    pub fn in_function<T>(
        &mut self,
        function: FunctionId,
        translate: impl FnOnce(&mut Self) -> T,
    ) -> (T, Layout) {
        let file = symbol(&self.program[self.program[function].module].file).name();
        let outer = std::mem::replace(&mut self.layout, Layout { file, ..Layout::default() });
        let translated = translate(self);
        (translated, std::mem::replace(&mut self.layout, outer))
    }

    pub fn address(&mut self, variable: VarId) -> Address {
        let is_in_module = self.program[variable].origin == Origin::TopLevel
            && self.program.module_of(variable) != ModuleId::SCRIPT;
        if is_in_module {
            Address::Cell(self.cell(variable))
        } else {
            Address::Slot(self.slot(variable))
        }
    }

    pub fn slot(&mut self, variable: VarId) -> usize {
        let next = self.layout.slots.len();
        *self.layout.slots.entry(variable).or_insert(next)
    }

    fn cell(&mut self, variable: VarId) -> Rc<Cell> {
        Rc::clone(self.cells.entry(variable).or_insert_with(|| Cell::new(Value::NULL)))
    }
}
