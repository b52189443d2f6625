//! Each program against the interpreter zuzu-rust.
//!
//! The interpreter would need minutes for each full size. Both sides run the smallest size at which
//! start-up is a small part of the built program's time.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::bench::{Bench, command, find_peer, program_file};
use crate::catalogue::Program;
use crate::measure::{self, Measurement};
use crate::report::{Report, duration, fraction, geometric_mean, table, times};

/// How many times as long as hello world the built program must run.
const START_UPS: f64 = 20.0;

struct Race {
    program: &'static Program,
    size: u64,
    ours: Measurement,
    peer: Measurement,
}

impl Race {
    fn speed_up(&self) -> f64 {
        self.peer.seconds / self.ours.seconds
    }
}

pub fn measure(bench: &Bench, report: &mut Report) -> Result<()> {
    let Some(peer) = find_peer("ZUZU_RUST", "zuzu-rust") else {
        println!("\nzuzu-rust is not on the PATH or named by ZUZU_RUST, so it was not measured.");
        return Ok(());
    };
    let hello = Command::new(bench.build_subject("hello")?);
    let [start_up] = measure::best(bench.options.runs(), [hello])?;
    let shortest = if bench.options.quick { 0.0 } else { START_UPS * start_up.seconds };

    let mut races = Vec::new();
    for program in bench.options.programs() {
        eprintln!("Measuring {} against zuzu-rust", program.name);
        match race(bench, &peer, program, shortest) {
            Ok(race) => races.push(race),
            Err(error) => report.fail(&format!("{} against zuzu-rust", program.name), &error),
        }
    }
    if !races.is_empty() {
        print(&races);
    }
    for race in &races {
        if let Some(target) = race.program.peer_target {
            let what = format!("time against zuzu-rust, {}", race.program.name);
            let limit = format!("at most {}", fraction(target));
            report.verdict(&what, &limit, fraction(race.speed_up()), race.speed_up() >= target);
        }
    }
    Ok(())
}

fn race(bench: &Bench, peer: &Path, program: &'static Program, shortest: f64) -> Result<Race> {
    let executable = bench.build_program(program)?;
    let mut size = program.tiny_size;
    let ours = loop {
        let [ours] =
            measure::best(bench.options.runs(), [command(&executable, [size.to_string()])])?;
        if ours.seconds >= shortest {
            break ours;
        }
        // In small steps, because some programs take exponential time.
        size += (size / 16).max(1);
    };

    let mut interpreter = command(peer, ["-I"]);
    interpreter.arg(program_file(program.name, "")).arg(program_file(program.name, "main.zzs"));
    let peer = measure::once(interpreter.arg(size.to_string()))?;
    ours.agree_with("zuzu-rust", &peer)?;
    Ok(Race { program, size, ours, peer })
}

fn print(races: &[Race]) {
    let memory = |race: &Race| race.ours.bytes / race.peer.bytes;
    let rows = races.iter().map(|race| {
        let [ours, peer] = [race.ours.seconds, race.peer.seconds].map(duration);
        let (name, size) = (race.program.name.into(), race.size.to_string());
        [name, size, ours, peer, fraction(race.speed_up()), times(memory(race))]
    });
    let time = format!("**{}**", fraction(geometric_mean(races.iter().map(Race::speed_up))));
    let memory = format!("**{}**", times(geometric_mean(races.iter().map(memory))));
    let means = ["**geometric mean**", "", "", "", &time, &memory].map(String::from);
    let headings = ["Program", ">Size", ">zz2rs", ">zuzu-rust, one run", ">Time", ">Peak memory"];
    table("Against zuzu-rust", headings, rows.chain([means]));
}
