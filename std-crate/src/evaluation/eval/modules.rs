//! The modules of the running program. Each exists once, whether it was compiled or evaluated.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::rc::Rc;

use zuzu_compiler::files::FileLoader;
use zuzu_compiler::loader::{LoadError, Loader};
use zuzu_compiler::outline::Outline;
use zuzu_compiler::source::Source;
use zuzu_runtime::prelude::*;
use zuzu_runtime::trace::Trace;

use super::functions::Body;
use super::variables::{self, Cell};

#[derive(Default)]
struct Registry {
    /// A build may have more bundled modules turned on, for the sake of other programs.
    linked: BTreeSet<String>,
    modules: BTreeMap<String, Rc<Running>>,
}

thread_local! {
    static REGISTRY: ManuallyDrop<RefCell<Registry>> = {
        zuzu_runtime::host::at_thread_end(forget_all);
        ManuallyDrop::default()
    };
}

fn forget_all() {
    let Registry { modules, .. } = REGISTRY.with(|registry| registry.take());
    modules.values().flat_map(|module| &module.cells).for_each(|cell| Cell::release(cell));
}

pub struct Running {
    pub outline: Outline,
    /// One for each value of the outline. They are empty until it is loaded.
    pub cells: Vec<Rc<Cell>>,
    pub load: Load,
}

/// Runs a module's top level, unless it has run.
pub type Load = Rc<dyn Fn() -> Result<()>>;

pub fn link<'a>(names: impl Iterator<Item = &'a str>) {
    REGISTRY.with(|registry| registry.borrow_mut().linked.extend(names.map(String::from)));
}

/// The exports of a bundled module that the program has.
pub fn bundled(name: &str) -> Option<crate::Exports> {
    crate::find(name).filter(|_| REGISTRY.with(|registry| registry.borrow().linked.contains(name)))
}

pub fn running(name: &str) -> Option<Rc<Running>> {
    REGISTRY.with(|registry| registry.borrow().modules.get(name).cloned())
}

pub fn share(name: &str, module: Running) {
    REGISTRY.with(|registry| registry.borrow_mut().modules.insert(name.into(), Rc::new(module)));
}

/// `load` is a function that loads the module, and gives the values of its outline.
pub fn share_compiled(name: &str, outline: Outline, load: Value) {
    let cells = variables::cells_for(&outline);
    let to_fill = cells.clone();
    let load = move || load.invoke(&[]).map(|values| variables::fill(&to_fill, &values));
    share(name, Running { outline, cells, load: Rc::new(load) });
}

/// Loads an evaluated module as [`Module::load`] does a compiled one. Modules may import each
/// other, so `top_level` is only filled in once all are translated.
pub fn load_once(name: String, top_level: Rc<OnceCell<Body>>) -> Load {
    let module = Module::UNLOADED;
    Rc::new(move || {
        let Some(body) = top_level.get() else { return Ok(()) };
        module.run_once(&name, &|| body.call(&[], &Value::NULL, Args::NONE).map(drop))
    })
}

/// Offers the program's own modules before those on the module path.
pub struct RunningLoader(FileLoader);

impl RunningLoader {
    pub fn new(module_path: Vec<String>) -> Self {
        Self(FileLoader::new(module_path.into_iter().map(PathBuf::from).collect()))
    }
}

impl Loader for RunningLoader {
    fn load(&mut self, module: &str) -> Result<Option<Source>, LoadError> {
        self.0.load(module)
    }

    fn can_link(&self, module: &str) -> bool {
        bundled(module).is_some()
    }

    fn running(&self, module: &str) -> Option<Outline> {
        running(module).map(|module| module.outline.clone())
    }
}
