//! This zz2rs against another, such as the last release. A change must make nothing slower.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::bench::{Bench, EVALUATE, command, program_file, subject_file};
use crate::catalogue::Program;
use crate::large_program::LargeProgram;
use crate::measure;
use crate::report::{Report, median, table, times, worst};

/// The largest ratio that counts as no slower. A busy machine can exceed it by chance.
const NO_SLOWER: f64 = 1.02;

/// The name of a piece of work, and our time for it against the baseline's.
type Ratios = Vec<(String, f64)>;

struct Pair<'a> {
    bench: &'a Bench,
    baseline: PathBuf,
}

pub fn measure(bench: &Bench, report: &mut Report) -> Result<()> {
    let Some(baseline) = std::env::var_os("ZZ2RS_BASELINE") else { return Ok(()) };
    let pair = Pair { bench, baseline: baseline.into() };
    judge("Built programs", pair.built()?, report);
    judge("The evaluator", pair.evaluated()?, report);
    judge("The library on the evaluator", pair.library()?, report);
    judge("The compiler", pair.compiler()?, report);
    Ok(())
}

fn judge(title: &str, ratios: Ratios, report: &mut Report) {
    let rows = ratios.iter().map(|(name, ratio)| [name.clone(), times(*ratio)]);
    table(&format!("{title}, against the baseline"), ["Work", ">Time"], rows);
    let what = format!("{} against the baseline", title.to_lowercase());
    report.at_most(&format!("{what}, median"), NO_SLOWER, median(ratios.iter().map(|it| it.1)));
    if let Some((name, ratio)) = worst(ratios) {
        report.at_most(&format!("{what}, the worst ({name})"), NO_SLOWER, ratio);
    }
}

impl Pair<'_> {
    fn built(&self) -> Result<Ratios> {
        let race = |program: &Program| {
            let size = self.bench.options.size(program);
            let theirs = self.bench.scratch(program.name);
            let [_, mut build] = self.both(&["build"], &program_file(program.name, "main.zzs"));
            measure::once(build.arg("-o").arg(&theirs))?;
            let executables = [self.bench.build_program(program)?, theirs];
            self.race(program.name, executables.map(Command::new), size.as_slice())
        };
        self.bench.options.programs().into_iter().map(race).collect()
    }

    fn evaluated(&self) -> Result<Ratios> {
        let race = |program: &Program| {
            let size = self.bench.options.size(program);
            self.race(
                program.name,
                self.both(&EVALUATE, &program_file(program.name, "main.zzs")),
                size.as_slice(),
            )
        };
        self.bench.options.programs().into_iter().map(race).collect()
    }

    /// This shows whether the command's profile optimises each crate that scripts spend time in.
    fn library(&self) -> Result<Ratios> {
        let script = subject_file("library.zzs");
        let rounds = if self.bench.options.quick { "1" } else { "10" };
        let jobs = measure::once(&mut self.bench.zz2rs_on(&EVALUATE, &script))?.output;
        jobs.lines()
            .map(|job| self.race(job, self.both(&EVALUATE, &script), &[job.into(), rounds.into()]))
            .collect()
    }

    fn compiler(&self) -> Result<Ratios> {
        let large = LargeProgram::write(self.bench, 10)?;
        let rust = large.script.with_extension("rs");
        let work = [
            ("hello world, evaluated", self.both(&EVALUATE, &subject_file("hello.zzs"))),
            ("a large program, evaluated", self.both(&EVALUATE, &large.script)),
            ("a large program, checked", self.both(&["check"], &large.script)),
            (
                "a large program, converted",
                self.both(&["-o", &rust.to_string_lossy()], &large.script),
            ),
        ];
        work.into_iter().map(|(name, commands)| self.race(name, commands, &[])).collect()
    }

    /// The same command for us and for the baseline, which has a cache of its own.
    fn both(&self, action: &[&str], script: &Path) -> [Command; 2] {
        let ours = self.bench.zz2rs_on(action, script);
        let mut theirs = command(&self.baseline, ours.get_args());
        theirs.env("ZZ2RS_CACHE", self.bench.kept.join("baseline"));
        [ours, theirs]
    }

    fn race(
        &self,
        name: &str,
        mut commands: [Command; 2],
        args: &[String],
    ) -> Result<(String, f64)> {
        eprintln!("Measuring {name} against the baseline");
        for command in &mut commands {
            command.args(args);
        }
        let [ours, theirs] =
            measure::best(self.bench.options.runs(), commands).context(name.to_owned())?;
        ours.agree_with("The baseline", &theirs).context(name.to_owned())?;
        Ok((name.into(), ours.seconds / theirs.seconds))
    }
}
