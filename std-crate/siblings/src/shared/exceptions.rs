//! Any value can be thrown. It travels inside an `Exception`, which knows its message and line.

use zuzu_runtime::prelude::*;

pub fn carrying(value: Value, message: impl Into<Str>) -> Thrown {
    let thrown = Thrown::new(message);
    thrown.thrown_value().field(exception_slot::CODE).set(Array::of([value]));
    thrown
}

/// The value that an exception carries, or else its message.
pub fn carried(exception: &Value) -> Result<Value, Value> {
    let carrier = exception.field(exception_slot::CODE).get();
    let value = carrier.as_array().and_then(|only| only.get(0));
    value.ok_or_else(|| exception.field(exception_slot::MESSAGE).get())
}
