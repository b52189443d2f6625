//! A process that has lowered many scripts with their modules, and copies itself to run each.
//!
//! It first says a line of JSON: the warnings, or null if the scripts cannot be run this way. Then,
//! for each [`Order`], it says null once it has opened the files, and later the wait status
//! of the copy.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{ExitCode, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use rustix::process::{self, Pid, WaitOptions};
use rustix::stdio;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use zuzu_compiler::lower;
use zuzu_compiler::source::Source;
use zuzu_std::engine;

use super::process::{Output, Process};
use crate::args::Compiler;
use crate::child_task::{self, Kind};
use crate::family::Family;
use crate::report;

/// The position of a script, and the files for its standard output and standard error.
#[derive(Serialize, Deserialize)]
struct Order(u32, [PathBuf; 2]);

pub struct Template {
    family: Family,
    answers: Receiver<String>,
}

impl Template {
    /// Gives the scripts' warnings too. There is none if one has errors, or needs a native build.
    pub fn start(scripts: &[Source]) -> Result<Option<(Self, String)>> {
        let mut command = child_task::command(Kind::Template, &[])?;
        let mut family = Family::start(command.stdin(Stdio::piped()).stdout(Stdio::piped()))?;
        let (sender, answers) = mpsc::channel();
        let lines = BufReader::new(family.head.stdout.take().expect("stdout is piped")).lines();
        thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
        let mut template = Self { family, answers };
        template.tell(&Vec::from_iter(scripts.iter().map(|it| (it.name(), it.text()))))?;
        Ok(template.answer::<Option<String>>()?.map(|warnings| (template, warnings)))
    }

    pub fn run(&mut self, position: u32, output: &Output) -> Result<Copy<'_>> {
        self.tell(&Order(position, output.paths()))?;
        self.answer().map(|()| Copy(self))
    }

    fn tell(&mut self, message: &impl Serialize) -> Result<()> {
        say(self.family.head.stdin.as_mut().expect("stdin is piped"), message)
    }

    fn answer<T: DeserializeOwned>(&self) -> Result<T> {
        Ok(serde_json::from_str(&self.answers.recv().context(ENDED)?)?)
    }
}

const ENDED: &str = "the process that starts the scripts has ended";

impl Drop for Template {
    fn drop(&mut self) {
        // This closes its input, which ends it.
        let _ = self.family.head.wait();
    }
}

/// A script that a template has started. Stopping it ends the template too.
pub struct Copy<'a>(&'a mut Template);

impl Process for Copy<'_> {
    fn wait_for(&mut self, time: Duration) -> Result<Option<ExitStatus>> {
        match self.0.answers.recv_timeout(time) {
            Ok(status) => Ok(Some(ExitStatus::from_raw(status.parse()?))),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => bail!(ENDED),
        }
    }

    fn stop(&mut self) -> Result<()> {
        self.0.family.stop()
    }
}

fn say(mut stream: impl Write, message: &impl Serialize) -> Result<()> {
    Ok(stream.write_all((serde_json::to_string(message)? + "\n").as_bytes())?)
}

fn hear<T: DeserializeOwned>() -> Result<Option<T>> {
    let line = io::stdin().lines().next().transpose()?;
    Ok(line.map(|line| serde_json::from_str(&line)).transpose()?)
}

/// The template's side. This returns in each copy too, once its script has run.
pub fn serve(compiler: &Compiler) -> Result<ExitCode> {
    let scripts: Vec<(String, String)> = hear()?.unwrap_or_default();
    let mut loader = compiler.loader(scripts.first().map_or("", |(name, _)| name));
    let scripts = scripts.into_iter().map(|(name, text)| Source::new(name, text)).collect();
    let prepare = |program, warnings: Vec<_>| (engine::prepare(program), report::render(&warnings));
    let lowered = lower::batch(scripts, &mut loader, &compiler.options(), prepare);
    let Ok((Ok(program), warnings)) = lowered else {
        return say(io::stdout(), &()).map(|()| ExitCode::SUCCESS);
    };
    say(io::stdout(), &warnings)?;
    while let Some(Order(position, [stdout, stderr])) = hear()? {
        let (stdout, stderr) = (File::create(stdout)?, File::create(stderr)?);
        let Some(id) = zuzu_runtime::fork()? else {
            stdio::dup2_stdin(File::open("/dev/null")?)?;
            stdio::dup2_stdout(stdout)?;
            stdio::dup2_stderr(stderr)?;
            zuzu_runtime::program::select_script(position);
            return Ok(program.run(Vec::new()));
        };
        say(io::stdout(), &())?;
        let ended = process::waitpid(Pid::from_raw(id), WaitOptions::empty())?;
        say(io::stdout(), &ended.map_or(0, |(_, status)| status.as_raw()))?;
    }
    // Freeing the program would only delay the report.
    std::mem::forget(program);
    Ok(ExitCode::SUCCESS)
}
