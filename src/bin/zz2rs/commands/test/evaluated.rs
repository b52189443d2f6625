//! A test script on the evaluator. Its own process lowers it, and tells the runner how that went.

use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use anyhow::Result;
use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use crate::args::Compiler;
use crate::child_task::{self, Kind};
use crate::{evaluator, files, report, script};

/// Each has a message.
#[derive(Serialize, Deserialize)]
pub enum Start {
    /// Its warnings.
    Started(String),
    Rejected(String),
    NeedsNative(String),
}

/// Where a script's process leaves its [`Start`].
pub struct Mailbox(NamedTempFile);

impl Mailbox {
    pub fn new() -> Result<Self> {
        Ok(Self(NamedTempFile::new()?))
    }

    pub fn command(&self, script: &Path) -> Result<Command> {
        let mut command =
            child_task::command(Kind::Test, &[script.as_os_str(), self.0.path().as_os_str()])?;
        command.stdin(if script == Path::new("-") { Stdio::inherit() } else { Stdio::null() });
        Ok(command)
    }

    /// There is none if the process was stopped too soon.
    pub fn read(&self) -> Option<Start> {
        serde_json::from_slice(&files::read(self.0.path()).ok()?).ok()
    }
}

pub fn run(path: &Path, mailbox: &Path, compiler: &Compiler) -> Result<ExitCode> {
    let (start, program) = match script::read(path).and_then(|it| evaluator::prepare(it, compiler))
    {
        Err(error) => (Start::Rejected(report::describe(&error)), None),
        Ok(prepared) => match prepared.program {
            Ok(program) => (Start::Started(prepared.origin.warnings), Some(program)),
            Err(module) => (Start::NeedsNative(evaluator::lack(module)), None),
        },
    };
    std::fs::write(mailbox, serde_json::to_vec(&start)?)?;
    Ok(program.map_or(ExitCode::FAILURE, |program| program.run(Vec::new())))
}
