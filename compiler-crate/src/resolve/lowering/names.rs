//! The uses of names: as values, as targets and as types.

use super::Lowerer;
use crate::ir::{Callee, Expr, Literal, Op, Type};
use crate::options::Surroundings;
use crate::resolve::builtins;
use crate::resolve::evaluation::{EVAL, FILE_CLASS};
use crate::resolve::scopes::Binding;
use crate::resolve::sugar::fail_at_run_time;
use crate::source::Span;
use crate::syntax::ast::Name;

impl Lowerer<'_> {
    /// The value of a name.
    pub(super) fn read(&mut self, name: &Name) -> Expr {
        self.admit_input(name);
        match self.look_up(name) {
            Some(Binding::External(EVAL)) => self.eval_here(None, name.span),
            Some(binding) => self.sugar().value_of(&binding, name.span),
            None => self.special_name(name).unwrap_or_else(|| self.undeclared(name)),
        }
    }

    pub(super) fn look_up(&mut self, name: &Name) -> Option<Binding> {
        let binding = self.scopes.look_up(&mut self.program, &name.text);
        self.notes.used(name, binding.as_ref(), &self.scopes, &self.program);
        binding.inspect(|binding| self.blueprints.record(&name.text, binding, &self.scopes))
    }

    /// Notes a use of a name for which no code reads its value.
    pub(super) fn note_use(&mut self, name: &Name) {
        if self.options.is_only_checked {
            let binding = self.scopes.visible(&name.text);
            self.notes.used(name, binding.as_ref(), &self.scopes, &self.program);
        }
    }

    pub(super) fn undeclared(&mut self, name: &Name) -> Expr {
        let problem = self.scopes.explain_undeclared(name, &self.reporter);
        // Scripts test for this very exception, by catching it.
        if self.scopes.names_go_unchecked() && self.scopes.expects_exceptions() {
            let failure = fail_at_run_time(name.span, &problem.message);
            self.reporter.warn(problem);
            return failure;
        }
        self.reporter.report(problem)
    }

    /// The type that an annotation asks for, unless it takes anything.
    pub(super) fn annotation(&mut self, name: Option<&Name>) -> Option<Type> {
        self.note_use(name?);
        self.type_named(name?)
    }

    /// The same, where the declarations so far may not be all that come before the annotation.
    pub(super) fn type_named(&mut self, Name { text: name, span }: &Name) -> Option<Type> {
        if name == "Any" {
            return None;
        }
        let binding = self.scopes.visible(name);
        if let Some(naming) = self.notes.of_script(&self.scopes)
            && binding.is_none()
            && builtins::definition(name).is_none()
        {
            naming.unbound_types.push(*span);
        }
        // An import may have renamed the class.
        if let Some(Binding::Var(variable, _)) = binding
            && let Some(class) = self.shapes.get(variable).and_then(|shape| shape.class)
        {
            let declared = &self.program[class].name;
            if declared != name {
                self.blueprints.record_alias(*span, declared, &self.scopes);
            }
            return Some(Type::Named(declared.clone()));
        }
        Some(builtins::type_named(name))
    }

    fn special_name(&mut self, name: &Name) -> Option<Expr> {
        let span = name.span;
        Some(match name.text.as_str() {
            "DEBUG" => Literal::Num(self.options.debug_level.into()).into(),
            "__argc__" => self.scopes.argument_count()?,
            "__file__" => self.file(name.span),
            "__system__" => {
                self.linker.note_reading_of_settings();
                Expr::op(Op::System, span, [])
            }
            _ => return None,
        })
    }

    /// `__file__` is a `Path`, or null for code that is not in a file or may not see files.
    fn file(&mut self, span: Span) -> Expr {
        let file = self.modules.source().name().to_owned();
        if self.modules.is_denied("fs") || self.modules.is_in_script() && file.starts_with('<') {
            return Expr::NULL;
        }
        if self.options.surroundings == Surroundings::LeftBehind
            && !std::mem::replace(&mut self.has_named_file, true)
        {
            let problem = self
                .reporter
                .problem(span, "this uses `__file__`, and the executable embeds no files");
            self.reporter.warn(
                problem.with_help("name each file or folder that it reads with `--embed PATH`"),
            );
        }
        let class = self.linker.external(FILE_CLASS);
        if let Surroundings::Embedded(folder) = &self.options.surroundings {
            let name = Surroundings::embedded_name(&folder.join(file));
            return Expr::call(Callee::Value(class), span, [Expr::text(name)]);
        }
        let path = Expr::call(Callee::Value(class), span, [Expr::text(file)]);
        if self.modules.is_in_script() {
            path
        } else {
            Expr::call(Callee::Method(path, "absolute".into()), span, [])
        }
    }
}
