//! Uses of `eval` and `load_module`.

use indexmap::IndexSet;

use super::{EVAL, LOAD_MODULE, Reach};
use crate::ir::{Callee, Expr, External, Kind, MapKind};
use crate::outline::Item;
use crate::resolve::imports::load_of;
use crate::resolve::scope::Binding;
use crate::resolve::{Lowerer, builtins};
use crate::source::Span;
use crate::syntax::ast::{self, Argument, ExprKind, Name};

/// Each `eval` of computed text is passed every name in scope, so the cost is their product.
const MAX_NAMES_PASSED: usize = 50_000;

impl Lowerer<'_> {
    /// A call of `eval` or `load_module` whose literal arguments show how little it needs.
    pub(in crate::resolve) fn evaluating_call(
        &mut self,
        callee: &ast::Expr,
        args: &[Argument],
    ) -> Option<Expr> {
        let ExprKind::Variable(name) = &callee.kind else { return None };
        let first = literal_text(args.first()?)?;
        if self.is_bound_to(&name.text, &EVAL) {
            let eval = self.eval_here(Some(first), name.span);
            return Some(self.call_with(Callee::Value(eval), args, name.span));
        }
        let symbol = match args {
            _ if !self.is_bound_to(&name.text, &LOAD_MODULE) => return None,
            [_] => None,
            [_, symbol] => Some(literal_text(symbol)?),
            _ => return None,
        };
        Some(self.exports_of(&Name { text: first.into(), span: name.span }, symbol))
    }

    pub(super) fn is_bound_to(&self, name: &str, external: &External) -> bool {
        matches!(self.visible(name), Some(Binding::External(bound)) if bound == *external)
    }

    /// The function that evaluates code here. If the `source` is known, it is given only the
    /// names that occur in that, and the others keep their types.
    pub(in crate::resolve) fn eval_here(&mut self, source: Option<&str>, span: Span) -> Expr {
        let mut names = self.names_in_scope();
        let source = source.filter(|source| !self.could_evaluate(source, &names));
        self.widen_reach(match source {
            None => Reach::Anything,
            Some(source) if source.contains("import") => Reach::Modules,
            Some(_) => Reach::Names,
        });
        if source.is_some_and(|source| source.contains('@')) {
            self.link(&super::linking::PATH_LANGUAGE);
        }
        // A name outside ASCII can be spelt in more than one way.
        let is_wanted = |name: &str| {
            source.is_none_or(|source| {
                if name.is_ascii() { has_word(source, name) } else { !source.is_ascii() }
            })
        };
        names.retain(|name| is_wanted(name));
        if !self.can_pass(names.len(), span) {
            names.clear();
        }

        let method = self.unit().frames.iter().rev().find_map(|frame| frame.method.clone());
        let bindings =
            names.into_iter().filter_map(|name| Some((self.binding_here(&name)?, name))).collect();
        let mut exposure = self.expose(bindings, method.as_ref().map(|method| method.receiver));
        if let Some(method) = method.filter(|_| is_wanted("super")) {
            exposure.push_constant(Item::Method(method.name), method.class);
        }
        let mut values = self.exposed_values(&exposure, span);
        if let Some(count) = is_wanted("__argc__").then(|| self.argument_count()).flatten() {
            exposure.outline.0.push(Item::ArgumentCount);
            values.push(count);
        }
        let outline = Expr::text(exposure.outline.to_string());
        let eval = self.call_evaluator("within", [outline, Kind::Array(values).into()]);
        Expr { span, ..eval }
    }

    /// Counts names towards [`MAX_NAMES_PASSED`], and reports the use that crosses it.
    fn can_pass(&mut self, count: usize, span: Span) -> bool {
        let before = self.evaluation.names_passed;
        self.evaluation.names_passed += count;
        let is_within = self.evaluation.names_passed <= MAX_NAMES_PASSED;
        if before <= MAX_NAMES_PASSED && !is_within {
            let message = format!(
                "the uses of `eval` in a program can see at most {MAX_NAMES_PASSED} names in all; \
                 call it from one function instead"
            );
            self.error(span, message);
        }
        is_within
    }

    /// Whether running `source` could run other code that is not known yet.
    fn could_evaluate(&self, source: &str, names: &IndexSet<String>) -> bool {
        let evaluates =
            |name: &&String| self.is_bound_to(name, &EVAL) || self.is_bound_to(name, &LOAD_MODULE);
        let aliases = names.iter().filter(evaluates).map(String::as_str);
        aliases.chain(["eval", "load_module"]).any(|name| has_word(source, name))
    }

    /// With those declared further down around this function, which may be called after that.
    fn names_in_scope(&self) -> IndexSet<String> {
        let running = self.frame().id;
        let names = self.unit().scopes.iter().flat_map(|scope| {
            let fields = scope.fields.iter().flat_map(|(_, shape)| shape.fields.keys());
            let later = scope.upcoming.keys().filter(move |_| scope.owner != running);
            scope.entries.keys().chain(fields).chain(later)
        });
        names.cloned().collect()
    }

    fn binding_here(&mut self, name: &str) -> Option<Binding> {
        let binding = self.visible(name).or_else(|| {
            let depth =
                self.depth_of_later(name).filter(|_| builtins::definition(name).is_none())?;
            Some(self.upcoming_binding(self.current, depth, name))
        })?;
        self.record(name, &binding);
        Some(binding)
    }

    /// Loads a module, and gives one of its exports or a Dict of them all.
    fn exports_of(&mut self, module: &Name, symbol: Option<&str>) -> Expr {
        let span = module.span;
        let provider = match self.provider(module, true) {
            Ok(provider) => provider,
            Err(error) => return self.fail_at_run_time(span, &error.message),
        };
        let value = match symbol {
            Some(symbol) => match self.export(provider, symbol) {
                Some(binding) => self.value_of(&binding, span),
                None => {
                    let message = format!("module '{}' has no export '{symbol}'", module.text);
                    self.fail_at_run_time(span, &message)
                }
            },
            None => {
                let entries = self.export_names(provider).into_iter().filter_map(|name| {
                    let binding = self.export(provider, &name)?;
                    Some((Expr::text(name), self.value_of(&binding, span)))
                });
                Kind::Map(MapKind::Dict, entries.collect()).into()
            }
        };
        let load = self.if_allowed(&module.text, load_of(provider, span), span);
        Expr::after(load.into_iter().collect(), value)
    }
}

pub(super) fn literal_text(arg: &Argument) -> Option<&str> {
    match arg {
        Argument::Positional(ast::Expr { kind: ExprKind::String(text), .. }) => Some(text),
        _ => None,
    }
}

/// Whether `word` is in `text` other than as the start or the end of a longer ASCII word.
fn has_word(text: &str, word: &str) -> bool {
    text.match_indices(word).any(|(at, _)| {
        let (before, after) = (&text[..at], &text[at + word.len()..]);
        let is_inside = before.ends_with(|c: char| c.is_ascii_alphabetic())
            || after.starts_with(|c: char| c.is_ascii_alphanumeric());
        !is_inside || !word.starts_with(char::is_alphabetic)
    })
}
