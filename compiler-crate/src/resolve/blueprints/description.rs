//! The code that gives a function or class its blueprint. The runtime's `blueprint` has its form.

use super::{Blueprints, Recording};
use crate::ir::{Expr, External, Kind, Literal, Op, VarId};
use crate::resolve::scopes::Binding;
use crate::resolve::shapes::KnownField;
use crate::resolve::sugar::Sugar;
use crate::source::Span;

pub struct Description {
    variable: VarId,
    /// Its name, the outer names that it uses, and its source.
    text: String,
    constants: Vec<Binding>,
    needs: Option<Expr>,
    is_open: bool,
}

impl Blueprints {
    /// Describes the code in `variable`.
    pub fn describe(
        &mut self,
        recording: Recording,
        variable: VarId,
        name: &str,
        source: &str,
    ) -> Description {
        let Recording { mut names, modules, nested: mut variables, .. } = recording;
        names.sort_keys();
        let (mut words, mut constants) = (Vec::new(), Vec::new());
        for (name, binding) in names {
            words.push(match &binding {
                Binding::Var(itself, _) if *itself == variable => format!("self:{name}"),
                Binding::Var(_, rules) | Binding::Field(_, KnownField { rules, .. })
                    if rules.is_const =>
                {
                    constants.push(binding);
                    format!("const:{name}")
                }
                Binding::External(external) | Binding::Indirect(external) => match external {
                    External::Bundled { module, name: export } => {
                        format!("from:{name}:{module}:{export}")
                    }
                    _ => continue,
                },
                _ => format!("let:{name}"),
            });
        }
        variables.push(variable);
        variables.extend(constants.iter().filter_map(|constant| match constant {
            Binding::Var(variable, _) => Some(*variable),
            _ => None,
        }));
        let needs = self.has_workers.then(|| {
            self.imports.extend(&modules);
            Literal::Needs { variables, modules }.into()
        });
        let text = format!("{name}\n{}\n{source}", words.join(" "));
        Description { variable, text, constants, needs, is_open: self.loads_blobs }
    }
}

impl Description {
    pub fn statement(self, sugar: &mut Sugar, span: Span) -> Expr {
        let Self { variable, text, constants, needs, is_open } = self;
        let values = sugar.helper_function(None, span, |sugar, _| {
            let values = constants.iter().map(|it| sugar.value_of(it, span));
            Kind::Array(values.chain(needs).collect()).into()
        });
        let operands = [variable.into(), Expr::text(text), values, Literal::Bool(is_open).into()];
        Expr::op(Op::Describe, span, operands)
    }
}
