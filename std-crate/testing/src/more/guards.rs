//! Skipping a whole script that cannot run here.

use std::path::Path;

use zuzu_std_core::environment;
use zuzu_std_core::prelude::*;

use super::report::{TALLY, Tally, line};
use super::structure::refuse_if;
use crate::arguments::{Capability, ModuleName, Reason};

/// The modules that a denied capability takes away, by how their names start.
const GATED_MODULES: [(&str, &str); 4] =
    [("std/io", "fs"), ("std/net/", "net"), ("std/proc", "proc"), ("std/db", "db")];

#[library::functions]
pub mod functions {
    use super::*;

    /// What skipping a script throws where it may not end the process.
    #[constant]
    pub fn SkipAllException() -> Value {
        builtin::exception_class("SkipAllException", &builtin::EXCEPTION)
    }

    /// Skips the whole script, which must not have run a test yet.
    pub fn skip_all(reason: Reason) -> Result<bool> {
        skip_unless(false, reason.0.as_str())
    }

    /// Skips the whole script unless a module is available.
    pub fn requires_module(module: ModuleName) -> Result<bool> {
        // Reached only as a value, where there is no trying the module. It is enough that it exists.
        require_module(module, exists)
    }

    /// What the compiler makes of a call of `requires_module`. It adds whether the module has loaded.
    #[internal]
    pub fn requires_loaded(module: ModuleName, has_loaded: bool) -> Result<bool> {
        require_module(module, |_| has_loaded)
    }

    /// Skips the whole script unless it has a capability, such as `fs` or `net`.
    pub fn requires_capability(capability: Capability) -> Result<bool> {
        require(capability.0.as_str())
    }

    /// Skips the whole script unless the environment variable `AUTHOR_TESTING` is set.
    pub fn author_testing() -> Result<bool> {
        require_variable("AUTHOR_TESTING")
    }

    /// Skips the whole script unless the environment variable `EXTENDED_TESTING` is set.
    pub fn extended_testing() -> Result<bool> {
        require_variable("EXTENDED_TESTING")
    }
}

/// Ends the script with success. Where it may not end the process, it throws instead.
fn skip_unless(can_run: bool, reason: &str) -> Result<bool> {
    if can_run {
        return Ok(true);
    }
    let tally = TALLY.get();
    refuse_if(tally.run > 0, "Cannot skip all tests after tests have already run")?;
    refuse_if(tally.depth > 0, "Cannot skip all tests in a subtest")?;
    TALLY.set(Tally { plan: Some(0.0), ..tally });
    line(format_args!("1..0 # SKIP: {reason}"));
    program::exit(0).map_err(|_| Thrown::of_class(&functions::values::SkipAllException, reason))
}

fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn require_module(
    ModuleName(module): ModuleName,
    is_available: impl FnOnce(&str) -> bool,
) -> Result<bool> {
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

fn require(capability: &str) -> Result<bool> {
    refuse_if(!is_word(capability), &format!("Invalid capability name: {capability}"))?;
    let is_granted = program::CAPABILITIES.contains(&capability) && !program::is_denied(capability);
    skip_unless(is_granted, &format!("capability {capability} is unavailable"))
}

fn require_variable(name: &str) -> Result<bool> {
    require("proc")?;
    let is_set = environment::get(name).is_some_and(|value| !value.is_empty());
    skip_unless(is_set, &format!("requires {name}=1"))
}
