//! What tells one ZPath dialect from another.

use std::borrow::Cow;

use super::Builtin;
use super::syntax::Form;

pub struct Dialect {
    pub operators: Cow<'static, [Operator]>,
    /// Tables of functions by name. The first to have a name wins.
    pub functions: &'static [&'static [(&'static str, Builtin)]],
    /// Whether there is a `?:`.
    pub has_fallback: bool,
}

impl Dialect {
    pub(super) fn operator(&self, form: Form, spelling: &str) -> Option<&Operator> {
        self.operators.iter().find(|operator| {
            operator.form == form && operator.spellings().any(|known| known == spelling)
        })
    }

    pub(super) fn all_functions(&self) -> impl Iterator<Item = (&'static str, Builtin)> {
        self.functions.iter().copied().flatten().copied()
    }

    pub(super) fn function(&self, name: &str) -> Option<Builtin> {
        self.all_functions().find_map(|(known, builtin)| (known == name).then_some(builtin))
    }
}

#[derive(Clone)]
pub struct Operator {
    /// Separated by spaces.
    pub(super) spellings: Cow<'static, str>,
    pub(super) form: Form,
    /// A higher one binds more tightly. Prefix operators bind most tightly of all.
    pub(super) precedence: f64,
    pub(super) needs_spaces: bool,
    pub(super) groups_right: bool,
    /// Absent from an operator that a script defines.
    pub(super) builtin: Option<Builtin>,
}

impl Operator {
    pub const fn infix(spellings: &'static str, precedence: u8, builtin: Builtin) -> Self {
        Self {
            spellings: Cow::Borrowed(spellings),
            form: Form::Infix,
            precedence: precedence as f64,
            needs_spaces: false,
            groups_right: false,
            builtin: Some(builtin),
        }
    }

    pub const fn prefix(spellings: &'static str, builtin: Builtin) -> Self {
        let mut operator = Self::infix(spellings, 40, builtin);
        operator.form = Form::Prefix;
        operator
    }

    /// For an operator that could otherwise be part of a path.
    pub const fn spaced(mut self) -> Self {
        self.needs_spaces = true;
        self
    }

    #[cfg(feature = "path-zz")]
    pub const fn grouping_right(mut self) -> Self {
        self.groups_right = true;
        self
    }

    pub(super) fn spellings(&self) -> impl Iterator<Item = &str> {
        self.spellings.split(' ')
    }
}
