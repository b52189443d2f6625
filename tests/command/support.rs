use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output};
use std::sync::{LazyLock, Mutex};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, thread};

use tempfile::TempDir;
use walkdir::WalkDir;

#[path = "package.rs"]
#[allow(dead_code)]
pub mod package;

/// The typed build, the plain one, and the evaluator.
pub const WAYS: [&str; 3] = ["--engine=native", "--no-infer", "--engine=eval"];

/// The cache that all tests share. Cargo's settings in the folder above it leave most libraries
/// unoptimised. The runtime's core stays as users get it, since optimising can expose `unsafe` code.
static CACHE: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("native");
    fs::create_dir_all(folder.join(".cargo")).unwrap();
    let settings = "[profile.ship.package]
        '*'.opt-level = 0
        libmimalloc-sys.opt-level = 3
        zuzu-eval.opt-level = 1 # or its frames are many times larger
        zuzu-runtime-core.opt-level = 3";
    fs::write(folder.join(".cargo/config.toml"), settings).unwrap();
    folder.join("cache")
});

/// A folder of scripts to run the command in. Its name has a space and an accent.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::with_prefix("zz2rs café ").unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command, with a cache that all tests share so that the runtime is compiled once.
    /// It runs scripts natively unless it is given another `--engine`.
    pub fn zz2rs(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_zz2rs"));
        command.args(args).current_dir(self.0.path()).env("ZZ2RS_CACHE", &*CACHE);
        command.env("ZZ2RS_ENGINE", "native");
        command.env("XDG_DATA_HOME", self.0.path());
        for variable in ["CLICOLOR_FORCE", "ZUZULIB", "ZUZU_STDLIB", "ZZ2RS_CACHE_LIMIT"] {
            command.env_remove(variable);
        }
        command
    }

    /// Runs cargo in a project here, and returns its output. Tests take turns, as they share a
    /// target folder, and cargo's own lock is gone by the time that it runs what it built.
    #[track_caller]
    pub fn cargo(&self, project: &str, args: &[&str]) -> String {
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = TURN.lock();
        // Cargo tells projects apart only by dates. The carried crates are the same in all of them.
        let built = fs::metadata(env!("CARGO_BIN_EXE_zz2rs")).unwrap().modified().unwrap();
        set_dates(&self.path(project).join("zuzu"), built);
        set_dates(&self.path(project).join("src"), SystemTime::now());
        package::cargo(&self.path(project)).arg("--offline").args(args).succeeds()
    }
}

fn set_dates(folder: &Path, date: SystemTime) {
    let entries = WalkDir::new(folder).into_iter().map(Result::unwrap);
    for file in entries.filter(|entry| entry.file_type().is_file()) {
        fs::File::options().write(true).open(file.path()).unwrap().set_modified(date).unwrap();
    }
}

/// A process that does not outlive its test.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

pub trait Expect {
    /// Returns standard output. Standard error must be empty.
    fn succeeds(&mut self) -> String;
    /// Returns standard error. Standard output must be empty.
    fn fails(&mut self) -> String;
}

impl Expect for Command {
    #[track_caller]
    fn succeeds(&mut self) -> String {
        let (succeeded, stdout, stderr) = outcome(self.output().unwrap());
        assert!(succeeded && stderr.is_empty(), "{self:?}\n{stdout}{stderr}");
        stdout
    }

    #[track_caller]
    fn fails(&mut self) -> String {
        let (succeeded, stdout, stderr) = outcome(self.output().unwrap());
        assert!(!succeeded && stdout.is_empty(), "{self:?}\n{stdout}{stderr}");
        stderr
    }
}

/// The same command, under a limit as `ulimit` takes it.
pub fn limited(limit: &str, command: &Command) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("trap '' XFSZ; ulimit {limit}; exec \"$@\""), "sh"]);
    shell.arg(command.get_program()).args(command.get_args());
    shell.current_dir(command.get_current_dir().unwrap());
    shell.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    shell
}

pub fn outcome(output: Output) -> (bool, String, String) {
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let succeeded = output.status.success();
    (succeeded, text(output.stdout), text(output.stderr))
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}

#[track_caller]
pub fn eventually(has_happened: impl Fn() -> bool) {
    let started = Instant::now();
    while !has_happened() {
        assert!(started.elapsed() < Duration::from_secs(600));
        thread::sleep(Duration::from_millis(20));
    }
}
