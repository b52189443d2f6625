//! This zz2rs against another, such as the last release. A change must make nothing slower.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::baseline::{Pair, race};
use crate::bench::{self, Bench, EVALUATE, program_file, subject_file};
use crate::catalogue::Program;
use crate::large_program::LargeProgram;
use crate::measure::{self, Measurement};
use crate::report::{Report, median, table, times, worst};

/// The largest ratio that counts as no slower. A busy machine can exceed it by chance.
const NO_SLOWER: f64 = 1.02;

/// The name of a piece of work, and our time for it against the baseline's.
type Ratios = Vec<(String, f64)>;

pub fn measure(bench: &Bench, report: &mut Report) -> Result<()> {
    let Some(pair) = Pair::find(bench) else { return Ok(()) };
    judge("Built programs", built(&pair)?, report);
    judge("The evaluator", evaluated(&pair)?, report);
    judge("The library on the evaluator", library(&pair)?, report);
    judge("The compiler", compiler(&pair)?, report);
    report.at_most("`run` on an edited script against the baseline", 1.0, edited(&pair)?);
    Ok(())
}

fn judge(title: &str, ratios: Ratios, report: &mut Report) {
    let rows = ratios.iter().map(|(name, ratio)| [name.clone(), times(*ratio)]);
    table(&format!("{title}, against the baseline"), ["Work", ">Time"], rows);
    let what = format!("{} against the baseline", title.to_lowercase());
    report.at_most(&format!("{what}, median"), NO_SLOWER, median(ratios.iter().map(|it| it.1)));
    if let Some((name, ratio)) = worst(ratios) {
        report.at_most(&format!("{what}, the worst ({name})"), NO_SLOWER, ratio);
    }
}

fn built(pair: &Pair<'_>) -> Result<Ratios> {
    let options = &pair.bench.options;
    let compare = |program: &Program| {
        let executables = pair.build(program.name, &program_file(program.name, "main.zzs"))?;
        ratio(program.name, options.runs(), executables, options.size(program).as_slice())
    };
    options.programs().into_iter().map(compare).collect()
}

fn evaluated(pair: &Pair<'_>) -> Result<Ratios> {
    let options = &pair.bench.options;
    let compare = |program: &Program| {
        let commands = pair.both(&EVALUATE, &program_file(program.name, "main.zzs"));
        ratio(program.name, options.slow_runs(), commands, options.size(program).as_slice())
    };
    options.programs().into_iter().map(compare).collect()
}

/// This shows whether the command's profile optimises each crate that scripts spend time in.
fn library(pair: &Pair<'_>) -> Result<Ratios> {
    let (options, script) = (&pair.bench.options, subject_file("library.zzs"));
    let rounds = if options.quick { "1" } else { "10" };
    let jobs = measure::once(&mut pair.bench.zz2rs_on(&EVALUATE, &script))?.output;
    let compare = |job: &str| {
        ratio(job, options.runs(), pair.both(&EVALUATE, &script), &[job.into(), rounds.into()])
    };
    jobs.lines().map(compare).collect()
}

fn compiler(pair: &Pair<'_>) -> Result<Ratios> {
    let large = LargeProgram::write(pair.bench, 10)?;
    let rust = large.script.with_extension("rs");
    let work = [
        ("hello world, evaluated", pair.both(&EVALUATE, &subject_file("hello.zzs"))),
        ("a large program, evaluated", pair.both(&EVALUATE, &large.script)),
        ("a large program, checked", pair.both(&["check"], &large.script)),
        ("a large program, converted", pair.both(&["-o", &rust.to_string_lossy()], &large.script)),
    ];
    let runs = pair.bench.options.runs();
    work.into_iter().map(|(name, commands)| ratio(name, runs, commands, &[])).collect()
}

/// The wait after an edit to a 50-line script.
fn edited(pair: &Pair<'_>) -> Result<f64> {
    let script = pair.bench.scratch("edited-by-both.zzs");
    fs::copy(program_file("words", "main.zzs"), &script)?;
    let run = || race("an edited script", 1, pair.both(&["run"], &script), &["1".into()]);
    // The first run warms each cache.
    run()?;
    let (mut ours, mut theirs) = (Measurement::NEVER, Measurement::NEVER);
    for _ in 0..pair.bench.options.runs() {
        bench::edit(&script)?;
        let [our_run, their_run] = run()?;
        ours.improve(our_run);
        theirs.improve(their_run);
    }
    Ok(ours.seconds / theirs.seconds)
}

fn ratio(
    name: &str,
    runs: usize,
    commands: [Command; 2],
    args: &[String],
) -> Result<(String, f64)> {
    let [ours, theirs] = race(name, runs, commands, args)?;
    Ok((name.into(), ours.seconds / theirs.seconds))
}
