//! The script, and the files that it imports.

use std::sync::Arc;

use super::{Lowerer, Unit};
use crate::ir::{Expr, FunctionId, Kind, Module, ModuleId, Role, VarId};
use crate::loader::LoadError;
use crate::siblings::parse::parse;
use crate::siblings::{FrontEnd, Node};
use crate::source::{Source, Span};

/// An imported file.
pub struct Import {
    /// Runs its top level.
    pub load: Expr,
    /// Its top-level variables.
    pub variables: Vec<(String, VarId)>,
}

impl Import {
    pub fn variable(&self, name: &str) -> Option<VarId> {
        self.variables.iter().find(|(known, _)| known == name).map(|&(_, variable)| variable)
    }
}

impl<L: FrontEnd> Lowerer<'_, L> {
    pub fn module(&mut self, name: &str, source: Source) -> ModuleId {
        let (source, id) = (Arc::new(source), ModuleId(self.program.modules.len()));
        self.within_module(name, &source, |this| match parse::<L>(&source) {
            Ok(statements) => L::top_level(this, &statements),
            Err(error) => vec![this.report(error)],
        });
        id
    }

    pub(super) fn within_module(
        &mut self,
        name: &str,
        source: &Arc<Source>,
        lower: impl FnOnce(&mut Self) -> Vec<Expr>,
    ) {
        let id = ModuleId(self.program.modules.len());
        let body = FunctionId(self.program.functions.len());
        self.program.modules.push(Module::new(name, source, body));
        let outer = std::mem::replace(&mut self.unit, Unit::new(id, Arc::clone(source)));
        self.function_as(Role::TopLevel, "", Span::START, lower);
        self.unit = outer;
    }

    /// Whether this is a file that the script imports.
    pub fn is_imported(&self) -> bool {
        self.unit.source.name() != self.script
    }

    /// The first of `paths` that is beside this file, or the script, or on the module path.
    ///
    /// A file that is still being lowered has nothing to give, and is not run again.
    pub fn import(&mut self, at: &Node<L::Rule>, name: &str, paths: &[String]) -> Option<Import> {
        let file = self.unit.source.name().to_owned();
        let beside = if L::POOLS_FOLDERS {
            if !self.importers.contains(&file) {
                self.importers.push(file);
            }
            self.importers.clone()
        } else {
            vec![file, self.script.clone()]
        };
        let found = paths.iter().find_map(|path| self.loader.load_file(&beside, path).transpose());
        let error = match found {
            Some(Ok(source)) => {
                let next = ModuleId(self.program.modules.len());
                let module = *self.modules.entry(source.name().into()).or_insert(next);
                if module == next {
                    self.module(name.rsplit('/').next().unwrap_or(name), source);
                }
                return Some(match self.exports.get(&module) {
                    Some(variables) => Import {
                        load: Kind::Load(module).at(at.span),
                        variables: variables.clone(),
                    },
                    None => Import { load: Expr::NULL, variables: Vec::new() },
                });
            }
            Some(Err(LoadError::Undecodable(error))) => *error,
            Some(Err(LoadError::Unreadable(message))) => self.problem(at, message),
            None => self
                .problem(at, format!("there is no file `{}`", paths[0]))
                .with_help("it is looked for beside the script, and in each folder that -I names"),
        };
        self.report(error);
        None
    }
}
