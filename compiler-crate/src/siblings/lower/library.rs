//! A language's part of `zuzu_std`, as far as the compiler needs to know it.

use super::Lowerer;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::suggestion;
use crate::ir::{Expr, External, Kind, Op};
use crate::siblings::{FrontEnd, Node};

pub struct Library {
    /// Its module in `zuzu_std`, and the feature that turns that on.
    pub name: &'static str,
    /// The name of each module of built-in functions, and their names. The first are the globals.
    pub modules: &'static [(&'static str, &'static str)],
    /// Whether it has a `bind`, which fits a call's arguments to plain parameters.
    pub is_lenient: bool,
    /// These convert a value that comes from a Rust host, and one that goes to it.
    pub import: Op,
    pub export: Op,
}

impl Library {
    fn module(&self, name: &str) -> Option<(&'static str, &'static str)> {
        self.modules.iter().copied().find(|&(known, _)| known == name)
    }

    pub fn has_module(&self, name: &str) -> bool {
        self.module(name).is_some_and(|module| module != self.modules[0])
    }

    pub fn global(&self, name: &str) -> Option<Expr> {
        function(self.modules[0], name)
    }

    pub fn member(&self, module: &str, name: &str) -> Option<Expr> {
        function(self.module(module)?, name)
    }
}

fn function((module, names): (&'static str, &'static str), name: &str) -> Option<Expr> {
    let name = names.split_whitespace().find(|&known| known == name)?;
    Some(Kind::External(External::Library { module, name }).into())
}

impl<L: FrontEnd> Lowerer<'_, L> {
    /// The complaint about a name that is neither declared nor built in.
    pub fn unknown(&self, name: &Node<L::Rule>) -> Diagnostic {
        let declared = self.unit.scopes.iter().flat_map(|scope| scope.names());
        if declared.clone().any(|known| known == name.text) {
            return self.problem(name, format!("`{}` is used before it has a value", name.text));
        }
        let help =
            suggestion(name.text, declared.chain(L::LIBRARY.modules[0].1.split_whitespace()));
        Diagnostic { help, ..self.problem(name, format!("`{}` is not declared", name.text)) }
    }

    /// The complaint about a name that a built-in module lacks.
    pub fn unknown_member(&self, module: &str, name: &Node<L::Rule>) -> Diagnostic {
        let names = L::LIBRARY.module(module).map_or("", |(_, names)| names);
        let message = format!("zz2rs does not support `{module}.{}`", name.text);
        Diagnostic {
            help: suggestion(name.text, names.split_whitespace()),
            ..self.problem(name, message)
        }
    }
}
