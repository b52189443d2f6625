//! The modules of the running program. Each exists once, whether it was compiled or evaluated.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use zuzu_compiler::files::FileLoader;
use zuzu_compiler::loader::{LoadError, Loader};
use zuzu_compiler::outline::{Outline, Passing};
use zuzu_compiler::source::Source;
use zuzu_runtime::Var;
use zuzu_runtime::prelude::*;

use crate::functions::Closure;

/// A bundled module's exports, by the names that scripts use.
pub type Exports = &'static [(&'static str, &'static Definition)];

/// A variable that outlives every call.
pub struct ModuleVariable {
    /// The value, or the reference to one of compiled code.
    pub(crate) content: Var<Value>,
    pub(crate) passing: Passing,
    /// Whether evaluated code has run its declaration.
    pub(crate) is_declared: Cell<bool>,
}

impl ModuleVariable {
    pub(crate) fn new(passing: Passing) -> Rc<Self> {
        Rc::new(Self { content: Var::new(Value::NULL), passing, is_declared: Cell::new(false) })
    }
}

#[derive(Default)]
struct Registry {
    /// A build may have more bundled modules turned on, for the sake of other programs.
    linked: BTreeMap<String, Exports>,
    modules: BTreeMap<String, Rc<Running>>,
    carried: Carried,
    /// The top-level variables of a whole program.
    lasting: Vec<Rc<ModuleVariable>>,
}

/// The source of modules that the program has brought along, by their names.
pub type Carried = BTreeMap<String, Arc<Source>>;

thread_local! {
    static REGISTRY: ManuallyDrop<RefCell<Registry>> = {
        zuzu_runtime::host::at_thread_end(forget_all);
        ManuallyDrop::default()
    };
}

fn forget_all() {
    let Registry { modules, lasting, .. } = REGISTRY.with(|registry| registry.take());
    let variables = modules.values().flat_map(|module| &module.variables).chain(&lasting);
    variables.for_each(|it| it.content.set(Value::NULL));
}

/// Has them emptied when a server's worker ends. A function that names itself would never go.
pub(crate) fn forget_at_thread_end(variables: impl Iterator<Item = Rc<ModuleVariable>>) {
    REGISTRY.with(|registry| registry.borrow_mut().lasting.extend(variables));
}

pub(crate) struct Running {
    pub outline: Outline,
    /// One for each value of the outline. They are empty until it is loaded.
    pub variables: Vec<Rc<ModuleVariable>>,
    pub load: Load,
}

/// Runs a module's top level, unless it has run.
pub(crate) type Load = Rc<dyn Fn() -> Result<()>>;

/// Lets evaluated code import a bundled module.
pub fn link(name: &str, exports: Exports) {
    REGISTRY.with(|registry| registry.borrow_mut().linked.insert(name.into(), exports));
}

/// The bundled modules that the program has.
pub fn linked() -> Vec<(String, Exports)> {
    REGISTRY.with(|registry| registry.borrow().linked.clone().into_iter().collect())
}

/// Lets evaluated code import modules without their files.
pub fn carry(modules: Carried) {
    REGISTRY.with(|registry| registry.borrow_mut().carried.extend(modules));
}

/// All that this thread has been given by [`carry`].
pub fn carried() -> Carried {
    REGISTRY.with(|registry| registry.borrow().carried.clone())
}

/// The exports of a bundled module that the program has.
pub(crate) fn bundled(name: &str) -> Option<Exports> {
    REGISTRY.with(|registry| registry.borrow().linked.get(name).copied())
}

pub(crate) fn running(name: &str) -> Option<Rc<Running>> {
    REGISTRY.with(|registry| registry.borrow().modules.get(name).cloned())
}

pub(crate) fn share(name: &str, module: Running) {
    REGISTRY.with(|registry| registry.borrow_mut().modules.insert(name.into(), Rc::new(module)));
}

/// `load` is a function that loads the module, and gives the values of its outline.
pub fn share_compiled(name: &str, outline: Outline, load: Value) {
    let variables = Vec::from_iter(outline.passings().map(ModuleVariable::new));
    let to_fill = variables.clone();
    let load = move || {
        let values = load.invoke(&[])?;
        let values = values.as_array().into_iter().flat_map(Array::iter);
        to_fill.iter().zip(values).for_each(|(variable, value)| variable.content.set(value));
        Ok(())
    };
    share(name, Running { outline, variables, load: Rc::new(load) });
}

/// Loads an evaluated module as [`Module::load`] does a compiled one. Modules may import each
/// other, so `top_level` is only filled in once all are translated.
pub(crate) fn load_once(name: String, top_level: Rc<OnceCell<Closure>>) -> Load {
    let module = Module::UNLOADED;
    Rc::new(move || {
        let Some(body) = top_level.get() else { return Ok(()) };
        module.run_once(&name, &|| body.run().map(drop))
    })
}

/// Offers the program's own modules before those on the module path.
pub(crate) struct RunningLoader(FileLoader);

impl RunningLoader {
    pub fn new(module_path: Vec<String>) -> Self {
        Self(FileLoader::new(module_path.into_iter().map(PathBuf::from).collect()))
    }
}

impl Loader for RunningLoader {
    fn load(&mut self, module: &str) -> Result<Option<Source>, LoadError> {
        match REGISTRY.with(|registry| registry.borrow().carried.get(module).cloned()) {
            Some(source) => Ok(Some(Source::clone(&source))),
            None => self.0.load(module),
        }
    }

    fn can_link(&self, module: &str) -> bool {
        bundled(module).is_some()
    }

    fn running(&self, module: &str) -> Option<Outline> {
        running(module).map(|module| module.outline.clone())
    }
}
