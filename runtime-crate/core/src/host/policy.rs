//! The denials and the debug level that a host gives one of its programs.
//!
//! A thread may run several programs, and values pass between them and the host. So a policy
//! belongs to the code: each function of such a program puts it in force for as long as it runs.

use std::cell::Cell;

/// What the command's options would say of a whole program.
pub struct Policy {
    pub module_path: &'static [&'static str],
    pub denied_capabilities: &'static [&'static str],
    pub denied_modules: &'static [&'static str],
    pub debug_level: u32,
}

thread_local! {
    static IN_FORCE: Cell<Option<&'static Policy>> = const { Cell::new(None) };
}

/// Puts back the policy that was in force before it.
pub struct Term(Option<&'static Policy>);

impl Policy {
    /// That of the code which is running, if it has one.
    pub fn in_force() -> Option<&'static Policy> {
        IN_FORCE.get()
    }

    /// Puts it in force until the result is dropped.
    #[inline]
    pub fn enforce(&'static self) -> Term {
        Term(Self::replace(Some(self)))
    }

    #[inline]
    pub(crate) fn replace(policy: Option<&'static Policy>) -> Option<&'static Policy> {
        IN_FORCE.replace(policy)
    }
}

impl Drop for Term {
    #[inline]
    fn drop(&mut self) {
        Policy::replace(self.0);
    }
}
