//! The operators, on values of any type. Each operator is defined by its one function here.
//!
//! The common case is inline, and the rest is out of line so that generated code stays small.

mod arithmetic;
mod bits;
mod logic;
mod objects;
mod operand;
mod sets;
mod strings;

pub use arithmetic::*;
pub use bits::*;
pub use logic::*;
pub use objects::*;
pub use operand::{Index, Operand, Operands};
pub use sets::*;
pub use strings::*;

pub use crate::thrown::{die, throw};
