//! Environment variables, as a script sees them.
//!
//! Changing the real environment is unsound while other threads run, and is not a script's to do
//! inside a host program. So its changes are kept here, and laid over the real one.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::process::Command;

use zuzu_runtime::os_text::{decode, encode};

/// New values by name, with `None` for a variable that is removed. As in a file name, a
/// byte that is not UTF-8 is held as a character.
pub type Changes = BTreeMap<String, Option<String>>;

thread_local! {
    static CHANGES: RefCell<Changes> = RefCell::default();
}

pub fn get(name: &str) -> Option<String> {
    CHANGES
        .with_borrow(|changes| changes.get(name).cloned())
        .unwrap_or_else(|| Some(decode(&std::env::var_os(encode(name))?).to_string()))
}

pub fn change(name: String, value: Option<String>) {
    CHANGES.with_borrow_mut(|changes| changes.insert(name, value));
}

/// How a child process's environment must differ from the real one.
pub fn changes() -> Changes {
    CHANGES.with_borrow(Changes::clone)
}

pub fn apply(changes: &Changes, command: &mut Command) {
    for (name, value) in changes {
        match value {
            Some(value) => command.env(encode(name), encode(value)),
            None => command.env_remove(encode(name)),
        };
    }
}
