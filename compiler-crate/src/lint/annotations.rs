//! Annotations that name no type, and values that cannot pass theirs.

use super::{Linter, text_of};
use crate::diagnostic::suggestion;
use crate::infer::{Kinds, annotation_of};
use crate::ir::{Expr, Function, Kind, Op, Program, Type};
use crate::{bundled, resolve};

/// What other languages call ours.
const FOREIGN: [(&str, &str); 4] = [
    ("Double Float Int Integer Num", "Number"),
    ("Str", "String"),
    ("Bool", "Boolean"),
    ("Nil None Void", "Null"),
];

/// An annotation, and whether null passes too.
pub type Demand = (Type, bool);

/// What a function asks of its argument at `position`. An optional one is checked by the body.
pub fn demand_of(program: &Program, function: &Function, position: usize) -> Option<Demand> {
    let param = function.params.positional.get(position)?;
    let in_body = |statement: &Expr| {
        let check = if let Kind::Let(_, value) = &statement.kind { value } else { statement };
        let Kind::Op(op, operands) = &check.kind else { return None };
        let demand = annotation_of(*op, operands)?;
        (checked_position(program, function, operands) == Some(position)).then_some(demand)
    };
    let own = param.check.clone().map(|ty| (ty, false));
    own.or_else(|| function.body.statements.iter().find_map(in_body))
}

/// The position of the parameter that a check with these operands is the annotation of.
fn checked_position(program: &Program, function: &Function, operands: &[Expr]) -> Option<usize> {
    if let Kind::Given(position, _) = operands[0].kind {
        return Some(position);
    }
    let (variable, subject) = (operands[0].as_variable()?, operands.last().and_then(text_of)?);
    let position = function.params.positional.iter().position(|it| it.variable == variable);
    position.filter(|_| program[variable].name == subject)
}

fn name_of(annotation: &Type) -> &str {
    match annotation {
        Type::Builtin(name) => name,
        Type::Named(name) => name,
    }
}

impl Linter<'_> {
    /// An annotation goes by name, so its class need not be in scope.
    pub(super) fn unknown_types(&mut self) {
        let program = self.facts.program;
        let declared = program.layouts.iter().map(|layout| &*layout.name);
        let exported = bundled::modules().flat_map(|it| it.exports()).map(|it| -> &str { it.name });
        let near = Vec::from_iter(declared.chain(resolve::builtin_names()));
        let classes = bundled::classes().map(|class| -> &str { class.name() });
        // A bound method has a type of its own, which is not a name.
        let known = Vec::from_iter(exported.chain(classes).chain(["Method"]));
        let sees_all = !self.is_module && !program.bundled.contains("std/eval");
        for &span in &self.naming.unbound_types {
            let name = self.text(span);
            if near.contains(&name) || known.contains(&name) {
                continue;
            }
            let foreign = FOREIGN.iter().find(|(names, _)| names.split(' ').any(|it| it == name));
            let help = foreign.map(|(_, ours)| format!("did you mean `{ours}`?"));
            let help = help.or_else(|| suggestion(name, near.iter().copied()));
            if sees_all || help.is_some() {
                self.warn(span, format!("there is no type `{name}`"), help);
                self.unknown_types.insert(name);
            }
        }
    }

    /// Checks the value of a declaration, an assignment or a `return`.
    pub(super) fn expectation(
        &mut self,
        function: &Function,
        whole: &Expr,
        op: Op,
        operands: &[Expr],
    ) {
        let Some(demand) = annotation_of(op, operands) else { return };
        let (span, subject) = (whole.span, operands.last().and_then(text_of));
        let subject = subject.unwrap_or_default();
        // A parameter is blamed where it is given its argument.
        if checked_position(self.facts.program, function, operands).is_some() {
            return;
        }
        // The end of a function that can return before may never be reached.
        let is_return = |part: &Expr| matches!(part.kind, Kind::Return(_));
        if self.text(span) == "}"
            && function.body.parts().filter(|it| it.contains(&is_return)).count() > 1
        {
            return;
        }
        let subject = match subject.starts_with("return value") {
            true => format!("the {}", subject.replace('\'', "`")),
            false => format!("`{subject}`"),
        };
        if let Some(complaint) = self.mismatch(&operands[0], &demand) {
            self.warn(span, format!("{subject} {complaint}"), None);
        }
    }

    /// Such as "must be Number, but is String", if no value of `expr` can pass.
    pub(super) fn mismatch(&self, expr: &Expr, (annotation, or_null): &Demand) -> Option<String> {
        let (ty, name) = (self.proven(expr)?, name_of(annotation));
        let may_pass =
            !self.facts.passing(&ty, annotation).is_never() || *or_null && ty.may_be(Kinds::NULL);
        let is_excused = self.is_guarded(expr) || self.unknown_types.contains(name);
        (!may_pass && !is_excused)
            .then(|| format!("must be {name}, but is {}", self.facts.describe(&ty)))
    }
}
