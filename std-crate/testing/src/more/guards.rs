//! Skipping a whole script that cannot run here.

use std::path::Path;

use zuzu_runtime::prelude::*;
use zuzu_std_core::environment;

use super::exports::SkipAllException;
use super::report::{TALLY, Tally, line};
use super::structure::refuse_if;

/// The modules that a denied capability takes away, by how their names start.
const GATED_MODULES: [(&str, &str); 4] =
    [("std/io", "fs"), ("std/net/", "net"), ("std/proc", "proc"), ("std/db", "db")];

pub fn skip_all_exception() -> Value {
    builtin::exception_class("SkipAllException", &builtin::EXCEPTION)
}

pub fn skip_all(args: Args) -> Result<Value> {
    let [reason] = args.exactly()?;
    skip_unless(false, reason.expect_str("reason")?.as_str())
}

/// Ends the script with success. Where it may not end the process, it throws instead.
fn skip_unless(can_run: bool, reason: &str) -> Result<Value> {
    if can_run {
        return Ok(true.into());
    }
    let tally = TALLY.get();
    refuse_if(tally.run > 0, "Cannot skip all tests after tests have already run")?;
    refuse_if(tally.depth > 0, "Cannot skip all tests in a subtest")?;
    TALLY.set(Tally { plan: Some(0.0), ..tally });
    line(format_args!("1..0 # SKIP: {reason}"));
    program::exit(0).map_err(|_| Thrown::of_class(&SkipAllException, reason))
}

fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Reached only as a value, where there is no trying the module. It is enough that it exists.
pub fn requires_module(args: Args) -> Result<Value> {
    let [module] = args.exactly()?;
    require_module(module, exists)
}

/// What the compiler makes of a call of `requires_module`. It adds whether the module has loaded.
pub fn requires_loaded(args: Args) -> Result<Value> {
    let [module, has_loaded] = args.exactly()?;
    require_module(module, |_| has_loaded.as_bool() == Some(true))
}

fn require_module(module: &Value, is_available: impl FnOnce(&str) -> bool) -> Result<Value> {
    let module = module.expect_str("module")?;
    refuse_if(!module.as_str().split('/').all(is_word), &format!("Invalid module name: {module}"))?;
    skip_unless(is_available(module.as_str()), &format!("module {module} is unavailable"))
}

fn exists(module: &str) -> bool {
    let settings = program::settings();
    let is_denied = settings.denied_modules.iter().any(|denied| denied == module)
        || GATED_MODULES.iter().any(|(prefix, capability)| {
            module.starts_with(prefix) && program::is_denied(capability)
        });
    let is_in = |folder: &String| {
        ["zzm", "zzs"]
            .iter()
            .any(|ending| Path::new(folder).join(module).with_extension(ending).is_file())
    };
    !is_denied
        && (zuzu_std_core::BUNDLED.contains(&module) || settings.module_path.iter().any(is_in))
}

pub fn requires_capability(args: Args) -> Result<Value> {
    let [capability] = args.exactly()?;
    require(capability.expect_str("capability")?.as_str())
}

fn require(capability: &str) -> Result<Value> {
    refuse_if(!is_word(capability), &format!("Invalid capability name: {capability}"))?;
    let is_granted = program::CAPABILITIES.contains(&capability) && !program::is_denied(capability);
    skip_unless(is_granted, &format!("capability {capability} is unavailable"))
}

pub fn author_testing(args: Args) -> Result<Value> {
    args.exactly().and_then(|[]| require_variable("AUTHOR_TESTING"))
}

pub fn extended_testing(args: Args) -> Result<Value> {
    args.exactly().and_then(|[]| require_variable("EXTENDED_TESTING"))
}

fn require_variable(name: &str) -> Result<Value> {
    require("proc")?;
    let is_set = environment::get(name).is_some_and(|value| !value.is_empty());
    skip_unless(is_set, &format!("requires {name}=1"))
}
