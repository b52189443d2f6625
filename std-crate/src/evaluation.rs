//! `std/eval`

use zuzu_eval::compiler::outline::Outline;
use zuzu_eval::compiler::source::Source;
use zuzu_eval::{fragment, modules};
use zuzu_runtime::traced;
use zuzu_std_core::arguments::{DENIALS, denials};
use zuzu_std_core::prelude::*;

module! {
    /// Running text as code.
    functions: functions;
}

#[library::functions]
pub mod functions {
    use super::*;

    /// Runs `code`, which sees the names that are in scope here, and gives its last value. A named
    /// argument such as `deny_fs: true` takes a capability away from it.
    #[runs_code]
    #[assigns_fields]
    pub fn eval(code: &str, #[options(DENIALS)] named: Named) -> Result<Value> {
        // This one has no caller. Where a script names it, the compiler calls `within` instead.
        evaluate(&Outline::default(), &Value::NULL, code, named)
    }

    /// Gives the `eval` for one place, from the outline of the names there and their values.
    #[internal]
    #[runs_code]
    #[assigns_fields]
    pub fn within(outline: &Str, values: &Value) -> FunctionRef {
        let caller = Caller(Outline::parse(outline.as_str()), values.clone());
        let eval = Function::holding(caller, |caller, _, args| {
            let [code] = args.unnamed().exactly()?;
            evaluate(&caller.0, &caller.1, Parameter::take(code, "eval")?, args.all_named())
        });
        eval.cast()
    }

    /// Takes the names of the bundled modules that the program has.
    #[internal]
    pub fn link(names: &Str) {
        link_all(names.as_str().split(' '));
    }

    /// Takes a compiled module's name, its outline, and a function that loads it and gives its values.
    #[internal]
    pub fn share(name: &Str, outline: &Str, load: &Value) {
        modules::share_compiled(name.as_str(), Outline::parse(outline.as_str()), load.clone());
    }

    /// Keeps the text of a module that evaluated code may import.
    #[internal]
    pub fn carry(name: &Str, file: &Str, text: &Str) {
        modules::carry(
            [(name.as_str().into(), Source::new(file.as_str(), text.as_str()).into())].into(),
        );
    }
}

struct Caller(Outline, Value);

traced! { Caller { 1 } }

pub(super) fn link_all<'a>(names: impl Iterator<Item = &'a str>) {
    #[cfg(feature = "marshal")]
    zuzu_std_marshal::LIBRARY.get_or_init(|| crate::find);
    for name in names {
        crate::find(name).inspect(|exports| modules::link(name, exports));
    }
}

fn evaluate(caller: &Outline, values: &Value, code: &str, named: Named) -> Result<Value> {
    program::denying(&denials("eval", named)?, || fragment::run(code, caller, values))
}

/// `load_module` of `std/internals`. The compiler knows how to lower a call with a literal name,
/// so this evaluates one.
#[cfg(feature = "internals")]
pub fn load_module(module: &Data, symbol: Option<&Data>) -> Result<Value> {
    let module = module.as_str().ok_or_else(|| Thrown::new("load_module module must be String"))?;
    if !module.chars().all(|c| c.is_alphanumeric() || "_-/".contains(c)) {
        return Err(Thrown::new(format!("module `{module}` not found")));
    }
    let caller = Outline::parse("from std/internals load_module");
    let exports = fragment::run(&format!("load_module(\"{module}\")"), &caller, &Value::NULL)?;
    let Some(symbol) = symbol.filter(|symbol| !symbol.is_null()) else { return Ok(exports) };
    let symbol =
        symbol.as_text().ok_or_else(|| Thrown::new("load_module symbol must be String"))?;
    let export = exports.as_dict().and_then(|exports| exports.get(symbol));
    export.ok_or_else(|| Thrown::new(format!("module '{module}' has no export '{symbol}'")))
}
