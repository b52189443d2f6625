//! Passing arguments, and taking them apart.

use zuzu_runtime::prelude::*;

pub const NULL: &Value = &Value::NULL;

/// Calls a method, which is a function whose first parameter is its receiver.
pub fn call_on(method: &Value, receiver: &Value, args: Args) -> Result<Value> {
    match (args.positional(), args.all_named()) {
        ([], []) => method.invoke(&[receiver]),
        (&[a], []) => method.invoke(&[receiver, a]),
        (&[a, b], []) => method.invoke(&[receiver, a, b]),
        (&[a, b, c], []) => method.invoke(&[receiver, a, b, c]),
        (positional, named) => {
            let positional = [&[receiver], positional].concat();
            method.apply(Args::mixed(&(&positional, named)))
        }
    }
}

/// A function that calls `method` on `receiver`.
pub fn bound(method: Value, receiver: Value) -> Value {
    Function::holding((method, receiver), |(method, this), _, args| call_on(method, this, args))
}

pub fn string(value: &Value) -> Result<&Str> {
    value.as_text().map_or_else(|| fail!("expected a string"), Ok)
}

pub fn text(value: &Value) -> Result<&str> {
    string(value).map(Str::as_str)
}

pub fn array(value: &Value) -> Result<&Array> {
    value.as_array().map_or_else(|| fail!("expected an array"), Ok)
}
