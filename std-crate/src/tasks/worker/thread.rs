//! How a worker's thread starts, and what it reports.

use zuzu_eval::modules::{self, Exports};
use zuzu_runtime::portable::{self, Cursor};
use zuzu_runtime::prelude::*;
use zuzu_runtime::program::Settings;
use zuzu_runtime::task::Cancellation;

use crate::evaluation::marshal::parcel::Parcel;
use crate::system::environment::{self, Changes};

/// All that a worker has from the thread that starts it.
pub struct Inheritance {
    settings: Settings,
    modules: Vec<(String, Exports)>,
    environment: Changes,
}

impl Inheritance {
    /// With whatever is denied here and now, and `more`.
    pub fn with_denials(more: &[&str]) -> Self {
        let is_denied = |name: &&str| more.contains(name) || program::is_denied(name);
        let denied = program::CAPABILITIES.into_iter().filter(is_denied).map(String::from);
        Self {
            settings: Settings { denied_capabilities: denied.collect(), ..program::settings() },
            modules: modules::linked(),
            environment: environment::changes(),
        }
    }

    pub fn run(self, cancellation: &Cancellation, work: impl FnOnce() -> Result<Value>) -> Report {
        portable::prepare_thread();
        cancellation.stop_scripts();
        program::replace_settings(self.settings);
        self.modules.iter().for_each(|(name, exports)| modules::link(name, exports));
        self.environment.into_iter().for_each(|(name, value)| environment::change(name, value));
        let report = host::with_room(|| {
            let report = Report::of(work());
            task::shut_down();
            zuzu_runtime::output::flush();
            Ok(report)
        });
        report.unwrap_or_else(|error| Report::Failed(error.to_string()))
    }
}

pub enum Report {
    Returned(Parcel),
    Threw(Parcel),
    /// With what was thrown, as text, since it cannot be marshalled.
    Failed(String),
}

impl Report {
    fn of(outcome: Result<Value>) -> Report {
        let pack = |value: &Value| Parcel::of(value, &mut Cursor::default());
        match outcome.and_then(|value| pack(&value)) {
            Ok(parcel) => Report::Returned(parcel),
            Err(thrown) => pack(thrown.thrown_value())
                .map_or_else(|_| Report::Failed(thrown.describe().to_string()), Report::Threw),
        }
    }

    pub fn open(self) -> Result<Value> {
        match self {
            Report::Returned(parcel) => parcel.open(),
            Report::Threw(parcel) => throw(parcel.open()?),
            Report::Failed(message) => Err(Thrown::new(message)),
        }
    }
}
