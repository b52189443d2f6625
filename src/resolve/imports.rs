//! Modules, and imports from them.

use std::sync::Arc;

use super::blocks::Ending;
use super::names::suggestion;
use super::scope::{Binding, Rules, Standing};
use super::{Lowerer, Unit};
use crate::compile::LoadError;
use crate::diagnostic::{Diagnostic, Severity};
use crate::ir::{
    self, Block, Callee, Catch, Expr, External, Kind, ModuleId, Op, Origin, Params, Role,
};
use crate::source::{Source, Span};
use crate::syntax::ast::{self, ImportNames, Name};
use crate::{bundled, syntax};

#[derive(Clone, Copy)]
pub enum Provider {
    Bundled(bundled::Module),
    Compiled(ModuleId),
}

impl Lowerer<'_> {
    /// Lowers a whole file. `is_needed_now` says that the importer's top level cannot run without it.
    pub(super) fn module(&mut self, name: &str, source: Source, is_needed_now: bool) -> ModuleId {
        let (importer, source) = (self.current, Arc::new(source));
        let parsed = syntax::parse(&source);
        let needed_by = (is_needed_now && !self.units.is_empty()).then_some(importer);
        let id = self.begin_module(name, source, needed_by);
        let body = match parsed {
            Ok(parsed) if id == ModuleId::SCRIPT => self.script(&parsed.body),
            Ok(parsed) => self.block_in_current_scope(&parsed.body, Ending::Discard),
            Err(error) => Block::of([self.report(error)]),
        };
        self.end_function(body, 0);
        self.current = importer;
        id
    }

    /// Makes a new module the current one, and begins its top level.
    pub(super) fn begin_module(
        &mut self,
        name: &str,
        source: Arc<Source>,
        needed_by: Option<ModuleId>,
    ) -> ModuleId {
        self.current = ModuleId(self.units.len());
        let file = source.name().to_owned();
        self.units.push(Unit {
            source,
            scopes: Vec::new(),
            frames: Vec::new(),
            hoisted: Vec::new(),
            needed_by,
            has_errors: false,
        });
        let function = self.begin_function(name, Role::TopLevel, 1);
        self.program.modules.push(ir::Module { name: name.into(), file, body: function });
        self.current
    }

    /// The script's own top level comes after what is preloaded, and before `__main__`.
    fn script(&mut self, top_level: &ast::Block) -> Block {
        let mut preloads = Vec::new();
        for module in &self.options.preload {
            let module = Name { text: module.clone(), span: Span::default() };
            self.import(
                &ast::Import {
                    module,
                    optional: false,
                    names: ImportNames::All(Span::default()),
                    condition: None,
                },
                &mut preloads,
            );
        }
        let mut body = self.block_in_current_scope(top_level, Ending::Discard);
        body.statements.splice(0..0, preloads);
        body.statements.extend(self.call_of_main(top_level));
        let introductions = self.introduce_modules(&body);
        body.statements.splice(0..0, introductions);
        body
    }

    fn call_of_main(&mut self, top_level: &ast::Block) -> Option<Expr> {
        let Binding::Var(main, _) = self.visible("__main__")? else { return None };
        let line = self.program[main].line;
        let definition =
            self.program.functions.iter().find(|function| function.role == Role::Named(main));
        let takes_nothing = definition.is_some_and(
            |function| matches!(&function.params, Params::Fixed(params) if params.is_empty()),
        );
        let argv = (!takes_nothing).then(|| Expr::op(Op::ProgramArguments, line, []));
        let call = Expr::call(Callee::Value(main.into()), line, argv);
        let is_async = top_level.statements.iter().any(|statement| {
            matches!(&statement.kind, ast::StmtKind::Function(ast::NamedFunction { name, function: Some(function) })
                if name.text == "__main__" && function.is_async)
        });
        Some(if is_async { Expr::op(Op::Await, line, [call]) } else { call })
    }

    pub(super) fn import(&mut self, import: &ast::Import, out: &mut Vec<Expr>) {
        let line = self.line(import.module.span);
        let condition = import.condition.as_ref().map(|condition| self.condition(condition));
        let is_certain = !import.optional && condition.is_none();
        // Where a script is ready for an import to fail, that is not a compile error.
        let may_fail = !is_certain || self.frame().try_depth > 0;
        let provider = self.provider(&import.module, may_fail);

        let (load, bindings) = match provider {
            Ok(provider) => (
                self.if_allowed(&import.module.text, load_of(provider, line), line),
                self.imported_bindings(provider, import),
            ),
            Err(error) => {
                let failure = self.fail_at_run_time(import.module.span, &error.message);
                // A module's own errors say all that there is to say.
                let is_explained = self.has_reported_errors_of(&import.module.text);
                if !may_fail && !is_explained {
                    self.report(*error);
                }
                self.scope().has_wildcard_import |= matches!(import.names, ImportNames::All(_));
                (
                    (!import.optional).then_some(failure),
                    listed_names(import).map(|name| (name.clone(), None)).collect(),
                )
            }
        };

        let standing = if matches!(import.names, ImportNames::All(_)) {
            Standing::Yielding
        } else {
            Standing::Firm
        };
        let is_in_doubt = condition.is_some() || import.optional && load.is_some();
        let mut on_success: Vec<Expr> = load.into_iter().collect();
        for (name, binding) in bindings {
            match binding {
                Some(binding) if !is_in_doubt => self.bind(&name, binding, standing),
                binding => {
                    // Null unless the import succeeds.
                    let origin =
                        if self.scope().is_top_level { Origin::TopLevel } else { Origin::Local };
                    let variable = self.variable(&name.text, line, origin);
                    self.bind(&name, Binding::Var(variable, Rules::CONST), standing);
                    out.push(Kind::Let(variable, Box::new(Expr::NULL)).into());
                    on_success.extend(binding.map(|binding| {
                        Kind::Assign(variable, Box::new(self.value_of(&binding, line))).into()
                    }));
                }
            }
        }
        if import.optional && !on_success.is_empty() {
            let variable = self.variable("failure", line, Origin::Temporary);
            on_success = vec![
                Kind::Try(
                    Block::of(on_success),
                    vec![Catch { ty: None, variable, body: Block::default() }],
                )
                .into(),
            ];
        }
        match condition {
            Some(condition) => {
                out.push(Kind::If(vec![(condition, Block::of(on_success))], None).into())
            }
            None => out.extend(on_success),
        }
    }

    fn has_reported_errors_of(&self, module: &str) -> bool {
        let mut modules = self.program.modules.iter().zip(&self.units);
        modules
            .any(|(known, unit)| known.name == module && unit.has_errors && unit.frames.is_empty())
            && self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub(super) fn provider(
        &mut self,
        module: &Name,
        may_fail: bool,
    ) -> Result<Provider, Box<Diagnostic>> {
        let name = module.text.as_str();
        let is_denied = self.options.denied_modules.iter().any(|denied| denied == name);
        if is_denied
            || bundled::capability(name).is_some_and(|capability| self.is_denied(capability))
        {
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
            let source = &self.units[id.0].source;
            let first = self.diagnostics.iter().find(|error| Arc::ptr_eq(&error.source, source));
            let cause = first.map_or(String::new(), |error| format!(": {}", error.message));
            let message = format!("module `{name}` has errors{cause}");
            return Err(self.problem(module.span, message).into());
        }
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
        let source = match self.loader.load(&module.text) {
            Ok(Some(source)) => source,
            Ok(None) => return Err(self.not_found(module).into()),
            Err(LoadError::Unreadable(message)) => {
                return Err(self.problem(module.span, message).into());
            }
            Err(LoadError::Undecodable(error)) => return Err(error),
        };
        if is_native_outline(&module.text, &source) {
            let message =
                format!("module `{}` needs native code that zz2rs does not have", module.text);
            return Err(self.problem(module.span, message).into());
        }
        let first_diagnostic = self.diagnostics.len();
        let id = self.module(&module.text, source, is_needed_now);
        if may_fail {
            self.diagnostics[first_diagnostic..]
                .iter_mut()
                .for_each(|diagnostic| diagnostic.severity = Severity::Warning);
        }
        Ok(id)
    }

    fn not_found(&self, module: &Name) -> Diagnostic {
        let name = module.text.as_str();
        let compiled = self.program.modules.iter().skip(1).map(|module| module.name.as_str());
        let help = suggestion(
            name,
            compiled.chain(bundled::modules().map(|module| -> &str { module.name })),
        )
        .unwrap_or_else(|| match name.starts_with("std/") {
            true => {
                "it is not bundled with zz2rs; point ZUZU_STDLIB at a standard library that has it"
                    .into()
            }
            false => format!("add the folder that holds {name}.zzm with -I or ZUZULIB"),
        });
        self.problem(module.span, format!("module `{name}` not found")).with_help(help)
    }

    /// Each new name, and what it stands for unless the module lacks it.
    fn imported_bindings(
        &mut self,
        provider: Provider,
        import: &ast::Import,
    ) -> Vec<(Name, Option<Binding>)> {
        let names = match &import.names {
            ImportNames::Listed(names) => names,
            ImportNames::All(span) => {
                self.scope().has_wildcard_import = true;
                let public =
                    self.export_names(provider).into_iter().filter(|name| !name.starts_with('_'));
                return public
                    .map(|text| (self.export(provider, &text), Name { text, span: *span }))
                    .map(|(a, b)| (b, a))
                    .collect();
            }
        };
        let bind = |ast::ImportName { name, alias }: &ast::ImportName| {
            let binding = self.export(provider, &name.text);
            if binding.is_none() && !import.optional {
                let mut error = self.problem(
                    name.span,
                    format!("module `{}` does not export `{}`", import.module.text, name.text),
                );
                error.help =
                    suggestion(&name.text, self.export_names(provider).iter().map(String::as_str));
                self.report(error);
            }
            (alias.as_ref().unwrap_or(name).clone(), binding)
        };
        names.iter().map(bind).collect()
    }

    pub(super) fn export_names(&self, provider: Provider) -> Vec<String> {
        match provider {
            Provider::Bundled(module) => {
                module.exports().map(|export| export.name.into()).collect()
            }
            Provider::Compiled(id) => {
                let top_level = &self.units[id.0].scopes[0];
                top_level.entries.keys().chain(top_level.upcoming.keys()).cloned().collect()
            }
        }
    }

    pub(super) fn export(&mut self, provider: Provider, name: &str) -> Option<Binding> {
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
                let top_level = &self.units[id.0].scopes[0];
                match top_level.entries.get(name) {
                    Some(entry) => Some(entry.binding.clone()),
                    // The module imports this one, and is itself still being lowered.
                    None => top_level
                        .upcoming
                        .contains_key(name)
                        .then(|| self.upcoming_binding(id, 0, name)),
                }
            }
        }
    }
}

pub fn load_of(provider: Provider, line: u32) -> Option<Expr> {
    if let Provider::Compiled(id) = provider { Some(Kind::Load(id).at(line)) } else { None }
}

fn listed_names(import: &ast::Import) -> impl Iterator<Item = &Name> {
    let names = if let ImportNames::Listed(names) = &import.names { &names[..] } else { &[] };
    names.iter().map(|name| name.alias.as_ref().unwrap_or(&name.name))
}

/// The standard library documents each native module in a file that holds no code.
fn is_native_outline(name: &str, source: &Source) -> bool {
    let is_standard = name.starts_with("std/") || matches!(name, "perl" | "javascript");
    let copy = || Arc::new(Source::new(source.name(), source.text()));
    is_standard
        && source.text().starts_with('=')
        && syntax::parse(&copy()).is_ok_and(|parsed| parsed.body.statements.is_empty())
}
