//! How long `zz2rs run` keeps the author of a 50-line script waiting.

use std::process::Command;
use std::{env, fs};

use anyhow::Result;

use crate::bench::{self, Bench, command, program_file};
use crate::measure::{self, Measurement};
use crate::report::{Report, duration, table};

pub fn measure(bench: &Bench, report: &mut Report) -> Result<()> {
    let script = bench.scratch("edited.zzs");
    fs::copy(program_file("words", "main.zzs"), &script)?;
    let run = || {
        let mut run = bench.zz2rs();
        run.arg("run").arg(&script).arg("1");
        run
    };
    // The first run warms the cache.
    measure::once(&mut run())?;

    let (mut edited, mut rustc) = (Measurement::NEVER, Measurement::NEVER);
    for _ in 0..bench.options.runs() {
        bench::edit(&script)?;
        edited.improve(measure::once(&mut run())?);
        rustc.improve(measure::once(&mut bench.rustc_hello())?);
    }
    let [unchanged, node] =
        measure::best(bench.options.runs(), [run(), command("node", ["-e", "0"])])?;

    let rows = [
        ("`zz2rs run`, edited", &edited),
        ("`rustc -O` on hello world", &rustc),
        ("`zz2rs run`, unchanged", &unchanged),
        ("`node -e 0`", &node),
    ];
    let rows = rows.map(|(what, run)| [what.into(), duration(run.seconds)]);
    table("Running a 50-line script", ["Command", ">Time"], rows);

    let what = "`run` on an edited script, against `rustc -O` on hello world";
    report.at_most(what, 6.0, edited.seconds / rustc.seconds);
    let what = "`run` on an unchanged script, against `node -e 0`";
    report.at_most(what, 0.5, unchanged.seconds / node.seconds);
    let started = starts_cargo(bench, run())?;
    let measured = if started { "started" } else { "not started" };
    report.verdict("cargo, for an unchanged script", "not started", measured.into(), !started);
    Ok(())
}

/// Runs `run` with a decoy first on the PATH, which leaves a mark if it is started.
fn starts_cargo(bench: &Bench, mut run: Command) -> Result<bool> {
    let folder = bench.scratch("decoy");
    fs::create_dir(&folder)?;
    fs::copy(bench::subject_file("cargo"), folder.join("cargo"))?;
    let path = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([folder.clone()].into_iter().chain(env::split_paths(&path)))?;
    let outcome = measure::once(run.env("PATH", path));
    if folder.join("cargo.started").exists() { Ok(true) } else { outcome.map(|_| false) }
}
