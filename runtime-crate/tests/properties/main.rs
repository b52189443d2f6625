//! Seeded properties of the runtime. They reach all of its `unsafe` code, so they are also what
//! to run under Valgrind. `docs/architecture.md` has the command.

mod collections;
mod cycles;
mod equality;
mod memory;
mod numbers;
mod operators;
mod regexps;
mod shapes;
mod sharing;
mod strings;
mod tasks;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run, unless `PROPTEST_RNG_SEED` or `PROPTEST_CASES` asks for others.
fn config() -> Config {
    let seeded =
        Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    proptest::test_runner::contextualize_config(seeded)
}
