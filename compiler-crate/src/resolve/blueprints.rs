//! Keeping the source of each function and class, in a program that may marshal them.
//!
//! Whether it may is known only once its imports have been followed. So such a program is lowered a
//! second time, and others pay nothing. The runtime's `blueprint` has the form of a description.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use indexmap::IndexMap;

use super::Lowerer;
use super::classes::KnownField;
use super::scope::Binding;
use crate::ir::{Callee, Expr, External, Kind, Literal, Loads, ModuleId, Op, Origin, Role, VarId};
use crate::source::Span;
use crate::syntax::ast;

pub const MARSHAL: &str = "std/marshal";
pub const WORKER: &str = "std/worker";

/// The methods of collections that only call the function that they are given.
const CALLERS: [&str; 7] = ["all", "any", "first", "grep", "map", "reduce", "sort"];

/// What the first lowering has found.
#[derive(Clone, Default)]
pub struct Marshalling {
    /// Whether blobs from anywhere can be loaded, and not only those of its own workers.
    pub loads_blobs: bool,
    pub has_workers: bool,
    /// Those of [`CALLERS`] that a class of the program has too.
    pub own_methods: HashSet<String>,
    /// The modules that functions and classes import, as the second lowering finds them.
    imports: BTreeSet<ModuleId>,
}

impl Marshalling {
    /// Nothing about it is inferred, and it is not known which classes there are.
    pub fn of_evaluated_code() -> Self {
        Self { loads_blobs: true, own_methods: CALLERS.map(String::from).into(), ..Self::default() }
    }
}

/// What a function or class has used from outside so far.
#[derive(Default)]
pub struct Recording {
    /// How many scopes are outside it.
    depth: usize,
    names: IndexMap<String, Binding>,
    modules: Vec<ModuleId>,
    /// The classes directly inside a class.
    nested: Vec<VarId>,
}

impl Lowerer<'_> {
    /// What a second lowering must know, if there has to be one.
    pub(super) fn marshalling_needed(&self) -> Option<Marshalling> {
        let [loads_blobs, has_workers] =
            [MARSHAL, WORKER].map(|it| self.evaluation.imported.contains(it));
        let methods =
            self.program.functions.iter().filter(|it| matches!(it.role, Role::Method { .. }));
        let own_methods =
            methods.map(|it| &it.name).filter(|name| CALLERS.contains(&name.as_str()));
        (loads_blobs || has_workers).then(|| Marshalling {
            loads_blobs,
            has_workers,
            own_methods: own_methods.cloned().collect(),
            imports: BTreeSet::new(),
        })
    }

    /// Notes that the code being lowered uses a name.
    pub(super) fn record(&mut self, name: &str, binding: &Binding) {
        if self.unit().recordings.is_empty() {
            return;
        }
        let holds = |scope: &super::scope::Scope| {
            scope.entries.contains_key(name)
                || scope.fields.as_ref().is_some_and(|(_, shape)| shape.field(name).is_some())
        };
        let depth = self.unit().scopes.iter().rposition(holds);
        let Some(depth) = depth.or_else(|| self.depth_of_later(name)) else { return };
        for recording in self.unit_mut().recordings.iter_mut().filter(|it| it.depth > depth) {
            recording.names.entry(name.into()).or_insert_with(|| binding.clone());
        }
    }

    /// Notes that it imports a module.
    pub(super) fn record_import(&mut self, module: ModuleId) {
        self.unit_mut().recordings.iter_mut().for_each(|it| it.modules.push(module));
    }

    /// Notes that the class being lowered has another inside it.
    pub(super) fn record_nested(&mut self, class: VarId) {
        self.unit_mut().recordings.last_mut().into_iter().for_each(|it| it.nested.push(class));
    }

    /// Lowers a function or class, and gives the outer names that it uses if they are wanted.
    pub(super) fn recorded<T>(
        &mut self,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> (T, Option<Recording>) {
        if self.marshalling.is_none() {
            return (lower(self), None);
        }
        let recording = Recording { depth: self.unit().scopes.len(), ..Recording::default() };
        self.unit_mut().recordings.push(recording);
        (lower(self), self.unit_mut().recordings.pop())
    }

    /// Whether a lambda that is passed to this method can do without a blueprint, and so stay inline.
    pub(super) fn only_calls_back(&self, method: &str) -> bool {
        CALLERS.contains(&method)
            && self.marshalling.as_ref().is_some_and(|it| !it.own_methods.contains(method))
    }

    /// A lambda, with its blueprint if it needs one.
    pub(super) fn described_lambda(&mut self, function: &ast::Function, span: Span) -> Expr {
        let (closure, recording) = self.recorded(|this| this.lambda(function));
        let Some(recording) = recording else { return closure };
        let variable = self.variable("lambda", span, Origin::Local);
        let source = self.standalone(span.range());
        let description = self.description(variable, "", &source, recording, span);
        Expr::after(
            vec![Kind::Let(variable, Box::new(closure)).into(), description],
            variable.into(),
        )
    }

    /// Has `define` lower a class and give its variable, and adds its blueprint if it needs one.
    pub(super) fn described_class(
        &mut self,
        class: &ast::Class,
        span: Span,
        out: &mut Vec<Expr>,
        define: impl FnOnce(&mut Self, &mut Vec<Expr>) -> VarId,
    ) {
        if let (variable, Some(recording)) = self.recorded(|this| define(this, out)) {
            let source = self.standalone(span.range());
            out.push(self.description(variable, &class.name.text, &source, recording, span));
        }
    }

    /// Source that has been lowered, as it must read away from its module's imports.
    pub(super) fn standalone(&self, range: Range<usize>) -> String {
        let mut source = self.unit().source.text()[range.clone()].to_owned();
        for (start, (end, name)) in self.unit().aliases.borrow().range(range.clone()).rev() {
            source.replace_range(start - range.start..end - range.start, name);
        }
        source
    }

    /// The statement that gives the code in `variable` its blueprint.
    pub(super) fn description(
        &mut self,
        variable: VarId,
        name: &str,
        source: &str,
        Recording { mut names, modules, nested: mut variables, .. }: Recording,
        span: Span,
    ) -> Expr {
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
        let needs = self.marshalling.as_mut().filter(|it| it.has_workers).map(|marshalling| {
            marshalling.imports.extend(&modules);
            Expr::from(Literal::Needs { variables, modules })
        });
        let values = self.helper_function(None, span, |this, _| {
            let values = constants.iter().map(|it| this.value_of(it, span));
            Kind::Array(values.chain(needs).collect()).into()
        });
        let text = Expr::text(format!("{name}\n{}\n{source}", words.join(" ")));
        let is_open = self.marshalling.as_ref().is_some_and(|it| it.loads_blobs);
        Expr::op(Op::Describe, span, [variable.into(), text, values, Literal::Bool(is_open).into()])
    }

    /// The statements that hand over the source of the modules which code that is sent to another
    /// thread may import. That code may be evaluated there, far from their files.
    pub(super) fn carry_modules(&mut self) -> Vec<Expr> {
        let Some(marshalling) = self.marshalling.as_ref().filter(|it| it.has_workers) else {
            return Vec::new();
        };
        let modules = Loads::possible(&self.program).from(marshalling.imports.iter().copied());
        let carry = |module: ModuleId| {
            let crate::ir::Module { name, source, .. } = &self.program[module];
            let args = [name, source.name(), source.text()].map(Expr::text);
            let carry = self.external(External::Bundled { module: WORKER, name: "carry" });
            Expr::call(Callee::Value(carry), Span::START, args)
        };
        modules.into_iter().map(carry).collect()
    }
}
