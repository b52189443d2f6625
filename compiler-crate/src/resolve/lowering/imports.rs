//! The names that an import brings in.

use super::Lowerer;
use crate::diagnostic::suggestion;
use crate::ir::{Block, Catch, Expr, Kind, Literal, Origin, Role};
use crate::resolve::scopes::{Binding, Provider, Rules, Standing};
use crate::resolve::sugar::fail_at_run_time;
use crate::syntax::ast::{self, ImportNames, Name};

impl Lowerer<'_> {
    pub(super) fn import(&mut self, import: &ast::Import, out: &mut Vec<Expr>) {
        let span = import.module.span;
        let condition = import.condition.as_ref().map(|condition| self.condition(condition));
        let is_certain = !import.optional && condition.is_none();
        // Where a script is ready for an import to fail, that is not a compile error.
        let is_ready =
            !is_certain || self.scopes.frame().try_depth > 0 || self.modules.may_have_skipped();
        // Nor is a denial, in a function that this run may never call.
        let may_fail = is_ready
            || self.scopes.frame().role != Role::TopLevel
                && self.modules.is_module_denied(&import.module.text);
        let provider = self.provider(&import.module, may_fail);

        let (load, bindings) = match provider {
            Ok(provider) => {
                (self.load_of(&import.module, provider), self.imported_bindings(provider, import))
            }
            Err(error) => {
                let failure = fail_at_run_time(import.module.span, &error.message);
                // A module's own errors say all that there is to say.
                let is_explained =
                    self.modules.has_reported_errors_of(&import.module.text, &self.reporter);
                if !may_fail && !is_explained {
                    self.reporter.report(*error);
                }
                (
                    (!import.optional).then_some(failure),
                    listed_names(import).map(|name| (name.clone(), None)).collect(),
                )
            }
        };

        let may_be_passed_on =
            self.scopes.is_top_level() && crate::bundled::find(&import.module.text).is_none();
        for name in listed_names(import) {
            self.notes.import(name.span, may_be_passed_on, &self.scopes);
        }
        let standing = match import.names {
            ImportNames::All(star) => {
                self.scopes.bring_any_name();
                self.notes.wildcard(star, &self.scopes);
                Standing::Yielding
            }
            ImportNames::Listed(_) => Standing::Firm,
        };
        let is_in_doubt = condition.is_some() || import.optional && load.is_some();
        let mut on_success: Vec<Expr> = load.into_iter().collect();
        let origin = self.scopes.origin();
        let mut succeeded = None;
        for (name, binding) in bindings {
            // An `import *` may bring a name again, and the script cannot know which of them it uses.
            if self.scopes.is_declared_here(&name.text) {
                self.notes.used_unseen(&name.text, &self.scopes);
            }
            let binding = match binding {
                Some(binding) if !is_in_doubt => binding,
                Some(binding) if binding.can_change() => {
                    let flag =
                        succeeded.get_or_insert_with(|| self.variable("imported", span, origin));
                    Binding::IfImported(*flag, Box::new(binding))
                }
                binding => {
                    // Null unless the import succeeds.
                    let variable = self.variable(&name.text, span, origin);
                    self.notes.copy(variable, &name, binding.as_ref(), &self.program);
                    out.push(Kind::Let(variable, Box::new(Expr::NULL)).into());
                    on_success.extend(binding.map(|binding| {
                        Kind::Assign(variable, Box::new(self.sugar().value_of(&binding, span)))
                            .into()
                    }));
                    Binding::Var(variable, Rules::CONST)
                }
            };
            self.scopes.bind(&name, binding, standing, &mut self.reporter);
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
                let public = self
                    .scopes
                    .export_names(provider)
                    .into_iter()
                    .filter(|name| !name.starts_with('_'));
                let bind = |text: String| {
                    let binding = self.scopes.export(&mut self.program, provider, &text);
                    (Name { text, span: *span }, binding)
                };
                return public.map(bind).collect();
            }
        };
        let bind = |ast::ImportName { name, alias }: &ast::ImportName| {
            let binding = self.scopes.export(&mut self.program, provider, &name.text);
            if let Some(binding) = &binding {
                for name in [name].into_iter().chain(alias) {
                    self.notes.listed(name, binding, self.scopes.module(), &self.program);
                }
            } else if !import.optional {
                let mut error = self.reporter.problem(
                    name.span,
                    format!("module `{}` does not export `{}`", import.module.text, name.text),
                );
                error.help = suggestion(
                    &name.text,
                    self.scopes.export_names(provider).iter().map(String::as_str),
                );
                self.reporter.report(error);
            }
            (alias.as_ref().unwrap_or(name).clone(), binding)
        };
        names.iter().map(bind).collect()
    }
}

fn listed_names(import: &ast::Import) -> impl Iterator<Item = &Name> {
    let names = if let ImportNames::Listed(names) = &import.names { &names[..] } else { &[] };
    names.iter().map(|name| name.alias.as_ref().unwrap_or(&name.name))
}
