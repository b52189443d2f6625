//! `Env`

use zuzu_runtime::os_text;
use zuzu_std_core::environment;
use zuzu_std_core::prelude::*;

/// The environment variables, which child processes inherit.
#[library::class]
impl Env {
    /// The value of a variable, or `fallback` if it is not set.
    pub fn get(name: &Str, fallback: Option<&Value>) -> Value {
        environment::get(name.as_str()).map_or_else(|| fallback.cloned().into(), Value::from)
    }

    /// Sets a variable, and gives the text that it now has.
    pub fn set(name: &Str, value: &Data) -> Result<Str> {
        let value = variable_value(value)?;
        environment::change(variable_name(name.as_str())?, Some(value.clone()));
        Ok(value.into())
    }

    /// Unsets a variable.
    pub fn remove(name: &Str) -> Result<()> {
        environment::change(variable_name(name.as_str())?, None);
        Ok(())
    }
}

pub fn variable_name(name: &str) -> Result<String> {
    if name.is_empty() || name.contains(['=', '\0']) {
        return Err(Thrown::new(format!("{name:?} is not a name for an environment variable")));
    }
    Ok(name.to_owned())
}

pub fn variable_value(value: &Value) -> Result<String> {
    let value = os_text::name(value)?.to_string();
    if value.contains('\0') {
        return Err(Thrown::new("an environment variable cannot hold a NUL character"));
    }
    Ok(value)
}
