//! Many scripts in few executables, because starting rustc and linking cost more than a script.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, anyhow};
use zuzu_compiler::rust::Program;

use crate::driver::{BuildFailure, Driver, Job, Origin};

/// Bounds rustc's memory, and how much is built again after one script is edited.
const SCRIPTS_PER_EXECUTABLE: usize = 64;

/// One script inside a shared executable.
pub struct Entry {
    executable: PathBuf,
    number: usize,
}

impl Entry {
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.executable);
        command.env(Job::SELECTOR, self.number.to_string());
        command
    }
}

/// Builds every program, keeping their order. The outer error is one that no script is to blame
/// for, such as a missing cargo.
pub fn build(programs: Vec<Result<Program>>) -> Result<Vec<Result<Entry>>> {
    let mut entries = BTreeMap::new();
    let mut sources = Vec::new();
    // Gathered over all batches, so that zuzu-std is compiled once.
    let mut features = BTreeSet::new();
    for (number, program) in programs.into_iter().enumerate() {
        match program {
            Ok(program) => {
                sources.push((number, program.to_rust()));
                features.extend(program.features);
            }
            Err(error) => drop(entries.insert(number, Err(error))),
        }
    }
    let driver = Driver::open()?;
    for batch in sources.chunks(SCRIPTS_PER_EXECUTABLE) {
        entries.extend(build_batch(&driver, batch.to_vec(), &features)?);
    }
    Ok(entries.into_values().collect())
}

/// Sets aside the scripts whose Rust is refused, until the others build.
fn build_batch(
    driver: &Driver,
    mut scripts: Vec<(usize, String)>,
    features: &BTreeSet<String>,
) -> Result<Vec<(usize, Result<Entry>)>> {
    let mut entries = Vec::new();
    while !scripts.is_empty() {
        let job = Job::tests(&scripts, features);
        let failure = match driver.build(&driver.key(&job), &job, Origin::default()) {
            Ok(built) => {
                entries.extend(scripts.iter().map(|&(number, _)| {
                    let executable = built.executable.clone();
                    (number, Ok(Entry { executable, number }))
                }));
                break;
            }
            Err(error) => error.downcast::<BuildFailure>()?,
        };
        let before = scripts.len();
        scripts.retain(|&(number, _)| {
            let refusal = failure.blame(&Job::test_file(number));
            let is_innocent = refusal.is_none();
            entries.extend(refusal.map(|refusal| (number, Err(anyhow!(refusal)))));
            is_innocent
        });
        if scripts.len() == before {
            return Err(failure.into());
        }
    }
    Ok(entries)
}
