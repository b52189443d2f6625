//! From text to its value, or to an exception that says what is wrong with it.

use zuzu_compiler::files::MAX_SOURCE_BYTES;
use zuzu_compiler::lower::{self, Refusal};
use zuzu_compiler::options::Options;
use zuzu_compiler::outline::Outline;
use zuzu_compiler::source::Source;
use zuzu_runtime::prelude::*;

use super::modules::RunningLoader;
use super::{translator, variables};

/// What exceptions call evaluated code.
const FILE: &str = "<std/eval>";

/// Evaluates `text` among the names of `caller`, whose `values` are an Array.
pub fn run(text: &str, caller: &Outline, values: &Value) -> Result<Value> {
    if text.len() as u64 > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        return Err(Thrown::new(format!("eval is given more than its limit of {limit} MiB")));
    }
    let program::Settings { module_path, denied_modules, debug_level, .. } = program::settings();
    let denied = program::CAPABILITIES.into_iter().filter(|name| program::is_denied(name));
    let options = Options {
        debug_level,
        denied_capabilities: denied.map(String::from).collect(),
        denied_modules,
        ..Options::default()
    };
    let cells = variables::cells_for(caller);
    variables::fill(&cells, values);
    let (source, mut loader) = (Source::new(FILE, text), RunningLoader::new(module_path));
    let translate = |fragment: &_| translator::translate(fragment, &cells);
    match lower::fragment(source, caller, &mut loader, &options, translate) {
        Ok(top_level) => stack::sparingly(|| top_level.call(&Value::NULL, Args::NONE)),
        Err(refusal) => Err(Thrown::value(exception(*refusal)?)),
    }
}

fn exception(refusal: Refusal) -> Result<Value> {
    let (error, code) = match refusal {
        Refusal::Syntax(error) => (error, "E_COMPILE_SYNTAX"),
        Refusal::Meaning(error) => (error, "E_COMPILE_SEMANTIC"),
    };
    // Scripts match on these messages, which other implementations begin with a capital.
    let mut message = error.message;
    if let Some(initial) = message.get_mut(..1).filter(|_| code == "E_COMPILE_SYNTAX") {
        initial.make_ascii_uppercase();
    }
    message.extend(error.help.map(|help| format!("; {help}")));
    let details = ArgList::new()
        .named(text!("message"), message.into())
        .named(text!("file"), error.source.name().into())
        .named(text!("line"), f64::from(error.source.line(error.span.start)).into())
        .named(text!("code"), code.into());
    builtin::EXCEPTION.value().invoke_with(details)
}
