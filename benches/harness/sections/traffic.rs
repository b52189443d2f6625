//! The analyser in `examples/traffic` on a large log, against a twin for Node.
//!
//! Node 20 has no SQLite, so both read, analyse, and write only the JSON and the CSV.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Result, ensure};

use crate::bench::{Bench, EVALUATE, command, repository_file, subject_file};
use crate::measure;
use crate::report::{Report, duration, megabytes, table};

/// These make 50 MB.
const LINES: u32 = 330_000;

pub fn measure(bench: &Bench, report: &mut Report) -> Result<()> {
    let (log, executable) = (bench.scratch("access.log"), bench.kept.join("traffic"));
    write_log(bench, &log, if bench.options.quick { 500 } else { LINES })?;
    let mut build = bench.zz2rs_on(&["build"], &subject_file("traffic.zzs"));
    build.arg("-I").arg(repository_file("examples/traffic/modules"));
    measure::once(build.arg("-o").arg(&executable))?;

    let [our_folder, node_folder] = ["zz2rs", "node"].map(|who| log.with_extension(who));
    fs::create_dir(&our_folder)?;
    fs::create_dir(&node_folder)?;
    let commands = [
        command(executable, [&log, &our_folder]),
        command("node", [&subject_file("traffic.js"), &log, &node_folder]),
    ];
    let [ours, node] = measure::best(bench.options.runs(), commands)?;
    ours.agree_with("Node", &node)?;
    for entry in fs::read_dir(&node_folder)? {
        let name = entry?.file_name();
        let same = fs::read(our_folder.join(&name))? == fs::read(node_folder.join(&name))?;
        ensure!(same, "{} differs from Node's", name.display());
    }

    let rows = [("zz2rs", &ours), ("Node", &node)]
        .map(|(name, run)| [name.into(), duration(run.seconds), megabytes(run.bytes)]);
    let size = megabytes(fs::metadata(&log)?.len() as f64);
    let title = format!("Analysing a log of {size} into JSON and CSV, without SQLite");
    table(&title, ["Program", ">Time", ">Peak memory"], rows);
    report.at_most("examples/traffic against Node, time", 0.5, ours.seconds / node.seconds);
    let what = "examples/traffic against Node, peak memory";
    report.below(what, 1.0, ours.bytes / node.bytes);
    Ok(())
}

/// The example's own generator writes straight to the file, as the harness must hold nothing large.
fn write_log(bench: &Bench, path: &Path, lines: u32) -> Result<()> {
    let script = repository_file("examples/traffic/scripts/make_log.zzs");
    let mut generator = bench.zz2rs_on(&EVALUATE, &script);
    let status = generator.arg(lines.to_string()).stdout(File::create(path)?).status()?;
    ensure!(status.success(), "{generator:?} ended with {status}");
    Ok(())
}
