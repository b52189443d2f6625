//! From the text of an `eval` to its value, or to an exception that says what is wrong with it.

use zuzu_compiler::files::MAX_SOURCE_BYTES;
use zuzu_compiler::ir::ModuleId;
use zuzu_compiler::lower::{self, Fragment, Passed, Refusal};
use zuzu_compiler::options::Options;
use zuzu_compiler::outline::Outline;
use zuzu_compiler::source::Source;
use zuzu_runtime::prelude::*;

use crate::functions::Closure;
use crate::modules::RunningLoader;
use crate::translator::Translator;
use crate::variables::{Address, Holder, Holding};

/// What exceptions call evaluated code.
const FILE: &str = "<std/eval>";

/// Evaluates `text` among the names of `caller`, whose `values` are an Array.
pub fn run(text: &str, caller: &Outline, values: &Value) -> Result<Value> {
    if text.len() as u64 > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        return Err(Thrown::new(format!("eval is given more than its limit of {limit} MiB")));
    }
    let (options, mut loader) = surroundings();
    let translate = |fragment: &_| translate(fragment, values);
    let room = stack::space::claim(lower::ADDRESS_SPACE, "the stack that code is compiled on")?;
    let lowered =
        lower::fragment(Source::new(FILE, text), caller, &mut loader, &options, translate);
    drop(room);
    match lowered {
        Ok(top_level) => stack::sparingly(|| top_level.run()),
        Err(refusal) => Err(Thrown::value(exception(*refusal)?)),
    }
}

/// What the running program lowers more code with.
pub(crate) fn surroundings() -> (Options, RunningLoader) {
    let program::Settings { module_path, denied_modules, debug_level, .. } = program::settings();
    let denied = program::CAPABILITIES.into_iter().filter(|name| program::is_denied(name));
    let options = Options {
        debug_level,
        denied_capabilities: denied.map(String::from).collect(),
        denied_modules,
        ..Options::default()
    };
    (options, RunningLoader::new(module_path))
}

/// The fragment's top level, whose captures are the caller's `values`.
fn translate(fragment: &Fragment, values: &Value) -> Closure {
    let mut translator = Translator::new(&fragment.program, |_, _| false);
    translator.modules(&fragment.imported);
    let mut known = Vec::new();
    for (index, &Passed { variable, reference }) in fragment.passed.iter().enumerate() {
        let address = |holding| Address { holder: Holder::Capture(index), holding };
        known.push((variable, address(reference.map_or(Holding::Value, |_| Holding::Reference))));
        known.extend(reference.map(|reference| (reference, address(Holding::Value))));
    }
    let values = values.as_array().map(Array::to_vec).unwrap_or_default();
    translator.with_variables(fragment.program[ModuleId::SCRIPT].body, known, values)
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
