//! Finding the module that an import names.

use super::{Lowerer, Parsed};
use crate::bundled;
use crate::diagnostic::suggestion;
use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::{ModuleId, Role};
use crate::loader::LoadError;
use crate::syntax::ast::Name;

#[derive(Clone, Copy)]
pub enum Provider {
    Bundled(&'static bundled::Module),
    Compiled(ModuleId),
}

impl Lowerer<'_> {
    pub(super) fn has_reported_errors_of(&self, module: &str) -> bool {
        let mut modules = self.program.modules.iter().zip(&self.units);
        modules
            .any(|(known, unit)| known.name == module && unit.has_errors && unit.frames.is_empty())
            && self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub(super) fn is_module_denied(&self, name: &str) -> bool {
        self.options.denied_modules.iter().any(|denied| denied == name)
            || bundled::capability(name).is_some_and(|capability| self.is_denied(capability))
    }

    pub(super) fn provider(
        &mut self,
        module: &Name,
        may_fail: bool,
    ) -> Result<Provider, Box<Diagnostic>> {
        let name = module.text.as_str();
        if self.is_module_denied(name) {
            return Err(self
                .problem(module.span, format!("module `{name}` is denied by runtime policy"))
                .into());
        }
        if bundled::find(name).is_some() && !self.loader.can_link(name) {
            let error = self
                .problem(module.span, format!("module `{name}` is not linked into this program"));
            return Err(error
                .with_help("import it in the script, or name it in a string literal")
                .into());
        }
        if let Some(module) = bundled::find(name) {
            self.evaluation.imported.insert(module.name);
            return Ok(Provider::Bundled(module));
        }
        let is_needed_now =
            !may_fail && self.frame().role == Role::TopLevel && self.scope().is_top_level;
        let id = match self.program.modules.iter().skip(1).position(|known| known.name == name) {
            Some(position) => ModuleId(position + 1),
            None => self.load_module(module, is_needed_now, may_fail)?,
        };
        let mut importers =
            std::iter::successors(Some(self.current), |module| self.units[module.0].needed_by);
        if is_needed_now && importers.any(|importer| importer == id) {
            let error = self
                .problem(module.span, format!("circular import: `{name}` is still being loaded"));
            return Err(error
                .with_help("move one of the imports into the function that needs it")
                .into());
        }
        if self.units[id.0].has_errors && self.units[id.0].frames.is_empty() {
            let file = self.units[id.0].source.name();
            let first = self.diagnostics.iter().find(|error| error.source.name() == file);
            let cause = first.map_or(String::new(), |error| format!(": {}", error.message));
            let message = format!("module `{name}` has errors{cause}");
            return Err(self.problem(module.span, message).into());
        }
        self.record_import(id);
        Ok(Provider::Compiled(id))
    }

    fn load_module(
        &mut self,
        module: &Name,
        is_needed_now: bool,
        may_fail: bool,
    ) -> Result<ModuleId, Box<Diagnostic>> {
        if let Some(outline) = self.loader.running(&module.text) {
            return Ok(self.running_module(&module.text, &outline));
        }
        let ahead = self.parsed.remove(&module.text).map(|parsed| Ok(Some(parsed)));
        let parsed =
            match ahead.unwrap_or_else(|| Ok(self.loader.load(&module.text)?.map(Parsed::new))) {
                Ok(Some(parsed)) => parsed,
                Ok(None) if bundled::is_left_out(&module.text) => {
                    return Err(self.left_out(module).into());
                }
                Ok(None) => return Err(self.not_found(module).into()),
                Err(LoadError::Unreadable(message)) => {
                    return Err(self.problem(module.span, message).into());
                }
                Err(LoadError::Undecodable(error)) => return Err(error),
            };
        if is_native_outline(&module.text, &parsed) {
            return Err(self.left_out(module).into());
        }
        let first_diagnostic = self.diagnostics.len();
        let id = self.module(&module.text, parsed, is_needed_now);
        if may_fail {
            self.diagnostics[first_diagnostic..]
                .iter_mut()
                .for_each(|diagnostic| diagnostic.severity = Severity::Warning);
        }
        Ok(id)
    }

    fn left_out(&self, module: &Name) -> Diagnostic {
        let message =
            format!("module `{}` needs native code that zz2rs does not have", module.text);
        self.problem(module.span, message).with_help(
            "zz2rs leaves out `std/gui`, `javascript` and `perl`, and no download adds them",
        )
    }

    fn not_found(&self, module: &Name) -> Diagnostic {
        let name = module.text.as_str();
        let compiled = self.program.modules.iter().skip(1).map(|module| module.name.as_str());
        let upstream = bundled::upstream_modules();
        let known = compiled.chain(bundled::modules().map(|module| -> &str { module.name }));
        let help = if upstream.clone().any(|known| known == name) {
            "it is in the upstream library: get that with `zz2rs stdlib install`, or point \
             ZUZU_STDLIB at a copy"
                .into()
        } else if let Some(advice) = self.loader.advice(name) {
            advice
        } else {
            suggestion(name, known.chain(upstream.map(|name| -> &str { name }))).unwrap_or_else(
                || format!("add the folder that holds {name}.zzm with -I or ZUZULIB"),
            )
        };
        self.problem(module.span, format!("module `{name}` not found")).with_help(help)
    }
}

/// The standard library documents each native module in a file that holds no code.
fn is_native_outline(name: &str, parsed: &Parsed) -> bool {
    let is_standard = name.starts_with("std/") || matches!(name, "perl" | "javascript");
    is_standard
        && parsed.source.text().starts_with('=')
        && parsed.tree.as_ref().is_ok_and(|tree| tree.body.statements.is_empty())
}
