//! Real libraries, which are upstream's, against the baseline: their speed, and the waits for them.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::Result;

use crate::baseline::{Pair, race};
use crate::bench::{self, Bench, subject_file};
use crate::measure::Measurement;
use crate::report::{Report, duration, table, times, worst};

/// Each library's driver in `subjects/corpus`, and the module that it uses.
const LIBRARIES: [(&str, &str); 5] = [
    ("kdl", "std/data/kdl"),
    ("toon", "std/data/toon"),
    ("schema", "std/data/json/schema"),
    ("mail", "std/mail"),
    ("web", "std/web"),
];

/// What is measured for each library, and the most that it may take of the baseline's time.
const STAGES: [(&str, f64); 4] =
    [("built", 0.5), ("converted", 1.0), ("the first `run`", 1.0), ("`run` after an edit", 1.0)];

const RUN: [&str; 1] = ["run"];

/// Our measurement and the baseline's, for each of the [`STAGES`].
type Figures = [[Measurement; 2]; STAGES.len()];

pub fn measure(bench: &Bench, report: &mut Report) -> Result<()> {
    let (Some(pair), Some(stdlib)) = (Pair::find(bench), env::var_os("ZUZU_STDLIB")) else {
        println!("\nThe corpus needs ZZ2RS_BASELINE and ZUZU_STDLIB, so it was not measured.");
        return Ok(());
    };
    let mut all = Vec::new();
    for (driver, module) in LIBRARIES {
        if !Path::new(&stdlib).join(format!("{module}.zzm")).is_file() {
            println!("\nZUZU_STDLIB has no `{module}`, so it was not measured.");
            continue;
        }
        match figures(&pair, driver) {
            Ok(figures) => all.push((module, figures)),
            Err(error) => report.fail(module, &error),
        }
    }
    for (at, (stage, limit)) in STAGES.into_iter().enumerate() {
        let seconds =
            all.iter().map(|(module, all)| (module, all[at].each_ref().map(|run| run.seconds)));
        let rows = seconds.clone().map(|(module, [ours, theirs])| {
            [format!("`{module}`"), duration(ours), duration(theirs), times(ours / theirs)]
        });
        table(
            &format!("Real libraries: {stage}"),
            ["Library", ">zz2rs", ">Baseline", ">Ratio"],
            rows,
        );
        let ratios = seconds.map(|(module, [ours, theirs])| (module, ours / theirs));
        if let Some((module, ratio)) = worst(ratios) {
            let what =
                format!("real libraries against the baseline, {stage}, the worst (`{module}`)");
            report.at_most(&what, limit, ratio);
        }
    }
    Ok(())
}

/// Each `run` is timed once: it takes long, and a second would find its work in the cache.
fn figures(pair: &Pair<'_>, driver: &str) -> Result<Figures> {
    let options = &pair.bench.options;
    let script = subject_file(&format!("corpus/{driver}.zzs"));
    let tiny = ["1".to_owned()];

    let executables = pair.build(&format!("corpus-{driver}"), &script)?;
    let size: &[String] = if options.quick { &tiny } else { &[] };
    let built = race(&format!("{driver}, built"), options.slow_runs(), executables, size)?;

    let rust = pair.bench.scratch(&format!("{driver}.rs"));
    let convert = pair.both(&["-o", &rust.to_string_lossy()], &script);
    let converted = race(&format!("{driver}, converted"), options.runs(), convert, &[])?;

    let run = |what, script| race(&format!("{driver}, {what}"), 1, pair.both(&RUN, script), &tiny);
    // This leaves the Rust libraries that the driver needs in each cache.
    run("to fill the cache", &script)?;
    let unseen = unseen_copy(pair.bench, &script)?;
    let first = run("the first run", &unseen)?;
    bench::edit(&unseen)?;
    Ok([built, converted, first, run("edited", &unseen)?])
}

/// A copy of `script` that also imports a new module. A program's modules are one crate, so no
/// cache can have any of them compiled.
fn unseen_copy(bench: &Bench, script: &Path) -> Result<PathBuf> {
    let module = format!("unseen{}", bench::novelty()?);
    let copy = bench.scratch(&format!("{module}.zzs"));
    fs::write(copy.with_extension("zzm"), format!("say \"{module}\";\n"))?;
    fs::write(&copy, format!("from {module} import *;\n{}", fs::read_to_string(script)?))?;
    Ok(copy)
}
