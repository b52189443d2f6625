//! The path operators.
