//! Finding the module that an import names, and saying why it cannot be had.

use super::{Arrival, Modules, Parsed};
use crate::bundled;
use crate::diagnostic::{Diagnostic, suggestion};
use crate::ir::ModuleId;
use crate::loader::LoadError;
use crate::outline::Outline;
use crate::resolve::reporter::Reporter;
use crate::source::Span;
use crate::syntax::ast::Name;

pub enum Found {
    Bundled(&'static bundled::Module),
    /// It has been lowered, or is under way.
    Known(ModuleId),
    /// The program that is evaluating this code has it.
    Running(Outline),
    /// It has yet to be lowered.
    New(Parsed),
}

impl Modules<'_> {
    pub fn find(&mut self, module: &Name, reporter: &Reporter) -> Result<Found, Box<Diagnostic>> {
        let name = module.text.as_str();
        if self.is_module_denied(name) {
            let message = format!("module `{name}` is denied by runtime policy");
            return Err(reporter.problem(module.span, message).into());
        }
        if bundled::find(name).is_some() && !self.loader.can_link(name) {
            let error = reporter
                .problem(module.span, format!("module `{name}` is not linked into this program"));
            return Err(error
                .with_help("import it in the script, or name it in a string literal")
                .into());
        }
        if let Some(module) = bundled::find(name) {
            return Ok(Found::Bundled(module));
        }
        if let Some(id) = self.named(name) {
            return Ok(Found::Known(id));
        }
        match self.loader.running(name) {
            Some(outline) => Ok(Found::Running(outline)),
            None => self.read(module, reporter).map(Found::New),
        }
    }

    fn read(&mut self, module: &Name, reporter: &Reporter) -> Result<Parsed, Box<Diagnostic>> {
        let ahead = self.parsed.remove(&module.text).map(|parsed| Ok(Some(parsed)));
        let read = ahead.unwrap_or_else(|| Ok(self.loader.load(&module.text)?.map(Parsed::new)));
        Err(match read {
            Ok(Some(parsed)) if !is_native_outline(&module.text, &parsed) => return Ok(parsed),
            Ok(Some(_)) => left_out(module, reporter).into(),
            Ok(None) if bundled::is_left_out(&module.text) => left_out(module, reporter).into(),
            Ok(None) => self.not_found(module, reporter).into(),
            Err(LoadError::Unreadable(message)) => reporter.problem(module.span, message).into(),
            Err(LoadError::Undecodable(error)) => error,
        })
    }

    /// Refuses an import of `id` that closes a cycle, or if that module has errors.
    pub fn check_import(
        &self,
        module: &Name,
        id: ModuleId,
        arrival: Arrival,
        reporter: &Reporter,
    ) -> Result<(), Box<Diagnostic>> {
        let name = &module.text;
        if arrival == Arrival::Needed && self.is_waiting(id) {
            let message = format!("circular import: `{name}` is still being loaded");
            let help = "move one of the imports into the function that needs it";
            return Err(reporter.problem(module.span, message).with_help(help).into());
        }
        if self.has_failed(id, reporter) {
            let first = reporter.first_in(&self.units[id.0].source);
            let cause = first.map_or(String::new(), |error| format!(": {}", error.message));
            let message = format!("module `{name}` has errors{cause}");
            return Err(reporter.problem(module.span, message).into());
        }
        Ok(())
    }

    /// Whether a module's top level cannot go on until that of the current one has run.
    fn is_waiting(&self, module: ModuleId) -> bool {
        let mut after = self.open.iter().skip_while(|&&open| open != module);
        after.next().is_some() && after.all(|it| self.units[it.0].arrival == Arrival::Needed)
    }

    fn has_failed(&self, module: ModuleId, reporter: &Reporter) -> bool {
        reporter.is_faulty(module) && !self.open.contains(&module)
    }

    pub fn has_reported_errors_of(&self, name: &str, reporter: &Reporter) -> bool {
        self.named(name).is_some_and(|module| self.has_failed(module, reporter))
            && reporter.first_error().is_some()
    }

    /// The modules whose source the program is to take along. Warns of one that cannot be read.
    pub fn carried(&mut self, reporter: &mut Reporter) -> Vec<String> {
        let names = self.options.carried_modules.iter().filter(|it| bundled::find(it).is_none());
        names.filter(|name| self.can_carry(name, reporter)).cloned().collect()
    }

    fn can_carry(&mut self, module: &str, reporter: &mut Reporter) -> bool {
        let problem = match self.loader.load(module) {
            Ok(source) => return source.is_some(),
            Err(LoadError::Unreadable(message)) => reporter.problem(Span::default(), message),
            Err(LoadError::Undecodable(problem)) => *problem,
        };
        let help = format!("the program is built without the module `{module}`");
        reporter.warn(problem.with_help(help));
        false
    }

    fn not_found(&self, module: &Name, reporter: &Reporter) -> Diagnostic {
        let name = module.text.as_str();
        let compiled = self.units.iter().skip(1).map(|unit| unit.name.as_str());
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
        reporter.problem(module.span, format!("module `{name}` not found")).with_help(help)
    }
}

fn left_out(module: &Name, reporter: &Reporter) -> Diagnostic {
    let message = format!("module `{}` needs native code that zz2rs does not have", module.text);
    reporter
        .problem(module.span, message)
        .with_help("zz2rs leaves out `std/gui`, `javascript` and `perl`, and no download adds them")
}

/// The standard library documents each native module in a file that holds no code.
fn is_native_outline(name: &str, parsed: &Parsed) -> bool {
    let is_standard = name.starts_with("std/") || matches!(name, "perl" | "javascript");
    is_standard
        && parsed.source.text().starts_with('=')
        && parsed.tree.as_ref().is_ok_and(|tree| tree.body.statements.is_empty())
}
