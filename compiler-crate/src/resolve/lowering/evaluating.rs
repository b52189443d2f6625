//! Uses of `eval` and `load_module`.

use super::Lowerer;
use crate::ir::{Callee, Expr, Kind, MapKind};
use crate::outline::Item;
use crate::resolve::evaluation::{EVAL, Exposure, LOAD_MODULE, Text};
use crate::resolve::sugar::{Sugar, fail_at_run_time};
use crate::source::Span;
use crate::syntax::ast::{self, Argument, ExprKind, Name};

impl Lowerer<'_> {
    /// A call of `eval` or `load_module` whose literal arguments show how little it needs.
    pub(super) fn evaluating_call(
        &mut self,
        callee: &ast::Expr,
        args: &[Argument],
    ) -> Option<Expr> {
        let ExprKind::Variable(name) = &callee.kind else { return None };
        let first = literal_text(args.first()?)?;
        if self.scopes.is_bound_to(&name.text, &EVAL) {
            self.note_use(name);
            let eval = self.eval_here(Some(first), name.span);
            return Some(self.call_with(Callee::Value(eval), args, name.span));
        }
        let symbol = match args {
            _ if !self.scopes.is_bound_to(&name.text, &LOAD_MODULE) => return None,
            [_] => None,
            [_, symbol] => Some(literal_text(symbol)?),
            _ => return None,
        };
        self.note_use(name);
        Some(self.exports_of(&Name { text: first.into(), span: name.span }, symbol))
    }

    /// The function that evaluates code here. If the `source` is known, it is given only the
    /// names that occur in that, and the others keep their types.
    pub(super) fn eval_here(&mut self, source: Option<&str>, span: Span) -> Expr {
        let mut names = self.scopes.names();
        names.iter().for_each(|name| self.notes.used_unseen(name, &self.scopes));
        let text = Text::new(source, &names, &self.scopes);
        self.linker.note_eval(text);
        names.retain(|name| text.may_name(name));
        if !self.linker.can_pass(names.len(), span, &mut self.reporter) {
            names.clear();
        }

        let method = self.scopes.method();
        let receiver = method.as_ref().map(|method| method.receiver);
        let bind = |name: String| {
            let binding = self.scopes.look_up_for_eval(&mut self.program, &name)?;
            self.blueprints.record(&name, &binding, &self.scopes);
            Some((binding, name))
        };
        let names = names.into_iter().filter_map(bind).collect();
        let mut exposure =
            Exposure::new(names, receiver, &self.scopes, &self.shapes, &self.program);
        if let Some(method) = method.filter(|_| text.may_name("super")) {
            exposure.push_method(method);
        }
        let mut values = self.exposed_values(&exposure, span);
        let mut outline = exposure.into_outline();
        if let Some(count) =
            text.may_name("__argc__").then(|| self.scopes.argument_count()).flatten()
        {
            outline.0.push(Item::ArgumentCount);
            values.push(count);
        }
        let args = [Expr::text(outline.to_string()), Kind::Array(values).into()];
        Expr { span, ..self.linker.call_evaluator("within", args) }
    }

    pub(super) fn exposed_values(&mut self, exposure: &Exposure, span: Span) -> Vec<Expr> {
        exposure.mention(&mut self.scopes);
        let mut sugar = Sugar::new(&mut self.program, &mut self.scopes, &mut self.linker);
        exposure.values(&mut sugar, &self.running, span)
    }

    /// Loads a module, and gives one of its exports or a Dict of them all.
    fn exports_of(&mut self, module: &Name, symbol: Option<&str>) -> Expr {
        let span = module.span;
        let provider = match self.provider(module, true) {
            Ok(provider) => provider,
            Err(error) => return fail_at_run_time(span, &error.message),
        };
        let value = match symbol {
            Some(symbol) => match self.scopes.export(&mut self.program, provider, symbol) {
                Some(binding) => self.sugar().value_of(&binding, span),
                None => {
                    let message = format!("module '{}' has no export '{symbol}'", module.text);
                    fail_at_run_time(span, &message)
                }
            },
            None => {
                let entries = self.scopes.export_names(provider).into_iter().filter_map(|name| {
                    let binding = self.scopes.export(&mut self.program, provider, &name)?;
                    Some((Expr::text(name), self.sugar().value_of(&binding, span)))
                });
                Kind::Map(MapKind::Dict, entries.collect()).into()
            }
        };
        let load = self.load_of(module, provider);
        Expr::after(load.into_iter().collect(), value)
    }
}

pub(super) fn literal_text(arg: &Argument) -> Option<&str> {
    match arg {
        Argument::Positional(ast::Expr { kind: ExprKind::String(text), .. }) => Some(text),
        _ => None,
    }
}
