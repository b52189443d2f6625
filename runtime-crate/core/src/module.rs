//! Running a module's top level once.

use std::cell::Cell;
use std::thread::LocalKey;

use crate::raw::Fiber;
use crate::task;
use crate::thrown::{Result, Thrown};

/// Runs the top level of the module with this name, as [`Module::run_once`] does.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! load_once {
    ($name:literal, $top_level:expr) => {{
        use $crate::program::Module;
        ::std::thread_local!(static MODULE: Module = const { Module::UNLOADED });
        Module::load(&MODULE, $name, $top_level)
    }};
}

/// How far one thread has got with running a module's top level.
pub struct Module(Cell<State>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unloaded,
    /// By this fiber.
    Loading(usize),
    Loaded,
}

impl Module {
    /// A module whose body has not run.
    #[expect(clippy::declare_interior_mutable_const, reason = "it initialises a thread-local")]
    pub const UNLOADED: Module = Module(Cell::new(State::Unloaded));

    /// [`run_once`](Self::run_once), for a compiled module.
    #[inline]
    pub fn load(
        module: &'static LocalKey<Module>,
        name: &str,
        body: fn() -> Result<()>,
    ) -> Result<()> {
        module
            .with(|it| if it.0.get() == State::Loaded { Ok(()) } else { it.run_once(name, &body) })
    }

    /// Runs `body` unless it has run. One that throws is run again by the next import. If another
    /// task is half way through it, this waits.
    pub fn run_once(&self, name: &str, body: &dyn Fn() -> Result<()>) -> Result<()> {
        while let State::Loading(loader) = self.0.get() {
            if loader == Fiber::current() || !task::await_news()? {
                return Err(Thrown::new(format!("circular module loading detected: {name}")));
            }
        }
        if self.0.get() == State::Loaded {
            return Ok(());
        }
        self.0.set(State::Loading(Fiber::current()));
        let outcome = body();
        self.0.set(if outcome.is_ok() { State::Loaded } else { State::Unloaded });
        task::announce();
        outcome
    }
}
