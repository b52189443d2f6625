//! The sibling languages: Praia, langur, Zaid and Code of Copper.

mod limits;
mod messages;
mod precedence;
mod scripts;
#[path = "../command/support.rs"]
#[allow(dead_code)]
mod support;

use zuzu_compiler::files::FileLoader;
use zuzu_compiler::options::Options;
use zuzu_compiler::rust;
use zuzu_compiler::source::Source;

/// The Rust for a script with this extension, or else its messages.
fn convert(extension: &str, script: &str) -> Result<String, String> {
    let source = Source::new(format!("script.{extension}"), script);
    match rust::compile(source, &mut FileLoader::new(Vec::new()), &Options::default()) {
        Ok(program) => Ok(program.script),
        Err(errors) => Err(errors.iter().map(|error| format!("{error}\n")).collect()),
    }
}
