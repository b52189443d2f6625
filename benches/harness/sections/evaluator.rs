//! The evaluator, against Node without its compilers.

use anyhow::Result;

use crate::bench::{Bench, EVALUATE, command, program_file, subject_file};
use crate::catalogue::Program;
use crate::large_program::LargeProgram;
use crate::measure::{self, Measurement};
use crate::report::{Report, duration, geometric_mean, summary, table, times, worst};

/// Of about 1,000 lines each.
const PARTS: usize = 8;

pub fn speed(bench: &Bench, report: &mut Report) -> Result<()> {
    let (mut rows, mut ratios) = (Vec::new(), Vec::new());
    for program in bench.options.programs() {
        eprintln!("Measuring {} on the evaluator", program.name);
        match race(bench, program) {
            Ok([ours, node]) => {
                let [ours, node] = [ours.seconds, node.seconds];
                rows.push([
                    program.name.into(),
                    duration(ours),
                    duration(node),
                    times(ours / node),
                ]);
                ratios.push((program.name, ours / node));
            }
            Err(error) => report.fail(&format!("{} on the evaluator", program.name), &error),
        }
    }
    if let Some((name, ratio)) = worst(ratios.iter().copied()) {
        let summaries = summary(&Vec::from_iter(ratios.iter().map(|&(_, ratio)| ratio)));
        rows.extend(summaries.map(|[name, ratio]| [name, String::new(), String::new(), ratio]));
        table("The evaluator", ["Program", ">Evaluator", ">`node --jitless`", ">Ratio"], rows);
        let mean = geometric_mean(ratios.iter().map(|&(_, ratio)| ratio));
        report.at_most("the evaluator against `node --jitless`, geometric mean", 1.0, mean);
        report.at_most(&format!("the same, the worst program ({name})"), 2.0, ratio);
    }
    Ok(())
}

fn race(bench: &Bench, program: &Program) -> Result<[Measurement; 2]> {
    let size = bench.options.size(program);
    let mut ours = bench.zz2rs_on(&EVALUATE, &program_file(program.name, "main.zzs"));
    ours.args(&size);
    let mut node = command("node", ["--jitless"]);
    node.arg(program_file(program.name, "main.js")).args(&size);
    let [ours, node] = measure::best(bench.options.slow_runs(), [ours, node])?;
    ours.agree_with("Node", &node)?;
    Ok([ours, node])
}

pub fn start(bench: &Bench, report: &mut Report) -> Result<()> {
    let mut hello = bench.zz2rs_on(&["run", "--engine=auto"], &subject_file("hello.zzs"));
    hello.env("PATH", "").env("ZZ2RS_CACHE", bench.scratch("empty"));
    let program = LargeProgram::write(bench, PARTS)?;
    let commands =
        [hello, bench.zz2rs_on(&EVALUATE, &program.script), command("node", ["-e", "0"])];
    let [hello, large, node] = measure::best(bench.options.runs(), commands)?;

    let lines = format!("{} lines, with a call into each module", program.lines);
    let rows = [
        ("hello world, with no toolchain or cache", &hello),
        (&lines, &large),
        ("`node -e 0`", &node),
    ];
    let rows = rows.map(|(what, run)| [what.into(), duration(run.seconds)]);
    table("Starting on the evaluator", ["Program", ">Time"], rows);
    report.at_most(
        "hello world on the evaluator, against `node -e 0`",
        0.5,
        hello.seconds / node.seconds,
    );
    report.at_most("the same for the large program", 2.0, large.seconds / node.seconds);
    Ok(())
}
