//! What the cycle collector costs, and what it saves.

use anyhow::Result;

use crate::bench::{Bench, command, subject_file};
use crate::measure;
use crate::report::{Report, duration, geometric_mean, megabytes, table, times};

/// Each program, against the same executable with the collector turned off.
pub fn cost(bench: &Bench, report: &mut Report) -> Result<()> {
    let (mut rows, mut ratios) = (Vec::new(), Vec::new());
    for program in bench.options.programs() {
        let size = bench.options.quick.then(|| program.tiny_size.to_string());
        let executable = bench.build_program(program)?;
        let [on, mut off] = [(); 2].map(|()| command(&executable, &size));
        off.env("ZZ2RS_COLLECT", "never");
        let [on, off] = measure::best(2 * bench.options.runs(), [on, off])?.map(|run| run.seconds);
        rows.push([program.name.into(), duration(on), duration(off), times(on / off)]);
        ratios.push((program.name, on / off));
    }
    table("The cost of the cycle collector", ["Program", ">With", ">Without", ">Ratio"], rows);
    let mean = geometric_mean(ratios.iter().map(|&(_, ratio)| ratio));
    report.at_most("time with the collector, geometric mean", 1.05, mean);
    if let Some((name, ratio)) = ratios.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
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
    let memory = dropped.bytes / node.bytes;
    report.verdict(
        "peak memory of cyclic trees against Node",
        "below 1×",
        times(memory),
        memory < 1.0,
    );
    report.at_most(
        "time to build a live structure 10× as large",
        15.0,
        large.seconds / small.seconds,
    );
    Ok(())
}
