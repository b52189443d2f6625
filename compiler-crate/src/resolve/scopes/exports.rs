//! The names that a module has for others.

use indexmap::IndexMap;

use super::{Binding, Entry, Scopes};
use crate::bundled;
use crate::ir::{External, ModuleId, Program};

/// A module that names can be imported from.
#[derive(Clone, Copy)]
pub enum Provider {
    Bundled(&'static bundled::Module),
    Compiled(ModuleId),
}

impl Scopes {
    /// What a module's top level has declared so far.
    pub fn top_level(&self, module: ModuleId) -> &IndexMap<String, Entry> {
        &self.nests[module.0].scopes[0].entries
    }

    pub fn export_names(&self, provider: Provider) -> Vec<String> {
        match provider {
            Provider::Bundled(module) => {
                module.exports().map(|export| export.name.into()).collect()
            }
            Provider::Compiled(id) => {
                let top_level = &self.nests[id.0].scopes[0];
                top_level.entries.keys().chain(top_level.upcoming.keys()).cloned().collect()
            }
        }
    }

    pub fn export(
        &mut self,
        program: &mut Program,
        provider: Provider,
        name: &str,
    ) -> Option<Binding> {
        match provider {
            Provider::Bundled(module) => {
                let export = module.exports().find(|export| export.name == name)?;
                let external = External::Bundled { module: module.name, name: export.name };
                Some(if export.is_variable {
                    Binding::Indirect(external)
                } else {
                    Binding::External(external)
                })
            }
            Provider::Compiled(_) if name.starts_with("__") => None,
            Provider::Compiled(id) => {
                let top_level = &mut self.nests[id.0].scopes[0];
                match top_level.entries.get(name) {
                    Some(entry) => Some(entry.binding.clone()),
                    // The module imports this one, and is itself still being lowered.
                    None => top_level.anticipate(program, name),
                }
            }
        }
    }
}
