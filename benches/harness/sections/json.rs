//! Decoding a large JSON file and querying it by path, against serde_json's own `Value`.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use serde_json::{Value, json};

use crate::bench::{Bench, command};
use crate::measure;
use crate::report::{Report, duration, megabytes, table};

pub fn measure(bench: &Bench, report: &mut Report) -> Result<()> {
    let size = if bench.options.quick { 1 } else { 50 };
    let file = bench.scratch("orders.json");
    write_orders(&file, size * 1_000_000)?;

    let executables = [bench.build_subject("json")?, bench.build_twin("json")?];
    let commands = executables.map(|executable| command(executable, [&file]));
    let [ours, serde] = measure::best(bench.options.runs(), commands)?;
    ours.agree_with("serde_json", &serde)?;

    let rows = [("zz2rs", &ours), ("serde_json's `Value`", &serde)]
        .map(|(name, run)| [name.into(), duration(run.seconds), megabytes(run.bytes)]);
    let title = format!("Decoding and querying {size} MB of JSON");
    table(&title, ["Program", ">Time", ">Peak memory"], rows);
    report.at_most("JSON against serde_json, time", 2.0, ours.seconds / serde.seconds);
    report.at_most("JSON against serde_json, peak memory", 2.0, ours.bytes / serde.bytes);
    Ok(())
}

fn write_orders(path: &Path, bytes: usize) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let mut separator = "{\"orders\":[";
    let mut written = 0;
    for id in 1.. {
        let text = format!("{separator}\n{}", order(id));
        file.write_all(text.as_bytes())?;
        separator = ",";
        written += text.len();
        if written >= bytes {
            break;
        }
    }
    file.write_all(b"\n]}\n")?;
    Ok(file.flush()?)
}

/// A record with every kind of value, escapes, and text outside ASCII.
fn order(id: usize) -> Value {
    let pick = |choices: &[&'static str]| choices[id % choices.len()];
    let item = |line: usize| {
        json!({
            "sku": format!("SKU-{:05}", (id * 31 + line * 977) % 50_000),
            "quantity": 1 + (id + line) % 6,
            "price": ((id * 7919 + line * 104_729) % 20_000) as f64 / 100.0,
        })
    };
    json!({
        "id": id,
        "status": pick(&["open", "shipped", "shipped", "returned", "paid"]),
        "gift": id.is_multiple_of(9),
        "note": id.is_multiple_of(4).then_some("Ring twice.\nLeave it by the \"blue\" door."),
        "customer": {
            "name": format!("{} {}", pick(&["Ada", "Zoë", "Björn", "Mei", "Omar", "Zia"]), id % 9973),
            "city": pick(&["Leeds", "São Paulo", "Kraków", "東京", "Nairobi", "Lyon", "Austin"]),
        },
        "items": (0..=id % 4).map(item).collect::<Vec<_>>(),
    })
}
