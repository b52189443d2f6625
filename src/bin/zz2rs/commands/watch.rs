//! `--watch`: running a command again whenever one of its files changes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Child, ExitStatus};
use std::thread;
use std::time::Duration;

use anyhow::{Result, ensure};
use wait_timeout::ChildExt;
use zuzu_compiler::lower;
use zuzu_compiler::source::Source;

use super::{run, test};
use crate::args::{Compiler, Run, Serve, Test};
use crate::driver::Stamp;
use crate::errand::{self, Kind};
use crate::report::{self, Rejected};
use crate::script;

/// Looking at a few files works on every file system, and with every editor's way of saving.
const POLL: Duration = Duration::from_millis(100);

/// How long a script has to end by itself, once it is asked to.
const GRACE: Duration = Duration::from_secs(2);

/// A script that is still running is stopped, as a server would never end.
pub fn run(args: &Run) -> Result<()> {
    let file = args.words.first().filter(|_| args.code.is_empty()).map(PathBuf::from);
    ensure!(file.as_deref() != Some(Path::new("-")), "--watch needs a file, not standard input");
    loop {
        let imported = imports(run::read(args).map(|(script, _)| script), &args.compiler);
        let paths = Vec::from_iter(file.iter().cloned().chain(imported));
        stop(run_until_change(|| stamps(&paths))?)?;
    }
}

/// An edit that does not compile leaves the server as it was.
pub fn serve(args: &Serve) -> Result<()> {
    ensure!(args.file != Path::new("-"), "--reload needs a file, not standard input");
    let mut running = None;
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
                running.take().map(stop).transpose()?;
                running = Some(errand::command(Kind::Once, &[])?.spawn()?);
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
    loop {
        let imported =
            scripts().into_iter().map(|path| imports(script::read(&path), &args.compiler));
        let imported: BTreeSet<PathBuf> = imported.flatten().collect();
        run_until_change(|| stamps(scripts().iter().chain(&imported)))?.wait()?;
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

/// Gives the command's process, which may have ended.
fn run_until_change(look: impl Fn() -> Stamps) -> Result<Child> {
    let (before, mut child) = (look(), errand::command(Kind::Once, &[])?.spawn()?);
    let mut has_ended = false;
    while look() == before {
        if let Some(status) = child.try_wait()?.filter(|_| !has_ended) {
            has_ended = true;
            report::note(&format!("{}; waiting for a change", ending(status)));
        }
        thread::sleep(POLL);
    }
    // An editor may save in several steps.
    thread::sleep(POLL);
    report::note("a file has changed; running again");
    Ok(child)
}

fn ending(status: ExitStatus) -> String {
    if status.success() { "finished".into() } else { format!("failed ({status})") }
}

fn stop(mut child: Child) -> Result<()> {
    #[cfg(unix)]
    if child.try_wait()?.is_none() {
        use rustix::process::{Pid, Signal, kill_process};
        kill_process(Pid::from_child(&child), Signal::TERM)?;
    }
    if child.wait_timeout(GRACE)?.is_none() {
        child.kill()?;
        child.wait()?;
    }
    Ok(())
}

/// Called in the command's process, so that it does not outlive the watcher.
pub fn end_with_parent() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::TERM));
}
