//! How the compiler and the build cope with a program ten times as long.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::SystemTime;

use anyhow::{Result, ensure};
use walkdir::WalkDir;

use crate::bench::{self, Bench};
use crate::large_program::LargeProgram;
use crate::measure;
use crate::report::{Report, duration, table};

/// The most that ten times the lines may cost.
const NEARLY_LINEAR: f64 = 12.0;

pub fn convert(bench: &Bench, report: &mut Report) -> Result<()> {
    let [small, large] = programs(bench)?;
    let convert = |program: &LargeProgram| {
        let mut zz2rs = bench.zz2rs_on(&[], &program.script);
        zz2rs.arg("-o").arg(program.script.with_extension("rs"));
        zz2rs
    };
    let commands = [convert(&small), convert(&large), bench.rustc_hello()];
    let [short, long, rustc] =
        measure::best(bench.options.runs(), commands)?.map(|run| run.seconds);

    let rows = [(describe(&small), short), (describe(&large), long)];
    let rows = rows.into_iter().chain([("`rustc -O` on hello world".into(), rustc)]);
    table("Conversion to Rust", ["What", ">Time"], rows.map(|(what, time)| [what, duration(time)]));
    report.at_most(
        &format!("converting {}", contrast(&small, &large)),
        NEARLY_LINEAR,
        long / short,
    );
    let what = format!("converting {} lines, against `rustc -O` on hello world", large.lines);
    report.at_most(&what, 1.0, long / rustc);
    Ok(())
}

/// Each build is timed once: it takes long, and a second would find its work in the cache.
pub fn build(bench: &Bench, report: &mut Report) -> Result<()> {
    // A program with the same imports leaves the libraries compiled, for both commands.
    build_times(bench, &LargeProgram::write(bench, 1)?)?;
    let [small, large] = programs(bench)?;
    let (short, long) = (build_times(bench, &small)?, build_times(bench, &large)?);

    let rows = [(&small, &short), (&large, &long)].map(|(program, times)| {
        [describe(program), duration(times.build), duration(times.run), duration(times.edited)]
    });
    let headings = ["Program", ">`build`", ">First `run`", ">`run` after an edit to the script"];
    table("Building", headings, rows);

    let contrast = contrast(&small, &large);
    report.at_most(&format!("`build` on {contrast}"), NEARLY_LINEAR, long.build / short.build);
    report.at_most(&format!("the first `run` on {contrast}"), NEARLY_LINEAR, long.run / short.run);
    let again = short.recompiled || long.recompiled;
    let measured = if again { "compiled again" } else { "not compiled again" };
    let what = "modules, for `run` after an edit to the script";
    report.verdict(what, "not compiled again", measured.into(), !again);
    Ok(())
}

struct BuildTimes {
    build: f64,
    run: f64,
    edited: f64,
    /// Whether the edit made rustc compile anything but the script.
    recompiled: bool,
}

fn build_times(bench: &Bench, program: &LargeProgram) -> Result<BuildTimes> {
    eprintln!("Building {}", describe(program));
    let script = &program.script;
    let mut build = bench.zz2rs_on(&["build"], script);
    let build = measure::once(build.arg("-o").arg(script.with_extension("")))?.seconds;
    let run = || measure::once(&mut bench.zz2rs_on(&["run"], script)).map(|run| run.seconds);

    let before = libraries(bench)?;
    let first = run()?;
    let compiled = libraries(bench)?;
    ensure!(
        !compiled.is_subset(&before),
        "the modules were not compiled to a library in the cache"
    );
    bench::edit(script)?;
    let edited = run()?;
    let recompiled = !libraries(bench)?.is_subset(&compiled);
    Ok(BuildTimes { build, run: first, edited, recompiled })
}

/// Each compiled library in the cache, and when it was written.
fn libraries(bench: &Bench) -> Result<BTreeSet<(PathBuf, SystemTime)>> {
    let mut found = BTreeSet::new();
    for entry in WalkDir::new(&bench.cache) {
        let entry = entry?;
        if entry.path().extension().is_some_and(|extension| extension == "rlib") {
            found.insert((entry.path().to_owned(), entry.metadata()?.modified()?));
        }
    }
    Ok(found)
}

fn programs(bench: &Bench) -> Result<[LargeProgram; 2]> {
    let parts = if bench.options.quick { 2 } else { 10 };
    Ok([LargeProgram::write(bench, 1)?, LargeProgram::write(bench, parts)?])
}

fn describe(program: &LargeProgram) -> String {
    format!("{} lines in {} modules", program.lines, program.modules)
}

fn contrast(small: &LargeProgram, large: &LargeProgram) -> String {
    format!("{} lines, against {}", large.lines, small.lines)
}
