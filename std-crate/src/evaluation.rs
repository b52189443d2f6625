//! `std/eval`

use zuzu_eval::compiler::outline::Outline;
use zuzu_eval::modules::carry_text;
use zuzu_eval::{fragment, modules};
use zuzu_runtime::prelude::*;
use zuzu_runtime::traced;
use zuzu_std_core::arguments::denials;
use zuzu_std_core::exports;

// All but `eval` are for generated code, and scripts cannot import them.
exports! {
    eval = function(eval),
    within = function(within),
    link = function(link),
    share = function(share),
    carry = function(carry_text),
}

/// `eval` with no caller. Where a script names it, the compiler calls [`within`] instead.
fn eval(args: Args) -> Result<Value> {
    evaluate(&Outline::default(), &Value::NULL, args)
}

/// Gives the `eval` for one place, from the outline of the names there and their values.
fn within(args: Args) -> Result<Value> {
    let [outline, values] = args.exactly()?;
    let caller = Caller(Outline::parse(outline.to_str()?.as_str()), values.clone());
    Ok(Function::holding(caller, |caller, _, args| evaluate(&caller.0, &caller.1, args)))
}

struct Caller(Outline, Value);

traced! { Caller { 1 } }

/// Takes the names of the bundled modules that the program has.
fn link(args: Args) -> Result<Value> {
    let [names] = args.exactly()?;
    link_all(names.to_str()?.as_str().split(' '));
    Ok(Value::NULL)
}

pub(super) fn link_all<'a>(names: impl Iterator<Item = &'a str>) {
    #[cfg(feature = "marshal")]
    zuzu_std_marshal::LIBRARY.get_or_init(|| crate::find);
    for name in names {
        crate::find(name).inspect(|exports| modules::link(name, exports));
    }
}

/// Takes a compiled module's name, its outline, and a function that loads it and gives its values.
fn share(args: Args) -> Result<Value> {
    let [name, outline, load] = args.exactly()?;
    let outline = Outline::parse(outline.to_str()?.as_str());
    modules::share_compiled(name.to_str()?.as_str(), outline, load.clone());
    Ok(Value::NULL)
}

fn evaluate(caller: &Outline, values: &Value, args: Args) -> Result<Value> {
    let [text] = args.unnamed().exactly()?;
    let text = text.as_str().ok_or_else(|| {
        Thrown::type_error(format!("eval expects String, got {}", text.type_name()))
    })?;
    program::denying(&denials("eval", args)?, || fragment::run(text, caller, values))
}

/// `load_module` of `std/internals`. The compiler knows how to lower a call with a literal name,
/// so this evaluates one.
#[cfg(feature = "internals")]
pub fn load_module(args: Args) -> Result<Value> {
    let ([module], [symbol]) = args.with_optional()?;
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
