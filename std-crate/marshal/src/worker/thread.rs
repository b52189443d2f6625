//! How a worker's thread starts, and what it reports.

use std::sync::mpsc;

use zuzu_eval::modules::{self, Carried, Exports};
use zuzu_runtime::portable;
use zuzu_runtime::prelude::*;
use zuzu_runtime::program::Settings;
use zuzu_runtime::stack::{Room, space};
use zuzu_runtime::task::Cancellation;
use zuzu_std_core::environment::{self, Changes};
use zuzu_std_io::temporary::Temporaries;

use crate::parcel::{Parcel, Receiver};

/// Only the part that a script recurses into is ever backed by memory.
const STACK_SIZE: usize = 64 << 20;

/// The least that it shrinks to under a cap on address space.
const SMALL_STACK_SIZE: usize = 1 << 20;

/// All that a worker has from the thread that starts it.
pub struct Inheritance {
    settings: Settings,
    modules: Vec<(String, Exports)>,
    carried: Carried,
    environment: Changes,
    temporaries: Temporaries,
}

impl Inheritance {
    /// With whatever is denied here and now, and `more`.
    pub fn with_denials(more: &[&str]) -> Self {
        let is_denied = |name: &&str| more.contains(name) || program::is_denied(name);
        let denied = program::CAPABILITIES.into_iter().filter(is_denied).map(String::from);
        Self {
            settings: Settings { denied_capabilities: denied.collect(), ..program::settings() },
            modules: modules::linked(),
            carried: modules::carried(),
            environment: environment::changes(),
            temporaries: Temporaries::of_thread(),
        }
    }

    /// Starts a thread for `work`, and gives the task of its result.
    pub fn start(self, work: impl FnOnce() -> Result<Value> + Send + 'static) -> Result<Value> {
        let turn = space::claim(SMALL_STACK_SIZE, "a worker's stack")?;
        let room = Room::new(SMALL_STACK_SIZE, STACK_SIZE)?;
        let is_capped = turn.is_some();
        drop(turn);
        let (starting, started) = mpsc::channel::<()>();
        let job = move |cancellation: &Cancellation| {
            drop(starting);
            room.run(|| self.run(cancellation, work))
        };
        let task = task::blocking(job, Report::open);
        // A thread maps its heap as it starts, which the next claim must count.
        if is_capped {
            _ = started.recv();
        }
        Ok(task)
    }

    fn run(self, cancellation: &Cancellation, work: impl FnOnce() -> Result<Value>) -> Report {
        portable::prepare_thread();
        cancellation.stop_scripts();
        program::replace_settings(self.settings);
        self.modules.iter().for_each(|(name, exports)| modules::link(name, exports));
        self.environment.into_iter().for_each(|(name, value)| environment::change(name, value));
        modules::carry(self.carried);
        self.temporaries.share();
        let report = Report::of(work());
        task::shut_down();
        zuzu_runtime::output::flush();
        report
    }
}

enum Report {
    Returned(Parcel),
    Threw(Parcel),
    /// With what was thrown, as text, since it cannot be marshalled.
    Failed(String),
}

impl Report {
    fn of(outcome: Result<Value>) -> Report {
        let pack = |value: &Value| Parcel::of(value, Receiver::Parent);
        match outcome.and_then(|value| pack(&value)) {
            Ok(parcel) => Report::Returned(parcel),
            Err(thrown) => pack(thrown.thrown_value())
                .map_or_else(|_| Report::Failed(thrown.describe().to_string()), Report::Threw),
        }
    }

    fn open(self) -> Result<Value> {
        match self {
            Report::Returned(parcel) => parcel.open(),
            Report::Threw(parcel) => throw(parcel.open()?),
            Report::Failed(message) => Err(Thrown::new(message)),
        }
    }
}
