//! Scopes, and what a name in one can stand for.

use std::rc::Rc;

use indexmap::IndexMap;

use super::Lowerer;
use super::classes::{KnownField, Shape};
use crate::ir::{Expr, External, FunctionId, Kind, Origin, Type, VarId};
use crate::source::Span;
use crate::syntax::ast::{self, Mutability, Name, StmtKind};

#[derive(Clone)]
pub enum Binding {
    Var(VarId, Rules),
    /// A field of the object that the variable holds.
    Field(VarId, KnownField),
    External(External),
    /// A variable outside the program, which is called to read or to write it.
    Indirect(External),
    /// A module's variable if the Boolean in this one says that its import succeeded, or else null.
    IfImported(VarId, Box<Binding>),
}

impl Binding {
    /// What it stands for if every import succeeds.
    pub fn imported(&self) -> &Binding {
        if let Binding::IfImported(_, binding) = self { binding.imported() } else { self }
    }

    /// Whether its value may differ from one read to the next.
    pub fn can_change(&self) -> bool {
        match self.imported() {
            Binding::Var(_, rules) => !rules.is_const || rules.is_weak,
            other => !matches!(other, Binding::External(_)),
        }
    }
}

/// What a declaration says about the values that may be stored.
#[derive(Clone, Default)]
pub struct Rules {
    pub is_const: bool,
    pub is_weak: bool,
    pub ty: Option<Type>,
}

impl Rules {
    pub const CONST: Rules = Rules { is_const: true, is_weak: false, ty: None };
}

pub struct Entry {
    pub binding: Binding,
    pub span: Span,
    pub standing: Standing,
}

/// What a second declaration of the name in the same scope does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// It is an error.
    Firm,
    /// It takes over, as from a name that `import *` or a `let` inside an expression made.
    Yielding,
    /// A function declaration completes it. Until then it is a value that throws when called.
    Predeclared,
    /// The same, where no code can run in between, so that no such value is needed.
    Promised,
}

/// A declaration further down the block.
pub struct Upcoming {
    pub span: Span,
    pub is_function: bool,
    pub rules: Rules,
    /// Its variable, once something has referred to it.
    pub variable: Option<VarId>,
}

pub struct Scope {
    pub owner: FunctionId,
    /// Whether there is only ever one instance of each of its variables.
    pub is_top_level: bool,
    /// Whether it is a block's, rather than holding only something like `^^`.
    pub is_block: bool,
    pub has_wildcard_import: bool,
    pub entries: IndexMap<String, Entry>,
    pub upcoming: IndexMap<String, Upcoming>,
    /// Variables that were referred to before their declaration, and so must exist from the start.
    pub early: Vec<VarId>,
    /// In a method, its receiver and what is known of its class.
    pub fields: Option<(VarId, Rc<Shape>)>,
}

impl Lowerer<'_> {
    pub(super) fn scope(&mut self) -> &mut Scope {
        self.unit_mut().scopes.last_mut().expect("code is always inside a scope")
    }

    pub(super) fn open_scope(&mut self) -> &mut Scope {
        let scope = Scope {
            owner: self.frame().id,
            is_top_level: self.unit().scopes.is_empty(),
            is_block: false,
            has_wildcard_import: false,
            entries: IndexMap::new(),
            upcoming: IndexMap::new(),
            early: Vec::new(),
            fields: None,
        };
        self.unit_mut().scopes.push(scope);
        self.scope()
    }

    pub(super) fn in_scope<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.open_scope();
        let lowered = lower(self);
        self.unit_mut().scopes.pop();
        lowered
    }

    /// Notes what a block is going to declare.
    pub(super) fn look_ahead(&mut self, statements: &[ast::Stmt]) {
        let mut upcoming = IndexMap::new();
        let mut note = |name: &Name, is_function, rules| {
            upcoming.entry(name.text.clone()).or_insert(Upcoming {
                span: name.span,
                is_function,
                rules,
                variable: None,
            });
        };
        for statement in statements {
            match &statement.kind {
                StmtKind::Declare(declaration) => {
                    note(&declaration.name, false, self.rules(declaration))
                }
                StmtKind::Unpack(unpack) => {
                    unpack.bindings.iter().for_each(|part| {
                        note(&part.declaration.name, false, self.rules(&part.declaration))
                    });
                }
                StmtKind::Function(function) => note(&function.name, true, Rules::CONST),
                StmtKind::Class(class) => note(&class.name, false, Rules::CONST),
                _ => {}
            }
        }
        let scope = self.scope();
        scope.is_block = true;
        scope.upcoming = upcoming;
    }

    pub(super) fn rules(&self, declaration: &ast::Declaration) -> Rules {
        Rules {
            is_const: declaration.mutability == Mutability::Const,
            is_weak: declaration.weak,
            ty: self.annotation(declaration.ty.as_ref()),
        }
    }

    /// Declares a variable in the innermost scope.
    pub(super) fn declare(&mut self, name: &Name, rules: Rules) -> VarId {
        let origin = if self.scope().is_top_level { Origin::TopLevel } else { Origin::Local };
        let early =
            self.scope().upcoming.swap_remove(&name.text).and_then(|upcoming| upcoming.variable);
        let variable = early.unwrap_or_else(|| self.variable(&name.text, name.span, origin));
        self.program[variable].may_be_weak |= rules.is_weak;
        self.bind(name, Binding::Var(variable, rules), Standing::Firm);
        variable
    }

    /// Gives a variable that has just been declared its first value.
    pub(super) fn initialise(&mut self, variable: VarId, value: Expr) -> Expr {
        let span = self.program[variable].span;
        let store = if self.scope().early.contains(&variable) { Kind::Assign } else { Kind::Let };
        store(variable, Box::new(value)).at(span)
    }

    pub(super) fn bind(&mut self, name: &Name, binding: Binding, standing: Standing) {
        let entry = Entry { binding, span: name.span, standing };
        let earlier = self.scope().entries.insert(name.text.clone(), entry);
        // An `import *` may bring a name again, and the script cannot know which of them it uses.
        self.note(|naming| naming.used.extend(earlier.as_ref().map(|it| it.span.start)));
        if let Some(earlier) =
            earlier.filter(|earlier| ![earlier.standing, standing].contains(&Standing::Yielding))
        {
            self.redeclared(name, earlier.span);
        }
    }

    pub(super) fn redeclared(&mut self, name: &Name, first: Span) {
        let error =
            self.problem(name.span, format!("redeclaration of `{}` in the same scope", name.text));
        self.report(error.with_related(first, "first declared here"));
    }

    /// Declares a constant that the script does not name itself, such as `^^`.
    pub(super) fn declare_implicit(&mut self, name: &str, rust_name: &str, span: Span) -> VarId {
        let variable = self.variable(rust_name, span, Origin::Local);
        self.bind(
            &Name { text: name.into(), span },
            Binding::Var(variable, Rules::CONST),
            Standing::Yielding,
        );
        variable
    }
}
