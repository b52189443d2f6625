//! Generated programs hold the compiler to its promise: rustc takes the Rust of a valid script
//! without a warning, and the typed path, the plain path, `std/eval` and the evaluator of
//! `zz2rs run` all print the same.
//!
//! | Variable | Meaning | Default |
//! |---|---|---|
//! | `GENERATED_SEED` | The seed of the first program. The others count up from it. | 0 |
//! | `GENERATED_COUNT` | How many programs. | 30 |
//! | `GENERATED_SIZE` | How many statements each has outside any block. | 12 |
//! | `GENERATED_WAYS` | Which to compare. `evaluated` and `engine` cost rustc next to nothing, and there is `hosted` too. | `typed,plain,evaluated,engine` |
//! | `GENERATED_RUNNER` | A command to run each under, such as Valgrind. | |
//! | `GENERATED_PEER` | The path of zuzu-rust, which must then print the same too. | |
//! | `GENERATED_CHECK_ONLY` | If set, rustc only checks the programs, and none is run. | |
//!
//! A program that fails is kept in `target/tmp/generated-failures/SEED/`. In that folder,
//! `zz2rs run -I . script.zzs` runs it.

mod batch;
mod generator;
#[path = "../command/package.rs"]
mod package;
mod program;

use std::collections::BTreeMap;
use std::env;
use std::io::{Read, Seek};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use wait_timeout::ChildExt;

use batch::{Batch, Faults, WAYS};
use generator::Dialect;
use program::Program;

/// Bounds rustc's memory. Each program counts for a few more than its size.
const STATEMENTS_PER_EXECUTABLE: u64 = 600;
const OVERHEAD: u64 = 4;

const TIME_LIMIT: Duration = Duration::from_secs(60);

#[test]
fn every_way_of_running_them_agrees() {
    let number = |name, default| env::var(name).map_or(default, |text| text.parse().expect(name));
    let (first, count) = (number("GENERATED_SEED", 0), number("GENERATED_COUNT", 30));
    let size = number("GENERATED_SIZE", 12).clamp(1, STATEMENTS_PER_EXECUTABLE);
    let peer = env::var("GENERATED_PEER").ok();
    let dialect = if peer.is_some() { Dialect::Portable } else { Dialect::Whole };
    let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated-failures");

    let mut failures = 0;
    let seeds = Vec::from_iter(first..first + count);
    for seeds in seeds.chunks((STATEMENTS_PER_EXECUTABLE / (size + OVERHEAD)).max(1) as usize) {
        let program = |&seed: &u64| (seed, generator::program(seed, size, dialect));
        let programs = seeds.iter().map(program).collect();
        for (seed, fault) in faults(&programs, peer.as_deref()) {
            let path = kept.join(seed.to_string());
            programs[&seed].write_to(&path);
            eprintln!("{}\n{fault}\n", path.display());
            failures += 1;
        }
    }
    assert!(failures == 0, "{failures} of {count} programs failed");
}

fn faults(programs: &BTreeMap<u64, Program>, peer: Option<&str>) -> Faults {
    let chosen = env::var("GENERATED_WAYS").unwrap_or_else(|_| WAYS[..4].join(","));
    let mut batch = Batch::new(WAYS.into_iter().filter(|way| chosen.contains(way)).collect());
    let mut faults: Faults = programs
        .iter()
        .filter_map(|(&seed, program)| Some((seed, batch.add(seed, program).err()?)))
        .collect();
    if env::var_os("GENERATED_CHECK_ONLY").is_some() {
        faults.extend(batch.cargo("check"));
        return faults;
    }
    faults.extend(batch.cargo("build"));
    for seed in batch.seeds() {
        let mut commands = batch.commands(seed);
        commands.extend(peer.map(|peer| {
            let mut command = Command::new(peer);
            // Its optimiser changes the results of some programs.
            command.args(["-o0", "-e"]).arg(&programs[&seed].script);
            ("the peer", command)
        }));
        faults.extend(agree(commands).err().map(|fault| (seed, fault)));
    }
    faults
}

/// Whether all of them run to their end, and print the same.
fn agree(commands: Vec<(&str, Command)>) -> Result<(), String> {
    let mut first: Option<(&str, String)> = None;
    for (way, command) in commands {
        let printed = printed_by(command).map_err(|failure| format!("{way}: {failure}"))?;
        let (first_way, expected) = first.get_or_insert_with(|| (way, printed.clone()));
        let mut lines = expected.split('\n').zip(printed.split('\n'));
        if let Some((expected, found)) = lines.find(|(expected, found)| expected != found) {
            return Err(format!("{first_way}: {expected}\n{way}: {found}"));
        }
    }
    Ok(())
}

fn printed_by(mut command: Command) -> Result<String, String> {
    let [mut file, mut errors] = [(); 2].map(|()| tempfile::tempfile().unwrap());
    command
        .stdin(Stdio::null())
        .stdout(file.try_clone().unwrap())
        .stderr(errors.try_clone().unwrap());
    let mut child = command.spawn().unwrap();
    let Some(status) = child.wait_timeout(TIME_LIMIT).unwrap() else {
        child.kill().and_then(|()| child.wait()).unwrap();
        return Err("it does not end".into());
    };
    let mut printed = String::new();
    file.rewind().and_then(|()| file.read_to_string(&mut printed)).unwrap();
    if status.success() {
        return Ok(printed);
    }
    errors.rewind().and_then(|()| errors.read_to_string(&mut printed)).unwrap();
    let lines = Vec::from_iter(printed.lines());
    Err(format!("{status}\n{}", lines[lines.len().saturating_sub(4)..].join("\n")))
}
