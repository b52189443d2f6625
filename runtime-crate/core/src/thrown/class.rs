//! Exceptions as a script sees them.

#![allow(unsafe_code, reason = "`class!` declares a handle, under the rules of `raw`")]

use super::{MESSAGE, Result};
use crate::class::{ClassBuilder, Field};
use crate::library;
use crate::raw::{Str, Value};

/// What is thrown.
#[library::class(setup = with_fields)]
impl Exception {
    /// What went wrong.
    pub fn message(&self) -> Value {
        self.field(MESSAGE).get()
    }

    /// `Class: message`, without saying the class twice.
    #[allow(non_snake_case)]
    pub fn to_String(&self) -> Result<Str> {
        let (class, message) = (self.type_name(), self.message().render()?);
        Ok(match message.as_str().strip_prefix(class.as_str()) {
            Some(rest) if rest.is_empty() || rest.starts_with(':') => message,
            _ if message.is_empty() => class,
            _ => class + ": " + &message,
        })
    }
}

fn with_fields(class: ClassBuilder) -> ClassBuilder {
    // In the order of the slots that `thrown` names.
    let fields = ["message", "file", "line", "code"].into_iter().map(Field::new);
    fields.fold(class.exception(), ClassBuilder::field)
}
