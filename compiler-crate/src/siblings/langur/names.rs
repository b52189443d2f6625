//! Variables, and what is built in.

use super::{Langur, Node, ops};
use crate::ir::{Expr, Op, Origin, Role, VarId};
use crate::siblings::FrontEnd;
use crate::siblings::lower::{Access, Lowerer, Target, count, int};
use crate::source::Span;

const UNSUPPORTED: &str = "_env _file _rev appendfile cd complex datetime duration execT execTH imag prop \
    readfile real writefile";

const TYPES: &str = "bool complex datetime duration fn hash list number range regex string";

impl Lowerer<'_, Langur> {
    /// A name that is called.
    pub(super) fn callee(&mut self, name: &Node) -> Expr {
        let known = self.variable_named(name.text).or_else(|| Langur::LIBRARY.global(name.text));
        known.unwrap_or_else(|| match name.text {
            "_" => Expr::NULL,
            "_args" => self.op(Op::ProgramArguments, name, []),
            "_round" => self.op(
                ops::HASH,
                name,
                [Expr::text("halfawayfrom0"), int(0), Expr::text("halfeven"), int(1)],
            ),
            text if is_among(UNSUPPORTED, text) => self.unsupported(name, &format!("`{text}`")),
            _ => self.report(self.unknown(name)),
        })
    }

    /// A name whose value is used. A declared function only now learns its arity.
    pub(super) fn name(&mut self, name: &Node) -> Expr {
        let arity =
            self.lookup(name.text).and_then(|it| self.language.arities.get(&it.variable).copied());
        let value = self.callee(name);
        arity.into_iter().fold(value, with_arity)
    }

    /// A function sees a variable from outside as it was when the function was made.
    pub(super) fn variable_named(&mut self, name: &str) -> Option<Expr> {
        let binding = self.lookup(name)?;
        let owner = self.program[binding.variable].owner;
        let inner = self.enclosing_functions().skip_while(|&function| function != owner).nth(1);
        let Some(inner) = inner.filter(|_| binding.access == Access::Mutable) else {
            return Some(binding.variable.into());
        };
        let known =
            self.language.snapshots.get(&inner).and_then(|copies| copies.get(&binding.variable));
        let snapshot = known.copied().unwrap_or_else(|| {
            let origin = match self.program[inner].role {
                Role::Named(function) => self.program[function].origin,
                _ => Origin::Local,
            };
            let snapshot = self.variable(name, self.program[inner].span, origin);
            self.program[snapshot].owner = owner;
            snapshot
        });
        self.language.snapshots.entry(inner).or_default().insert(binding.variable, snapshot);
        Some(snapshot.into())
    }

    pub(super) fn named_target(&mut self, name: &Node) -> Target {
        let is_outer =
            |this: &Self, variable: VarId| this.program[variable].owner != this.frame().id;
        match self.variable_target(name) {
            Target::Variable(variable) if is_outer(self, variable) => {
                self.error(
                    name,
                    format!("a function cannot change `{}`, which is outside it", name.text),
                );
                Target::Nowhere
            }
            target => target,
        }
    }

    pub(super) fn type_name(&mut self, name: &Node) -> Expr {
        if !is_among(TYPES, name.text) {
            self.error(name, "expected a type, such as `number` or `string`");
        }
        Expr::word(name.text)
    }
}

/// A function that does not say is taken to have one parameter.
pub(super) fn with_arity(function: Expr, (least, most): (usize, usize)) -> Expr {
    if (least, most) == (1, 1) {
        function
    } else {
        Expr::op(ops::WITH_ARITY, Span::NONE, [function, count(least), count(most)])
    }
}

fn is_among(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|known| known == name)
}
