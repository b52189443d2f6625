//! `test/more`: assertions that report in TAP.

mod assertions;
mod dump;
mod guards;
mod report;
mod structure;

use zuzu_std_core::prelude::*;

module! {
    /// Assertions for test scripts, which report in TAP.
    functions: assertions::functions, guards::functions, structure::functions;
}
