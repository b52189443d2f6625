//! What the cycle collector costs, and what it saves.

use anyhow::Result;

use crate::bench::{Bench, command, subject_file};
use crate::measure;
use crate::report::{Report, duration, geometric_mean, median, megabytes, table, times, worst};

/// Each program, against the same executable with the collector turned off: the median of pairs.
pub fn cost(bench: &Bench, report: &mut Report) -> Result<()> {
    let mut ratios = Vec::new();
    for program in bench.options.programs() {
        let size = bench.options.size(program);
        let executable = bench.build_program(program)?;
        let [mut on, mut off] = [(); 2].map(|()| command(&executable, &size));
        on.env("ZZ2RS_COLLECT", "paced");
        off.env("ZZ2RS_COLLECT", "never");
        // The difference is far less than a busy spell makes, so each run is set against the next.
        let pair = |_| Ok(measure::once(&mut on)?.seconds / measure::once(&mut off)?.seconds);
        let pairs = (0..=2 * bench.options.runs()).map(pair).collect::<Result<Vec<_>>>()?;
        ratios.push((program.name, median(pairs.into_iter())));
    }
    let rows = ratios.iter().map(|&(name, ratio)| [name.into(), times(ratio)]);
    table("The cycle collector", ["Program", ">Time with it, against without"], rows);
    let mean = geometric_mean(ratios.iter().map(|&(_, ratio)| ratio));
    report.at_most("time with the collector, geometric mean", 1.05, mean);
    if let Some((name, ratio)) = worst(ratios) {
        report.at_most(
            &format!("time with the collector, the worst program ({name})"),
            1.15,
            ratio,
        );
    }
    Ok(())
}

pub fn cycles(bench: &Bench, report: &mut Report) -> Result<()> {
    let (ours, runs) = (bench.build_subject("cycles")?, bench.options.runs());
    let many: u32 = if bench.options.quick { 10_000 } else { 10_000_000 };
    let mut node = command("node", [subject_file("cycles.js")]);
    node.arg(many.to_string());
    let [dropped, node] = measure::best(runs, [command(&ours, [many.to_string()]), node])?;
    dropped.agree_with("Node", &node)?;
    let keeping = [many / 10, many].map(|count| command(&ours, [&count.to_string(), "keep"]));
    let [small, large] = measure::best(runs, keeping)?;

    let rows = [
        ("zz2rs, dropping each tree", many, &dropped),
        ("Node, dropping each tree", many, &node),
        ("zz2rs, keeping all", many / 10, &small),
        ("zz2rs, keeping all", many, &large),
    ];
    let rows = rows.map(|(what, count, run)| {
        [what.into(), count.to_string(), duration(run.seconds), megabytes(run.bytes)]
    });
    table("Trees with parent links", ["Program", ">Objects", ">Time", ">Peak memory"], rows);
    report.at_most("time to drop cyclic trees against Node", 1.5, dropped.seconds / node.seconds);
    report.below("peak memory of cyclic trees against Node", 1.0, dropped.bytes / node.bytes);
    report.at_most(
        "time to build a live structure 10× as large",
        15.0,
        large.seconds / small.seconds,
    );
    Ok(())
}
