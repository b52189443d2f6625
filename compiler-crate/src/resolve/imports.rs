//! The names that an import brings in.

use super::Lowerer;
use super::providers::Provider;
use super::scope::{Binding, Rules, Standing};
use crate::diagnostic::suggestion;
use crate::ir::{Block, Catch, Expr, External, Kind, Literal, Origin, Role};
use crate::source::Span;
use crate::syntax::ast::{self, ImportNames, Name};

impl Lowerer<'_> {
    pub(super) fn import(&mut self, import: &ast::Import, out: &mut Vec<Expr>) {
        let span = import.module.span;
        let condition = import.condition.as_ref().map(|condition| self.condition(condition));
        let is_certain = !import.optional && condition.is_none();
        // Where a script is ready for an import to fail, that is not a compile error.
        let is_ready = !is_certain || self.frame().try_depth > 0 || self.unit().may_have_skipped;
        // Nor is a denial, in a function that this run may never call.
        let may_fail = is_ready
            || self.frame().role != Role::TopLevel && self.is_module_denied(&import.module.text);
        let provider = self.provider(&import.module, may_fail);

        let (load, bindings) = match provider {
            Ok(provider) => (
                self.if_allowed(&import.module.text, load_of(provider, span), span),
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

        let may_be_passed_on =
            self.scope().is_top_level && crate::bundled::find(&import.module.text).is_none();
        let listed = listed_names(import).map(|name| (name.span, may_be_passed_on));
        self.note(|naming| naming.imports.extend(listed));
        let standing = if matches!(import.names, ImportNames::All(_)) {
            Standing::Yielding
        } else {
            Standing::Firm
        };
        let is_in_doubt = condition.is_some() || import.optional && load.is_some();
        let mut on_success: Vec<Expr> = load.into_iter().collect();
        let origin = if self.scope().is_top_level { Origin::TopLevel } else { Origin::Local };
        let mut succeeded = None;
        for (name, binding) in bindings {
            match binding {
                Some(binding) if !is_in_doubt => self.bind(&name, binding, standing),
                Some(binding) if binding.can_change() => {
                    let flag =
                        succeeded.get_or_insert_with(|| self.variable("imported", span, origin));
                    self.bind(&name, Binding::IfImported(*flag, Box::new(binding)), standing);
                }
                binding => {
                    // Null unless the import succeeds.
                    let variable = self.variable(&name.text, span, origin);
                    self.bind(&name, Binding::Var(variable, Rules::CONST), standing);
                    out.push(Kind::Let(variable, Box::new(Expr::NULL)).into());
                    on_success.extend(binding.map(|binding| {
                        Kind::Assign(variable, Box::new(self.value_of(&binding, span))).into()
                    }));
                }
            }
        }
        if let Some(succeeded) = succeeded {
            let truth = |truth| Box::new(Literal::Bool(truth).into());
            out.push(Kind::Let(succeeded, truth(false)).into());
            on_success.push(Kind::Assign(succeeded, truth(true)).into());
        }
        if import.optional && !on_success.is_empty() {
            let variable = self.variable("failure", span, Origin::Temporary);
            on_success = vec![
                Kind::Try(
                    Block::of(on_success),
                    vec![Catch { ty: self.type_caught(None), variable, body: Block::default() }],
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
                let bind = |text: String| {
                    let binding = self.export(provider, &text);
                    (Name { text, span: *span }, binding)
                };
                return public.map(bind).collect();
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

pub fn load_of(provider: Provider, span: Span) -> Option<Expr> {
    if let Provider::Compiled(id) = provider { Some(Kind::Load(id).at(span)) } else { None }
}

fn listed_names(import: &ast::Import) -> impl Iterator<Item = &Name> {
    let names = if let ImportNames::Listed(names) = &import.names { &names[..] } else { &[] };
    names.iter().map(|name| name.alias.as_ref().unwrap_or(&name.name))
}
