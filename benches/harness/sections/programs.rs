//! Each program against its twins in JavaScript and Rust.

use std::fs;

use anyhow::Result;

use crate::bench::{Bench, command, program_file, repository_file};
use crate::catalogue::{PROGRAMS, Program};
use crate::chart::{self, Bar};
use crate::measure::{self, Measurement};
use crate::report::{
    Report, duration, geometric_mean, median, megabytes, summary, table, times, worst,
};

/// One quantity of one program, in each language.
#[derive(Clone, Copy)]
struct Figures {
    program: &'static Program,
    ours: f64,
    node: f64,
    rust: f64,
}

impl Figures {
    fn against_node(&self) -> f64 {
        self.ours / self.node
    }

    fn against_rust(&self) -> f64 {
        self.ours / self.rust
    }
}

pub fn measure(bench: &Bench, report: &mut Report) -> Result<()> {
    let (mut time, mut memory) = (Vec::new(), Vec::new());
    for program in bench.options.programs() {
        eprintln!("Measuring {}", program.name);
        match race(bench, program) {
            Ok([ours, node, rust]) => {
                time.push(Figures {
                    program,
                    ours: ours.seconds,
                    node: node.seconds,
                    rust: rust.seconds,
                });
                memory.push(Figures {
                    program,
                    ours: ours.bytes,
                    node: node.bytes,
                    rust: rust.bytes,
                });
            }
            Err(error) => report.fail(program.name, &error),
        }
    }
    if time.is_empty() {
        return Ok(());
    }
    print("Time", &time, duration);
    print("Peak memory", &memory, megabytes);
    judge(&time, &memory, report);
    draw(bench, &time)
}

fn race(bench: &Bench, program: &Program) -> Result<[Measurement; 3]> {
    let size = bench.options.size(program);
    let mut node = command("node", [program_file(program.name, "main.js")]);
    node.args(&size);
    let ours = command(bench.build_program(program)?, &size);
    let rust = command(bench.build_twin(program.name)?, &size);
    let [ours, node, rust] = measure::best(bench.options.runs(), [ours, node, rust])?;
    ours.agree_with("Node", &node)?;
    ours.agree_with("Rust", &rust)?;
    Ok([ours, node, rust])
}

fn print(title: &str, all: &[Figures], unit: fn(f64) -> String) {
    let rows = all.iter().map(|each| {
        let [ours, node, rust] = [each.ours, each.node, each.rust].map(unit);
        let [to_node, to_rust] = [each.against_node(), each.against_rust()].map(times);
        [each.program.name.into(), each.program.about.into(), ours, node, rust, to_node, to_rust]
    });
    let [to_node, to_rust] = [Figures::against_node, Figures::against_rust]
        .map(|ratio| summary(&Vec::from_iter(all.iter().map(ratio))));
    let summaries = to_node.into_iter().zip(to_rust).map(|([name, to_node], [_, to_rust])| {
        [&name, "", "", "", "", &to_node, &to_rust].map(String::from)
    });
    let headings =
        ["Program", "Work", ">zz2rs", ">Node", ">Rust", ">Against Node", ">Against Rust"];
    table(title, headings, rows.chain(summaries));
}

fn judge(time: &[Figures], memory: &[Figures], report: &mut Report) {
    let mut limit = |rival: &str, ratio: fn(&Figures) -> f64, for_median: f64, for_each: f64| {
        let what = format!("time against {rival}");
        report.at_most(&format!("{what}, median"), for_median, median(time.iter().map(ratio)));
        if let Some((name, ratio)) = worst_program(time, ratio) {
            report.at_most(&format!("{what}, the worst program ({name})"), for_each, ratio);
        }
    };
    limit("Node", Figures::against_node, 0.4, 0.8);
    limit("Rust", Figures::against_rust, 1.3, 2.5);
    if let Some((name, ratio)) = worst_program(memory, Figures::against_node) {
        report.below(&format!("peak memory against Node, the worst program ({name})"), 1.0, ratio);
    }
}

/// Only a run of every program at its full size replaces the chart in the documentation.
fn draw(bench: &Bench, time: &[Figures]) -> Result<()> {
    let rust_against_node = |each: &Figures| each.rust / each.node;
    let bar = |each: &Figures| Bar {
        label: each.program.name,
        ours: each.against_node(),
        rust: rust_against_node(each),
    };
    let bars: Vec<_> = time.iter().map(bar).collect();
    let (ours, rust) = (mean(time, Figures::against_node), mean(time, rust_against_node));

    let is_whole = time.len() == PROGRAMS.len() && !bench.options.quick;
    let folder = if is_whole { repository_file("docs") } else { bench.kept.clone() };
    let path = folder.join("performance.svg");
    fs::write(&path, chart::draw(&bars, &Bar { label: "geometric mean", ours, rust }))?;
    eprintln!("Drew {}", path.display());
    Ok(())
}

fn mean(all: &[Figures], ratio: fn(&Figures) -> f64) -> f64 {
    geometric_mean(all.iter().map(ratio))
}

fn worst_program(all: &[Figures], ratio: fn(&Figures) -> f64) -> Option<(&str, f64)> {
    worst(all.iter().map(|each| (each.program.name, ratio(each))))
}
