//! Running cargo, and making sense of its failures.

use std::fmt;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;

use anyhow::{Context, Result, anyhow};
use serde::Deserialize;

use super::cache::Lock;
use super::job::Job;
use crate::family::{Family, Guard};

/// Is told each step that cargo announces, such as "Compiling regex v1.11.1".
pub type Progress<'a> = &'a (dyn Fn(&str) + Sync);

/// The one cargo profile of every build, so that `run`, `test` and `build` share their libraries.
pub const PROFILE: &str = "ship";

/// rustc's codes for a compiled library that is missing, mismatched or unreadable.
const BAD_LIBRARY: [&str; 4] = ["E0460", "E0463", "E0464", "E0786"];

/// How cargo, rustc, LLVM and the linker say that memory ran out, or that the system killed one of
/// them for it.
const NO_MEMORY: [&str; 7] = [
    "SIGKILL",
    "signal 9",
    "memory allocation of",
    "out of memory",
    "Cannot allocate memory",
    "memory exhausted",
    "std::bad_alloc",
];

/// Builds the project at `root`, and returns its executable.
pub fn build(root: &Path, job: &Job, lock: &Lock, show: Progress<'_>) -> Result<PathBuf> {
    let (target, mut command) = (root.join("target"), Command::new("cargo"));
    command.args(["rustc", "--message-format=json", "--color=never", "--profile", PROFILE]);
    job.platform.direct(&mut command, root)?;
    command
        // Cargo and rustup read settings from the folders above this one, not above the script.
        .current_dir(root)
        .env("CARGO_TARGET_DIR", &target)
        .env("CARGO_BUILD_BUILD_DIR", &target)
        // Should zz2rs be killed, the cache stays locked until its cargo has ended too.
        .stdin(lock.share()?)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let _guard = Guard::post()?;
    let mut cargo = Family::start(&mut command).map_err(cannot_start)?.head;

    let stdout = cargo.stdout.take().expect("stdout is piped");
    let stderr = cargo.stderr.take().expect("stderr is piped");
    let mut log = String::new();
    let messages: Vec<Message> = thread::scope(|scope| {
        scope.spawn(|| log = follow(stderr, show));
        let parse = |line: String| serde_json::from_str(&line).ok();
        lines(stdout).filter_map(parse).collect()
    });

    if cargo.wait()?.success() {
        let executable = messages.into_iter().find_map(|each| each.executable);
        return executable.context("cargo built no executable");
    }
    let diagnostics = messages.into_iter().filter_map(|each| each.message);
    let errors = diagnostics.filter(|each| each.level.starts_with("error"));
    let errors = errors.collect();
    Err(BuildFailure { errors, log }.into())
}

fn cannot_start(error: io::Error) -> anyhow::Error {
    match error.kind() {
        io::ErrorKind::NotFound => anyhow!(
            "cargo is not on the PATH, and zz2rs needs it to build scripts; \
             install Rust from https://rustup.rs"
        ),
        _ => anyhow!(error).context("cannot start cargo"),
    }
}

/// Shows cargo's steps as they come, and returns all else that it says.
fn follow(stderr: impl Read, show: Progress<'_>) -> String {
    let mut log = String::new();
    for line in lines(stderr) {
        let words: Vec<_> = line.split_whitespace().take(2).collect();
        match words.first() {
            Some(&("Blocking" | "Updating" | "Downloading" | "Downloaded" | "Compiling")) => {
                show(&words.join(" ").to_lowercase());
            }
            _ => log.extend([&line, "\n"]),
        }
    }
    log
}

/// Reads to the end whatever the bytes are, so that cargo is never left blocked on a pipe.
fn lines(stream: impl Read) -> impl Iterator<Item = String> {
    let lines = BufReader::new(stream).split(b'\n').map_while(Result::ok);
    lines.map(|line| String::from_utf8_lossy(&line).into_owned())
}

/// The parts that matter of one line of `--message-format=json`.
#[derive(Deserialize)]
struct Message {
    executable: Option<PathBuf>,
    message: Option<RustcDiagnostic>,
}

#[derive(Clone, Debug, Deserialize)]
struct RustcDiagnostic {
    level: String,
    code: Option<Code>,
    spans: Vec<serde::de::IgnoredAny>,
    rendered: String,
}

#[derive(Clone, Debug, Deserialize)]
struct Code {
    code: String,
}

impl RustcDiagnostic {
    /// Whether it is about what is written in a source file, not about libraries or linking.
    fn is_about_source(&self) -> bool {
        let code = self.code.as_ref().map_or("", |code| &code.code);
        !self.spans.is_empty() && !BAD_LIBRARY.contains(&code)
    }
}

/// Cargo ran, and failed.
#[derive(Debug)]
pub struct BuildFailure {
    errors: Vec<RustcDiagnostic>,
    log: String,
}

impl BuildFailure {
    /// Whether the files of earlier builds are the likely cause. An unreadable library brings
    /// other errors in its wake, so the first one decides.
    pub(super) fn is_damage(&self) -> bool {
        let first = self.errors.first();
        first.is_some_and(|error| !error.is_about_source()) && !self.is_out_of_memory()
    }

    /// An error about the source quotes it, and so could say anything.
    fn is_out_of_memory(&self) -> bool {
        let errors = self.errors.iter().filter(|error| !error.is_about_source());
        let mut texts = errors.map(|error| &error.rendered).chain([&self.log]);
        texts.any(|text| NO_MEMORY.iter().any(|sign| text.contains(sign)))
    }

    /// The part of this failure that concerns the source file called `name`, if any does.
    pub fn blame(&self, name: &str) -> Option<Self> {
        let concerns = |error: &&RustcDiagnostic| error.rendered.contains(name);
        let errors: Vec<_> = self.errors.iter().filter(concerns).cloned().collect();
        let log = String::new();
        (!errors.is_empty()).then_some(Self { errors, log })
    }
}

impl fmt::Display for BuildFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let headline = match self.errors.first() {
            Some(error) if error.is_about_source() => {
                "rustc refused the Rust for this script, which is a bug in zz2rs"
            }
            _ if self.is_out_of_memory() => {
                "the build ran out of memory; `--engine eval` runs a script without one"
            }
            _ => "cargo failed; if the cause is not given below, try `zz2rs clean`",
        };
        let errors = self.errors.iter().map(|error| error.rendered.as_str());
        let details: String = errors.chain([self.log.as_str()]).collect();
        write!(f, "{headline}\n{}", details.trim_end())
    }
}

impl std::error::Error for BuildFailure {}
