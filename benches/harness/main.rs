//! Measures zz2rs against its targets, and prints the figures as Markdown.
//!
//! Only ratios from one run are compared with a target, since times say as much about the machine.
//! A missed target is reported; a program that fails or prints the wrong thing is an error.

mod baseline;
mod bench;
mod catalogue;
mod chart;
mod large_program;
mod measure;
mod options;
mod report;
mod sections;

use std::env;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use self::bench::Bench;
use self::options::Options;
use self::report::Report;

fn main() -> Result<ExitCode> {
    // `cargo test --all-targets` starts benchmarks too, without this flag.
    if !env::args().any(|arg| arg == "--bench") {
        return Ok(ExitCode::SUCCESS);
    }
    let bench = Bench::new(Options::parse())?;
    let mut report = Report::default();
    println!("{}", bench.describe()?);
    for section in bench.options.sections() {
        if let Err(error) = (section.measure)(&bench, &mut report) {
            report.fail(section.name, &error);
        }
    }
    Ok(report.finish())
}
