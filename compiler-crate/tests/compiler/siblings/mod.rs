//! The front ends of Praia, langur, Zaid and Code of Copper.

mod examples;
mod limits;
mod messages;
mod precedence;

use crate::support::Modules;

/// The Rust for a script with this extension, or else its messages.
fn convert(extension: &str, script: &str) -> Result<String, String> {
    match Modules::NONE.compile(&format!("script.{extension}"), script) {
        Ok(program) => Ok(program.script),
        Err(errors) => Err(errors.iter().map(|error| format!("{error}\n")).collect()),
    }
}
