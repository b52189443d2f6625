//! Methods of scalars. They let a scalar stand in for the node that a path query gives.

use super::Table;
use crate::args::Args;
use crate::ops;
use crate::raw::Value;
use crate::thrown::Result;

pub const METHODS: Table = &[
    (&["value", "primitive_value"], |this, args| args.exactly().map(|[]| this.clone())),
    (&["type"], |this, args| args.exactly().map(|[]| this.type_name().into())),
    (&["string_value"], |this, args| unless_null(this, args, || this.render_plain().into())),
    (&["number_value"], |this, args| unless_null(this, args, || this.to_num().ok().into())),
];

pub const LENGTH_METHODS: Table = &[(&["length", "count"], length)];

fn unless_null(this: &Value, args: Args, convert: impl FnOnce() -> Value) -> Result<Value> {
    let [] = args.exactly()?;
    Ok(if this.is_null() { Value::NULL } else { convert() })
}

fn length(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    ops::length(this).map(Value::from)
}
