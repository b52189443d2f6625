//! Running child processes. Nothing here is a script's value, so it can run on any thread.

use std::io::{self, PipeReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use zuzu_runtime::interrupt;
use zuzu_runtime::os_text::encode;
use zuzu_runtime::task::Cancellation;
use zuzu_std_core::environment::{self, Changes};

use super::capture::Capture;

/// The bounds of the pause between two looks at whether the children have finished.
const SHORTEST_PAUSE: Duration = Duration::from_micros(50);
const LONGEST_PAUSE: Duration = Duration::from_millis(5);

/// How long the pipes of a killed child are read for. A child of its own may keep them open.
const LAST_WORDS: Duration = Duration::from_millis(20);

/// A program and its arguments. They go to the system as they are, and never through a shell.
#[derive(Clone)]
pub struct Words {
    pub program: String,
    pub arguments: Vec<String>,
}

/// What all the steps of a pipeline have in common.
#[derive(Clone)]
pub struct Setup {
    /// For the first step. Without any, it reads the script's own standard input.
    pub input: Option<Vec<u8>>,
    pub captures_stdout: bool,
    pub captures_stderr: bool,
    pub merges_stderr: bool,
    pub directory: Option<PathBuf>,
    pub environment: Changes,
    pub timeout: Option<Duration>,
}

/// What became of one command.
pub struct Step {
    pub words: Words,
    pub ending: Ending,
}

pub enum Ending {
    Exited {
        status: ExitStatus,
        stdout: Option<Vec<u8>>,
        stderr: Option<Vec<u8>>,
    },
    /// With its output until then.
    TimedOut {
        limit: Duration,
        stdout: Vec<u8>,
        stderr: Vec<u8>,
    },
    Failed(String),
}

/// Runs each command to its end, and then gives its output to the next.
pub fn run_in_turn(commands: &[Words], setup: &Setup) -> Vec<Step> {
    let started = Instant::now();
    let mut own = setup.clone();
    let mut steps: Vec<Step> = Vec::new();
    for (position, words) in commands.iter().enumerate() {
        if let Some(previous) = steps.last() {
            own.input = Some(match &previous.ending {
                Ending::Exited { stdout: Some(output), .. } => output.clone(),
                _ => Vec::new(),
            });
        }
        own.captures_stdout = setup.captures_stdout || position + 1 < commands.len();
        steps.extend(run_together(
            std::slice::from_ref(words),
            &own,
            started,
            &Cancellation::default(),
        ));
    }
    steps
}

/// Runs the commands at once, each reading what the one before it writes.
pub fn run_together(
    commands: &[Words],
    setup: &Setup,
    started: Instant,
    cancellation: &Cancellation,
) -> Vec<Step> {
    let mut children = Vec::new();
    for (position, words) in commands.iter().enumerate() {
        match spawn(words, setup, position > 0, position + 1 < commands.len()) {
            Ok(child) => children.push(child),
            Err(error) => {
                let ending = Ending::Failed(explain(words, setup, &error));
                return vec![Step { words: words.clone(), ending }];
            }
        }
    }
    let outcome = match connect(&mut children, setup.input.clone()) {
        Ok(()) => wait(&mut children, setup.timeout, started, cancellation),
        Err(error) => Err(Stop::Failed(error.to_string())),
    };
    let steps = commands.iter().cloned().zip(children).map(|(words, mut child)| {
        let ending = match &outcome {
            Ok(()) => child.finish(),
            Err(Stop::TimedOut(limit)) => child.cut_short(*limit),
            Err(Stop::Failed(cause)) => Ending::Failed(cause.clone()),
        };
        Step { words, ending }
    });
    steps.collect()
}

fn spawn(words: &Words, setup: &Setup, is_fed: bool, feeds: bool) -> io::Result<Running> {
    let stream = |is_piped| if is_piped { Stdio::piped() } else { Stdio::inherit() };
    let mut command = Command::new(encode(&words.program));
    command
        .args(words.arguments.iter().map(|argument| encode(argument)))
        .stdin(stream(is_fed || setup.input.is_some()))
        .stdout(stream(feeds || setup.captures_stdout))
        .stderr(stream(setup.captures_stderr));
    // Only one pipe for both keeps the order of their lines.
    let mut merged = None;
    if setup.merges_stderr {
        let (reader, writer) = io::pipe()?;
        command.stdout(writer.try_clone()?).stderr(writer);
        merged = Some(reader);
    }
    if let Some(directory) = &setup.directory {
        command.current_dir(directory);
    }
    environment::apply(&setup.environment, &mut command);
    Ok(Running { child: command.spawn()?, merged, stdout: None, stderr: None })
}

/// The system gives the same error for a missing program as for a missing directory.
fn explain(words: &Words, setup: &Setup, error: &io::Error) -> String {
    match setup.directory.as_ref().filter(|directory| !directory.is_dir()) {
        Some(directory) => format!("could not change cwd to {}: {error}", directory.display()),
        None => format!("Proc.run failed: {error}: {}", words.program),
    }
}

/// A child, which is killed if it is dropped before its end.
struct Running {
    child: Child,
    /// Both of its streams, until they are captured as `stdout`.
    merged: Option<PipeReader>,
    stdout: Option<Capture>,
    stderr: Option<Capture>,
}

impl Running {
    fn has_finished(&mut self) -> bool {
        self.stdout.iter().chain(&self.stderr).all(Capture::is_finished)
            && !matches!(self.child.try_wait(), Ok(None))
    }

    fn cut_short(&mut self, limit: Duration) -> Ending {
        let (_, killed) = (self.child.kill(), Instant::now());
        while !self.has_finished() && killed.elapsed() < LAST_WORDS {
            thread::sleep(SHORTEST_PAUSE);
        }
        let [stdout, stderr] = self.output().map(Option::unwrap_or_default);
        Ending::TimedOut { limit, stdout, stderr }
    }

    fn output(&self) -> [Option<Vec<u8>>; 2] {
        [&self.stdout, &self.stderr].map(|capture| capture.as_ref().map(Capture::take))
    }

    fn finish(&mut self) -> Ending {
        let [stdout, stderr] = self.output();
        match self.child.wait() {
            Ok(status) => Ending::Exited { status, stdout, stderr },
            Err(error) => Ending::Failed(error.to_string()),
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if self.child.kill().is_ok() {
            let _ = self.child.wait();
        }
    }
}

/// Gives every pipe a thread, since a child may fill any of them while we wait on another.
fn connect(children: &mut [Running], input: Option<Vec<u8>>) -> io::Result<()> {
    let mut next_stdin = None;
    for Running { child, merged, stdout, stderr } in children.iter_mut().rev() {
        *stdout = match merged.take() {
            Some(pipe) => Some(Capture::start(pipe, next_stdin.take())?),
            None => child
                .stdout
                .take()
                .map(|pipe| Capture::start(pipe, next_stdin.take()))
                .transpose()?,
        };
        *stderr = child.stderr.take().map(|pipe| Capture::start(pipe, None)).transpose()?;
        next_stdin = child.stdin.take();
    }
    if let Some((mut pipe, input)) = next_stdin.zip(input) {
        // A child need not read all of its input.
        thread::Builder::new().spawn(move || drop(pipe.write_all(&input)))?;
    }
    Ok(())
}

/// Why the children were not waited for.
enum Stop {
    TimedOut(Duration),
    Failed(String),
}

fn wait(
    children: &mut [Running],
    timeout: Option<Duration>,
    started: Instant,
    cancellation: &Cancellation,
) -> Result<(), Stop> {
    let spawned = Instant::now();
    while !children.iter_mut().all(Running::has_finished) {
        if let Some(limit) = timeout.filter(|&limit| started.elapsed() >= limit) {
            return Err(Stop::TimedOut(limit));
        }
        if cancellation.is_requested() || interrupt::check_stop().is_err() {
            return Err(Stop::Failed("process task cancelled".into()));
        }
        thread::sleep((spawned.elapsed() / 16).clamp(SHORTEST_PAUSE, LONGEST_PAUSE));
    }
    Ok(())
}
