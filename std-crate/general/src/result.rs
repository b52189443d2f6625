//! `std/result`

use zuzu_std_core::prelude::*;

module! {
    /// Success or failure as a value.
    classes: ResultObject;
}

/// The slots of the fields.
const IS_OK: usize = 0;
const VALUE: usize = 1;
const ERROR: usize = 2;

/// Either the value of a success or the error of a failure.
#[library::class(name = "Result", setup = setup)]
impl ResultObject {
    /// A success with this value.
    pub fn ok(class: &Handle<Class>, value: &Value) -> Result<Value> {
        class.as_value().instantiate([(IS_OK, true.into()), (VALUE, value.clone())])
    }

    /// A failure with this error.
    pub fn err(class: &Handle<Class>, error: &Value) -> Result<Value> {
        class.as_value().instantiate([(IS_OK, false.into()), (ERROR, error.clone())])
    }

    /// Whether it is a success.
    pub fn is_ok(&self) -> Result<bool> {
        self.field(IS_OK).get().is_true()
    }

    /// Whether it is a failure.
    pub fn is_err(&self) -> Result<bool> {
        Ok(!self.is_ok()?)
    }

    /// The value of a success, or null for a failure.
    pub fn value(&self) -> Value {
        self.field(VALUE).get()
    }

    /// The error of a failure, or null for a success.
    pub fn error(&self) -> Value {
        self.field(ERROR).get()
    }

    /// The value of a success. For a failure it throws.
    pub fn unwrap(&self) -> Result<Value> {
        if self.is_ok()? {
            return Ok(self.value());
        }
        let error = self.error().render()?;
        Err(Thrown::new(format!("called Result.unwrap() on an err value: {error}")))
    }

    /// The error of a failure. For a success it throws.
    pub fn unwrap_err(&self) -> Result<Value> {
        if self.is_err()? {
            return Ok(self.error());
        }
        let value = self.value().render()?;
        Err(Thrown::new(format!("called Result.unwrap_err() on an ok value: {value}")))
    }
}

fn setup(class: ClassBuilder) -> ClassBuilder {
    class
        .field(Field::new("_is_ok").typed(Type::Boolean).initially(true))
        .field(Field::new("_value"))
        .field(Field::new("_error"))
}
