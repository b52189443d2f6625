//! Keys that no Dict which gets there ever has.

use super::Linter;
use crate::diagnostic::suggestion;
use crate::infer::Kinds;
use crate::ir::Expr;
use crate::source::Span;

impl Linter<'_> {
    /// A read of `dict{key}`. One that gives null may be meant to, so it is blamed only if a key
    /// that is there is spelt nearly the same, and if the program has this one nowhere else.
    pub(super) fn record_key(&mut self, whole: &Expr, dict: &Expr, key: &Expr) {
        let facts = self.facts;
        let ty = self.proven(dict).filter(|ty| ty.without(Kinds::NULL).is(Kinds::DICT));
        let name = key.as_text().filter(|name| !self.habits.keys_written.contains(name));
        let Some((ty, name)) = ty.zip(name) else { return };
        let help =
            facts.keys_instead_of(&ty, name).and_then(|keys| suggestion(name, keys.into_iter()));
        if help.is_some() && !self.habits.keys_of_literals.contains(name) {
            let span = if key.span == Span::NONE { whole.span } else { key.span };
            self.warn(span, format!("this Dict never has the key `{name}`"), help);
        }
    }
}
