//! Assigning through a path.

use zuzu_runtime::prelude::*;

/// An assignment operator and its right operand.
pub struct Assignment<'a> {
    operator: Str,
    pub operand: &'a Value,
    pub is_weak: bool,
}

impl<'a> Assignment<'a> {
    /// Without an operator it is `:=`.
    pub fn new(operand: &'a Value, operator: Option<&Value>, weak: Option<bool>) -> Result<Self> {
        let operator = operator.map_or(Ok(text!(":=")), Value::to_str)?;
        Ok(Self { operator, operand, is_weak: weak.unwrap_or(false) })
    }

    pub fn is_substitution(&self) -> bool {
        self.operator.as_str() == "~="
    }

    /// Assigns through a reference function, and gives what was stored.
    pub fn apply(&self, reference: &Value) -> Result<Value> {
        match self.operator.as_str() {
            ":=" if self.is_weak => reference.invoke(&[self.operand, &true.into()]),
            ":=" => reference.invoke(&[self.operand]),
            _ => {
                let combined = self.combine(&reference.invoke(&[])?)?;
                reference.invoke(&[&combined]).map(|_| combined)
            }
        }
    }

    fn combine(&self, old: &Value) -> Result<Value> {
        let operand = self.operand;
        Ok(match self.operator.as_str() {
            "+=" => ops::add(old, operand)?.into(),
            "-=" => ops::sub(old, operand)?.into(),
            "*=" | "×=" => ops::mul(old, operand)?.into(),
            "/=" | "÷=" => ops::div(old, operand)?.into(),
            "**=" => ops::pow(old, operand)?.into(),
            "_=" => ops::concat(old, operand)?,
            "?:=" => if old.is_null() { operand } else { old }.clone(),
            "~=" => ops::replace(old, &operand.index(0.0)?, &operand.index(1.0)?)?.into(),
            other => {
                return Err(Thrown::new(format!("Unsupported path assignment operator '{other}'")));
            }
        })
    }
}

/// A function like `\ container[key]` for a Number `key`, and otherwise like `\ container{key}`.
pub fn reference(container: Value, key: Value) -> FunctionRef {
    Function::holding((container, key), |(container, key), _, args| {
        let ([], [value, weak]) = args.with_optional()?;
        let Some(value) = value else {
            return key.as_text().map_or_else(|| container.index(key), |key| container.key(key));
        };
        let stored =
            if weak.map_or(Ok(false), Value::is_true)? { value.weak() } else { value.clone() };
        match key.as_text() {
            Some(key) => container.set_key(key, stored)?,
            None => container.fixed().set_index(key, stored)?,
        }
        Ok(value.clone())
    })
    .cast()
}
