//! Adding names to a scope.

use std::rc::Rc;

use super::{Binding, Entry, Rules, Scopes, Standing, add_variable};
use crate::ir::{Expr, Kind, Origin, Program, VarId};
use crate::resolve::reporter::Reporter;
use crate::resolve::shapes::Shape;
use crate::source::Span;
use crate::syntax::ast::Name;

/// Where a snippet's frame, and the scope of its parameters, are: next after the top level's.
const SNIPPET: usize = 1;

impl Scopes {
    /// Declares a variable in the innermost scope.
    pub fn declare(
        &mut self,
        program: &mut Program,
        name: &Name,
        rules: Rules,
        reporter: &mut Reporter,
    ) -> VarId {
        let early = self.scope_mut().upcoming.swap_remove(&name.text).and_then(|it| it.variable);
        let variable =
            early.unwrap_or_else(|| self.variable(program, &name.text, name.span, self.origin()));
        program[variable].may_be_weak |= rules.is_weak;
        self.bind(name, Binding::Var(variable, rules), Standing::Firm, reporter);
        variable
    }

    pub fn bind(
        &mut self,
        name: &Name,
        binding: Binding,
        standing: Standing,
        reporter: &mut Reporter,
    ) {
        let entry = Entry { binding, span: name.span, standing };
        if let Some(earlier) = self.scope_mut().entries.insert(name.text.clone(), entry)
            && ![earlier.standing, standing].contains(&Standing::Yielding)
        {
            reporter.redeclared(name, earlier.span);
        }
    }

    /// Binds a name that the script does not declare itself, and that it may declare again.
    pub fn bind_implicit(&mut self, name: &str, span: Span, binding: Binding) {
        let entry = Entry { binding, span, standing: Standing::Yielding };
        self.scope_mut().entries.insert(name.into(), entry);
    }

    /// Declares a constant that the script does not name itself, such as `^^`.
    pub fn declare_implicit(
        &mut self,
        program: &mut Program,
        name: &str,
        rust_name: &str,
        span: Span,
    ) -> VarId {
        let variable = self.variable(program, rust_name, span, Origin::Local);
        self.bind_implicit(name, span, Binding::Var(variable, Rules::CONST));
        variable
    }

    /// Declares the variable of a `let` inside an expression, which lasts for the rest of the block.
    pub fn declare_in_block(&mut self, program: &mut Program, name: &Name, rules: Rules) -> VarId {
        let depth = self.nest().scopes.iter().rposition(|scope| scope.is_block).unwrap_or(0);
        let origin = self.nest().scopes[depth].origin();
        let variable = self.variable(program, &name.text, name.span, origin);
        program[variable].may_be_weak = rules.is_weak;
        let binding = Binding::Var(variable, rules);
        let entry = Entry { binding, span: name.span, standing: Standing::Yielding };
        self.nest_mut().scopes[depth].entries.insert(name.text.clone(), entry);
        self.hoist(variable);
        variable
    }

    /// Declares one more parameter of the snippet that this code is somewhere in.
    pub fn declare_input(&mut self, program: &mut Program, name: &Name) {
        let nest = self.nest_mut();
        let frame = &mut nest.frames[SNIPPET];
        let variable = add_variable(program, &name.text, name.span, frame.id, Origin::Local);
        frame.params.push(variable);
        let binding = Binding::Var(variable, Rules::CONST);
        let entry = Entry { binding, span: name.span, standing: Standing::Firm };
        nest.scopes[SNIPPET].entries.insert(name.text.clone(), entry);
    }

    /// Lets a function declaration complete a name that has just been declared.
    pub fn leave_incomplete(&mut self, name: &str, standing: Standing) {
        self.scope_mut().entries[name].standing = standing;
    }

    /// Completes a predeclaration, if there is one, and gives its variable and how it stood.
    pub fn complete(&mut self, name: &str) -> Option<(VarId, Standing)> {
        let entry = self.scope_mut().entries.get_mut(name)?;
        let (&Binding::Var(variable, _), Standing::Predeclared | Standing::Promised) =
            (&entry.binding, entry.standing)
        else {
            return None;
        };
        Some((variable, std::mem::replace(&mut entry.standing, Standing::Firm)))
    }

    /// Lets the code here name the fields of `receiver`.
    pub fn bring_fields(&mut self, receiver: VarId, shape: Rc<Shape>) {
        self.scope_mut().fields = Some((receiver, shape));
    }

    /// Notes that the innermost scope could have been brought any name, as by `import *`.
    pub fn bring_any_name(&mut self) {
        self.scope_mut().has_wildcard_import = true;
    }

    /// Whether a variable of the innermost scope exists from its start.
    pub fn is_early(&self, variable: VarId) -> bool {
        self.scope().early.contains(&variable)
    }

    /// The declarations of those variables.
    pub fn take_early(&mut self) -> impl Iterator<Item = Expr> + use<> {
        std::mem::take(&mut self.scope_mut().early).into_iter().map(declaration)
    }

    /// Has a variable declared before the statement being lowered.
    pub fn hoist(&mut self, variable: VarId) {
        self.nest_mut().hoisted.push(declaration(variable));
    }

    /// Gives the declarations that have been hoisted, and goes on from `others`.
    pub fn replace_hoisted(&mut self, others: Vec<Expr>) -> Vec<Expr> {
        std::mem::replace(&mut self.nest_mut().hoisted, others)
    }
}

fn declaration(variable: VarId) -> Expr {
    Kind::Let(variable, Box::new(Expr::NULL)).into()
}
