//! A [`Dialect`]'s functions and operators, as the entries of an evaluator's tables.

use zuzu_std_core::prelude::*;

use crate::zpath::syntax::Form;
use crate::zpath::{Builtin, Dialect, Operator};

/// What a [`Func`] carries.
pub(super) struct BuiltinFunction(pub &'static str, pub Builtin);

pub fn function_table(dialect: &Dialect) -> ArrayRef<Func> {
    let entry = |(name, builtin)| Func::class().wrap_plain(BuiltinFunction(name, builtin)).cast();
    dialect.all_functions().map(entry).collect()
}

/// One entry for each spelling.
pub fn operator_table(dialect: &Dialect) -> ArrayRef<PathOperator> {
    let fallback = Operator::infix("?:", 2, |_| Ok(Vec::new()));
    let operators = dialect.operators.iter().chain(dialect.has_fallback.then_some(&fallback));
    let entries = operators.flat_map(|operator| {
        let spellings = operator.spellings();
        spellings
            .map(|spelling| Operator { spellings: spelling.to_owned().into(), ..operator.clone() })
    });
    entries.map(|entry| PathOperator::class().wrap_plain(entry).cast()).collect()
}

/// A built-in function of a path language.
#[library::class]
impl Func {
    /// Its name.
    pub fn get_spelling(&self) -> Result<Str> {
        self.spelling().map(Str::from)
    }

    /// Whether this is its name.
    pub fn has_name(&self, name: &Data) -> Result<bool> {
        Ok(name.as_str() == Some(self.spelling()?))
    }

    fn spelling(&self) -> Result<&'static str> {
        Ok(self.expect_native::<BuiltinFunction>("Func")?.0)
    }
}

/// A built-in operator of a path language.
#[library::class(name = "Operator")]
impl PathOperator {
    /// How it is written.
    pub fn get_spelling(&self) -> Result<Str> {
        Ok(Str::new(&self.operator()?.spellings))
    }

    /// How tightly it binds. A higher number is tighter.
    pub fn get_precedence(&self) -> Result<f64> {
        Ok(self.operator()?.precedence)
    }

    /// Whether it stands before one operand.
    pub fn is_unary(&self) -> Result<bool> {
        Ok(self.operator()?.form == Form::Prefix)
    }

    /// Whether it stands between two operands.
    pub fn is_binary(&self) -> Result<bool> {
        Ok(self.operator()?.form == Form::Infix)
    }

    /// Whether it needs a space on each side.
    pub fn requires_whitespace(&self) -> Result<bool> {
        Ok(self.operator()?.needs_spaces)
    }

    /// Whether a row of them groups from the right.
    pub fn is_right_associative(&self) -> Result<bool> {
        Ok(self.operator()?.groups_right)
    }

    fn operator(&self) -> Result<&Operator> {
        self.expect_native("Operator")
    }
}
