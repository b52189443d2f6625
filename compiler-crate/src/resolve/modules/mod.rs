//! Loading modules: which ones the program has, how each was reached, and which are under way.
//!
//! Nothing here lowers a module. [`Modules::find`] hands a new one back to its caller, who lowers
//! it and then asks [`Modules::check_import`] whether it can be used.

mod ahead;
mod finding;

use std::collections::HashMap;
use std::sync::Arc;

pub use ahead::Parsed;
pub use finding::Found;

use crate::bundled;
use crate::ir::ModuleId;
use crate::loader::Loader;
use crate::options::Options;
use crate::source::Source;

pub struct Modules<'a> {
    loader: &'a mut dyn Loader,
    options: &'a Options,
    /// One for each module.
    units: Vec<Unit>,
    /// An import is followed at once, so several can be under way. Code is in the last.
    open: Vec<ModuleId>,
    /// The modules that are waiting for their imports to be lowered.
    parsed: HashMap<String, Parsed>,
}

struct Unit {
    name: String,
    source: Arc<Source>,
    arrival: Arrival,
    /// Whether a test script could have ended itself by now, so that its imports need not exist.
    may_have_skipped: bool,
}

/// How a module was first reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrival {
    /// It is run, rather than imported.
    Script,
    /// Its importer's top level cannot run without it.
    Needed,
    /// Its import comes later, or may fail.
    Deferred,
}

impl<'a> Modules<'a> {
    pub fn new(loader: &'a mut dyn Loader, options: &'a Options) -> Self {
        Self { loader, options, units: Vec::new(), open: Vec::new(), parsed: HashMap::new() }
    }

    pub fn loader(&mut self) -> &mut dyn Loader {
        self.loader
    }

    /// Adds a module, which is the current one until it is left.
    pub fn enter(&mut self, name: &str, source: Arc<Source>, arrival: Arrival) -> ModuleId {
        let id = ModuleId(self.units.len());
        self.units.push(Unit { name: name.into(), source, arrival, may_have_skipped: false });
        self.open.push(id);
        id
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    fn current(&self) -> usize {
        self.open.last().expect("code is always inside a module").0
    }

    pub fn source(&self) -> &Source {
        &self.units[self.current()].source
    }

    pub fn is_in_script(&self) -> bool {
        self.is_script(ModuleId(self.current()))
    }

    pub fn is_script(&self, module: ModuleId) -> bool {
        self.units[module.0].arrival == Arrival::Script
    }

    pub fn may_have_skipped(&self) -> bool {
        self.units[self.current()].may_have_skipped
    }

    /// Notes that a test script may end itself here.
    pub fn note_skip(&mut self) {
        let current = self.current();
        self.units[current].may_have_skipped = true;
    }

    /// All but the first, which no import can name.
    pub fn imported(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (1..self.units.len()).map(ModuleId)
    }

    pub fn named(&self, name: &str) -> Option<ModuleId> {
        self.imported().find(|id| self.units[id.0].name == name)
    }

    pub fn is_module_denied(&self, name: &str) -> bool {
        self.options.denied_modules.iter().any(|denied| denied == name)
            || bundled::capability(name).is_some_and(|capability| self.is_denied(capability))
    }

    pub fn is_denied(&self, capability: &str) -> bool {
        self.options.denied_capabilities.iter().any(|denied| denied == capability)
    }
}
