//! Where things are, and how they are built.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{SystemTime, UNIX_EPOCH};
use std::{env, fs, thread};

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::catalogue::Program;
use crate::measure;
use crate::options::Options;

/// The action that runs a script on the evaluator.
pub const EVALUATE: [&str; 2] = ["run", "--engine=eval"];

pub struct Bench {
    pub options: Options,
    /// Outlives the run, so that the executables can be profiled.
    pub kept: PathBuf,
    pub cache: PathBuf,
    scratch: TempDir,
}

impl Bench {
    pub fn new(options: Options) -> Result<Self> {
        let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench");
        fs::create_dir_all(&kept)?;
        let cache = env::var_os("ZZ2RS_CACHE").map_or_else(|| kept.join("cache"), PathBuf::from);
        Ok(Self { options, cache, scratch: TempDir::new_in(&kept)?, kept })
    }

    /// A paragraph on the machine, the tools and the method.
    pub fn describe(&self) -> Result<String> {
        let version = |tool| measure::once(&mut command(tool, ["--version"])).map(|run| run.output);
        let (rustc, node) = (version("rustc")?, version("node")?);
        let cpu_info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let cpu = cpu_info.lines().find_map(|line| line.strip_prefix("model name\t: "));
        let method = match self.options.quick {
            true => "This is a quick run at tiny sizes: its figures mean nothing.".into(),
            false => format!(
                "Times are the best of {} runs, or of {} for slow work, with start-up.",
                self.options.runs(),
                self.options.slow_runs()
            ),
        };
        Ok(format!(
            "Measured on {} cores of {} under {}, with {} and Node {}. {method}",
            thread::available_parallelism()?,
            cpu.unwrap_or(env::consts::ARCH),
            env::consts::OS,
            rustc.trim(),
            node.trim(),
        ))
    }

    /// A path that is removed when the run ends.
    pub fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    pub fn zz2rs(&self) -> Command {
        let mut zz2rs = Command::new(env!("CARGO_BIN_EXE_zz2rs"));
        zz2rs.env("ZZ2RS_CACHE", &self.cache).env("ZZ2RS_ENGINE", "native");
        zz2rs
    }

    /// `zz2rs ACTION` on a script whose modules are beside it.
    pub fn zz2rs_on(&self, action: &[&str], script: &Path) -> Command {
        let mut zz2rs = self.zz2rs();
        zz2rs.args(action).arg("-I").arg(script.with_file_name("")).arg(script);
        zz2rs
    }

    /// Builds `script` into an executable called `name`.
    pub fn build(&self, name: &str, script: &Path) -> Result<PathBuf> {
        let executable = self.kept.join(name);
        measure::once(self.zz2rs_on(&["build"], script).arg("-o").arg(&executable))?;
        Ok(executable)
    }

    pub fn build_program(&self, program: &Program) -> Result<PathBuf> {
        self.build(program.name, &program_file(program.name, "main.zzs"))
    }

    pub fn build_subject(&self, name: &str) -> Result<PathBuf> {
        self.build(name, &subject_file(&format!("{name}.zzs")))
    }

    /// Builds the hand-written Rust program called `name`.
    pub fn build_twin(&self, name: &str) -> Result<PathBuf> {
        let target = self.kept.join("twins");
        let mut cargo = command("cargo", ["build", "--release", "--bin", name, "--target-dir"]);
        measure::once(cargo.arg(&target).current_dir(repository_file("benches/twins")))?;
        Ok(target.join("release").join(name))
    }

    /// `rustc -O` on hello world: the yardstick for every wait.
    pub fn rustc_hello(&self) -> Command {
        let mut rustc = command("rustc", ["-O", "-o"]);
        rustc.arg(self.scratch("hello")).arg(subject_file("hello.rs"));
        rustc
    }
}

pub fn command(
    program: impl AsRef<OsStr>,
    args: impl IntoIterator<Item = impl AsRef<OsStr>>,
) -> Command {
    let mut command = Command::new(program);
    command.args(args);
    command
}

/// The interpreter that an environment variable names, or else the one on the `PATH`.
pub fn find_peer(variable: &str, name: &str) -> Option<PathBuf> {
    env::var_os(variable).map(PathBuf::from).or_else(|| {
        let folders = env::var_os("PATH")?;
        env::split_paths(&folders).map(|folder| folder.join(name)).find(|path| path.is_file())
    })
}

pub fn repository_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn program_file(program: &str, file: &str) -> PathBuf {
    repository_file(&format!("benches/programs/{program}/{file}"))
}

pub fn subject_file(file: &str) -> PathBuf {
    repository_file(&format!("benches/subjects/{file}"))
}

/// A number that no cache has seen, to make a source file new.
pub fn novelty() -> Result<u128> {
    let now = SystemTime::now().duration_since(UNIX_EPOCH).context("the clock is before 1970")?;
    Ok(now.as_micros())
}

/// Adds a line to `script` that changes what it compiles to.
pub fn edit(script: &Path) -> Result<()> {
    let edited = format!("{}say \"edit {}\";\n", fs::read_to_string(script)?, novelty()?);
    Ok(fs::write(script, edited)?)
}
