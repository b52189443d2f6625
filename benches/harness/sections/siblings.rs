//! A program of loops and calls in Praia and in Zaid, each against the language's own interpreter.

use std::process::Command;

use anyhow::Result;

use crate::bench::{Bench, command, find_peer, subject_file};
use crate::measure;
use crate::report::{Report, duration, fraction, table};

const LEAST_SPEED_UP: f64 = 10.0;

pub fn measure(bench: &Bench, report: &mut Report) -> Result<()> {
    let mut rows = Vec::new();
    for (language, variable) in [("praia", "PRAIA"), ("zaid", "ZAID")] {
        let Some(interpreter) = find_peer(variable, language) else {
            println!(
                "\n{language} is not on the PATH or named by {variable}, so it was not measured."
            );
            continue;
        };
        let script = subject_file(&format!("loops.{language}"));
        let built = Command::new(bench.build(&format!("loops_{language}"), &script)?);
        let [ours, theirs] =
            measure::best(bench.options.runs(), [built, command(interpreter, [script])])?;
        ours.agree_with(language, &theirs)?;

        let speed_up = theirs.seconds / ours.seconds;
        let (what, limit) =
            (format!("time against {language}"), format!("at most {}", fraction(LEAST_SPEED_UP)));
        report.verdict(&what, &limit, fraction(speed_up), speed_up >= LEAST_SPEED_UP);
        rows.push([
            language.into(),
            duration(ours.seconds),
            duration(theirs.seconds),
            fraction(speed_up),
        ]);
    }
    if !rows.is_empty() {
        table("Sibling languages", ["Language", ">zz2rs", ">Its interpreter", ">Time"], rows);
    }
    Ok(())
}
