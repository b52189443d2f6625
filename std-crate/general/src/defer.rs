//! `std/defer`

use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

exports! {
    Guard = lazy(guard),
}

/// The slots of the fields.
const ARMED: usize = 0;
const CALLBACK: usize = 1;

fn guard() -> Value {
    ClassBuilder::new("Guard")
        .field(Field::new("armed").typed(Type::Boolean).initially(true))
        .field(Field::new("callback").typed(Type::Function))
        .method("enable", |this, args| arm(this, args, true))
        .method("disable", |this, args| arm(this, args, false))
        .method("__demolish__", |this, _| fire(this))
        .build()
}

fn arm(this: &Value, args: Args, is_armed: bool) -> Result<Value> {
    let [] = args.exactly()?;
    this.field(ARMED).set(is_armed.into());
    Ok(Value::NULL)
}

fn fire(this: &Value) -> Result<Value> {
    let callback = this.field(CALLBACK).get();
    // A guard whose construction failed has no callback.
    if this.field(ARMED).get().is_true()? && !callback.is_null() {
        callback.invoke(&[])?;
    }
    Ok(Value::NULL)
}
