//! `std/defer`

use zuzu_std_core::prelude::*;

module! {
    /// Cleaning up at the end of a scope.
    classes: Guard;
}

/// The slots of the fields.
const ARMED: usize = 0;
const CALLBACK: usize = 1;

/// Calls its `callback` when it is released, if it is `armed` then.
#[library::class(setup = setup, has_destructor)]
impl Guard {
    /// Arms it, so that the callback will run.
    pub fn enable(&self) {
        self.field(ARMED).set(true.into());
    }

    /// Disarms it, so that the callback will not run.
    pub fn disable(&self) {
        self.field(ARMED).set(false.into());
    }
}

fn setup(class: ClassBuilder) -> ClassBuilder {
    class
        .field(Field::new("armed").typed(Type::Boolean).initially(true))
        .field(Field::new("callback").typed(Type::Function))
        .method("__demolish__", |this, _| fire(this))
}

fn fire(this: &Value) -> Result<Value> {
    let callback = this.field(CALLBACK).get();
    // A guard whose construction failed has no callback.
    if this.field(ARMED).get().is_true()? && !callback.is_null() {
        callback.invoke(&[])?;
    }
    Ok(Value::NULL)
}
