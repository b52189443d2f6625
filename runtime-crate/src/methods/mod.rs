//! Methods of the built-in types.
use crate::prelude::*;
use crate::symbol::Symbol;
pub(crate) type Native = fn(&Value, Args) -> Result<Value>;
pub(crate) fn find(_receiver: &Value, _name: &Symbol) -> Option<Native> {
    None
}
