//! The room that a built program takes, in memory and on disk.

use std::fs;

use anyhow::Result;

use crate::bench::{Bench, command};
use crate::measure;
use crate::report::{Report, megabytes, table};

/// One byte lost on each pass of the longer loop would be well over this.
const FLAT: f64 = 1.1;

pub fn memory(bench: &Bench, report: &mut Report) -> Result<()> {
    let churn = bench.build_subject("churn")?;
    let passes = if bench.options.quick { [500, 50_000] } else { [50_000, 5_000_000] };
    let loops = passes.map(|count| command(&churn, [count.to_string()]));
    let [short, long] = measure::best(1, loops)?.map(|run| run.bytes);

    let rows = passes.iter().zip([short, long]);
    let rows = rows.map(|(count, bytes)| [count.to_string(), megabytes(bytes)]);
    table("A loop that makes closures and objects", [">Passes", ">Peak memory"], rows);
    report.at_most("peak memory of a loop 100× as long", FLAT, long / short);
    Ok(())
}

pub fn size(bench: &Bench, report: &mut Report) -> Result<()> {
    let bytes = fs::metadata(bench.build_subject("hello")?)?.len();
    let measured = format!("{} kB", bytes.div_ceil(1000));
    report.verdict("a built hello world, stripped", "under 1 MB", measured, bytes < 1_000_000);
    Ok(())
}
