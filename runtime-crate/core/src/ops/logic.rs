//! Type-aware equality, and the value-preserving connectives that evaluate both operands.
//!
//! The other logical operators are control flow, which the compiler spells out.

use super::Operand;
use crate::raw::Value;
use crate::thrown::Result;

/// `a ≡ b`
#[inline(always)]
pub fn same(a: impl Operand, b: impl Operand) -> bool {
    *a.lend() == *b.lend()
}

/// `a xor? b`
pub fn xor_value(a: &Value, b: &Value) -> Result<Value> {
    Ok(match (a.is_true()?, b.is_true()?) {
        (true, false) => a.clone(),
        (false, true) => b.clone(),
        _ => false.into(),
    })
}

/// `a xnor? b`
pub fn xnor_value(a: &Value, b: &Value) -> Result<Value> {
    Ok(match (a.is_true()?, b.is_true()?) {
        (true, _) => b.clone(),
        (false, true) => a.clone(),
        (false, false) => true.into(),
    })
}

/// `a nand? b`
pub fn nand_value(a: &Value, b: &Value) -> Result<Value> {
    Ok(match (a.is_true()?, b.is_true()?) {
        (false, true) => b.clone(),
        (true, true) => false.into(),
        (_, false) => true.into(),
    })
}

/// `a nor? b`
pub fn nor_value(a: &Value, b: &Value) -> Result<Value> {
    Ok(match (a.is_true()?, b.is_true()?) {
        (true, false) => b.clone(),
        (false, true) => a.clone(),
        (true, true) => false.into(),
        (false, false) => true.into(),
    })
}
