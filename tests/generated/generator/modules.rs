//! Modules, and the imports at the top of each file.

use super::features::{MODULES, OBJECTS};
use super::scope::Members;
use super::{Generator, Ty, forms};

pub struct Module {
    pub name: String,
    pub text: String,
    exports: Vec<(String, Members)>,
}

impl Generator {
    /// None, one or two. The second may import the first.
    pub(super) fn modules(&mut self) -> Vec<Module> {
        let count = if self.uses(&MODULES) { self.pick(&[1, 1, 2]) } else { 0 };
        let mut modules = Vec::new();
        for name in &["first", "second"][..count] {
            modules.push(self.module(name, &modules));
        }
        modules
    }

    fn module(&mut self, name: &str, earlier: &[Module]) -> Module {
        let mut lines = self.imports(earlier);
        let imported = self.scope.count();
        lines.push(self.one_of(forms::VARIABLES, Ty::Any));
        let definitions =
            if self.uses(&OBJECTS) { "$class" } else { "$function\n$function\n$class" };
        lines.push(self.briefly(|this| this.one_of(definitions, Ty::Any)));
        if self.one_in(3) {
            lines.push(self.briefly(|this| this.one_of("$function", Ty::Any)));
        }
        let mut exports = self.scope.take().split_off(imported);
        // A function is first declared with no members. A name that begins with `_` is private.
        exports.retain(|(name, members)| !members.is_empty() && !name.starts_with('_'));
        Module { name: name.into(), text: lines.join("\n") + "\n", exports }
    }

    /// The imports that the features need, and those of all that the `modules` export.
    pub(super) fn imports(&mut self, modules: &[Module]) -> Vec<String> {
        let standard = self.features.iter().filter_map(|feature| feature.import);
        let mut lines: Vec<String> = standard.map(String::from).collect();
        for module in modules.iter().filter(|module| !module.exports.is_empty()) {
            let is_wildcard = self.one_in(6);
            let import = |(name, members): &(String, Members)| {
                let is_renamed = !is_wildcard && self.one_in(4);
                self.import(name, members.clone(), is_renamed)
            };
            let names = module.exports.iter().map(import).collect::<Vec<_>>().join(", ");
            let names = if is_wildcard { "*" } else { &names };
            let kinds = [("", ""), ("", ""), ("", ""), ("", ""), ("try ", ""), ("", " if true")];
            let (attempt, condition) = if is_wildcard { kinds[0] } else { self.pick(&kinds) };
            lines.push(format!("from {} {attempt}import {names}{condition};", module.name));
        }
        lines
    }

    /// Declares an imported name, and gives its part of the import.
    fn import(&mut self, name: &str, members: Members, is_renamed: bool) -> String {
        if !is_renamed {
            self.scope.declare(name, members);
            return name.into();
        }
        let alias = self.unique_name();
        self.scope.declare(&alias, members.renamed(name, &alias));
        format!("{name} as {alias}")
    }
}
