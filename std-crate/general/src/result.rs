//! `std/result`

use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

exports! {
    Result = lazy(result),
}

/// The slots of the fields.
const IS_OK: usize = 0;
const VALUE: usize = 1;
const ERROR: usize = 2;

fn result() -> Value {
    ClassBuilder::new("Result")
        .field(Field::new("_is_ok").typed(Type::Boolean).initially(true))
        .field(Field::new("_value"))
        .field(Field::new("_error"))
        .static_method("ok", |class, args| make(class, args, VALUE))
        .static_method("err", |class, args| make(class, args, ERROR))
        .method("is_ok", |this, args| args.exactly().and_then(|[]| Ok(is_ok(this)?.into())))
        .method("is_err", |this, args| args.exactly().and_then(|[]| Ok((!is_ok(this)?).into())))
        .method("value", |this, args| args.exactly().map(|[]| this.field(VALUE).get()))
        .method("error", |this, args| args.exactly().map(|[]| this.field(ERROR).get()))
        .method("unwrap", unwrap)
        .method("unwrap_err", unwrap_err)
        .build()
}

/// Makes an instance of the class that was asked, which may be a subclass.
fn make(class: &Value, args: Args, slot: usize) -> Result<Value> {
    let [content] = args.exactly()?;
    class.instantiate([(IS_OK, (slot == VALUE).into()), (slot, content.clone())])
}

fn is_ok(this: &Value) -> Result<bool> {
    this.field(IS_OK).get().is_true()
}

fn unwrap(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    if is_ok(this)? {
        return Ok(this.field(VALUE).get());
    }
    let error = this.field(ERROR).get().render()?;
    Err(Thrown::new(format!("called Result.unwrap() on an err value: {error}")))
}

fn unwrap_err(this: &Value, args: Args) -> Result<Value> {
    let [] = args.exactly()?;
    if !is_ok(this)? {
        return Ok(this.field(ERROR).get());
    }
    let value = this.field(VALUE).get().render()?;
    Err(Thrown::new(format!("called Result.unwrap_err() on an ok value: {value}")))
}
