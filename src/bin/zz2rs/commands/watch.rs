//! `--watch`: running a command again whenever one of its files changes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::thread;
use std::time::Duration;

use anyhow::{Result, ensure};
use zuzu_compiler::lower;
use zuzu_compiler::source::Source;

use super::{run, test};
use crate::args::{Compiler, Run, Serve, Test};
use crate::child_task::{self, Kind};
use crate::driver::Stamp;
use crate::family::{Family, Guard};
use crate::report::{self, Rejected};
use crate::script;

/// Looking at a few files works on every file system, and with every editor's way of saving.
const POLL: Duration = Duration::from_millis(100);

/// A script that is still running is stopped, as a server would never end.
pub fn run(args: &Run) -> Result<()> {
    let file = args.words.first().filter(|_| args.code.is_empty()).map(PathBuf::from);
    ensure!(file.as_deref() != Some(Path::new("-")), "--watch needs a file, not standard input");
    let _guard = Guard::post()?;
    loop {
        let imported = imports(run::read(args).map(|(script, _)| script), &args.compiler);
        let paths = Vec::from_iter(file.iter().cloned().chain(imported));
        run_until_change(|| stamps(&paths))?.stop()?;
    }
}

/// An edit that does not compile leaves the server as it was.
pub fn serve(args: &Serve) -> Result<()> {
    ensure!(args.file != Path::new("-"), "--reload needs a file, not standard input");
    let (_guard, mut running) = (Guard::post()?, None);
    loop {
        let paths =
            [vec![args.file.clone()], imports(script::read(&args.file), &args.compiler)].concat();
        let before = stamps(&paths);
        let compiled = script::read(&args.file).and_then(|script| {
            let (mut loader, options) =
                (args.compiler.loader(script.name()), args.compiler.options());
            Ok(lower::program(script, &mut loader, &options, |_, _| ()).map_err(Rejected)?)
        });
        match compiled {
            Ok(()) => {
                running.as_mut().map(Family::stop).transpose()?;
                running = Some(start()?);
            }
            Err(error) => report::print(&report::describe(&error)),
        }
        while stamps(&paths) == before {
            thread::sleep(POLL);
        }
        // An editor may save in several steps.
        thread::sleep(POLL);
        report::note("a file has changed; reloading");
    }
}

/// Tests that have started are left to finish.
pub fn test(args: &Test) -> Result<()> {
    let scripts = || test::find_scripts(&args.paths).unwrap_or_default();
    let _guard = Guard::post()?;
    loop {
        let imported =
            scripts().into_iter().map(|path| imports(script::read(&path), &args.compiler));
        let imported: BTreeSet<PathBuf> = imported.flatten().collect();
        let mut run = run_until_change(|| stamps(scripts().iter().chain(&imported)))?;
        run.head.wait()?;
        run.stop()?;
    }
}

/// Every path where a module is, or could come to be found first.
fn imports(script: Result<Source>, compiler: &Compiler) -> Vec<PathBuf> {
    let Ok(script) = script else { return Vec::new() };
    let mut loader = compiler.loader(script.name());
    lower::check(script, &mut loader, &compiler.options());
    loader.probes().iter().map(|probe| probe.path.clone()).collect()
}

type Stamps = Vec<(PathBuf, Option<Stamp>)>;

fn stamps<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Stamps {
    paths.into_iter().map(|path| (path.clone(), Stamp::of(path))).collect()
}

fn start() -> Result<Family> {
    Ok(Family::start(&mut child_task::command(Kind::Once, &[])?)?)
}

/// Gives the command's processes, which may have ended.
fn run_until_change(look: impl Fn() -> Stamps) -> Result<Family> {
    let (before, mut run) = (look(), start()?);
    let mut has_ended = false;
    while look() == before {
        if let Some(status) = run.head.try_wait()?.filter(|_| !has_ended) {
            has_ended = true;
            report::note(&format!("{}; waiting for a change", ending(status)));
        }
        thread::sleep(POLL);
    }
    // An editor may save in several steps.
    thread::sleep(POLL);
    report::note("a file has changed; running again");
    Ok(run)
}

fn ending(status: ExitStatus) -> String {
    if status.success() { "finished".into() } else { format!("failed ({status})") }
}
