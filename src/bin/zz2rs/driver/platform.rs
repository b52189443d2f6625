//! The machine that an executable is for, and what it takes to link one for it.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

use super::toolchain;

#[derive(Clone, Default, Hash)]
pub struct Platform {
    /// Without one, it is for this machine.
    pub target: Option<String>,
    /// Whether the C library goes inside it.
    pub is_static: bool,
    pub has_debug_info: bool,
}

impl Platform {
    /// The extension of its executables, with the dot.
    pub fn suffix(&self) -> &'static str {
        let of = |target: &String| if target.contains("-windows") { ".exe" } else { "" };
        self.target.as_ref().map_or(env::consts::EXE_SUFFIX, of)
    }

    /// Starts an executable, through the runner that cargo's variable names for the target.
    pub fn command(&self, executable: &Path) -> Command {
        let runner = self.target.as_ref().and_then(|it| env::var(variable(it, "RUNNER")).ok());
        let runner = runner.unwrap_or_default();
        let mut words = runner.split_whitespace().map(Path::new).chain([executable]);
        let mut command = Command::new(words.next().unwrap_or(executable));
        command.args(words);
        command
    }

    /// Has `cargo rustc`, which is to run in `folder`, build for it. A missing tool is found here,
    /// since cargo would find it only after compiling the libraries, and would not say what to do.
    pub(super) fn direct(&self, cargo: &mut Command, folder: &Path) -> Result<()> {
        let host = toolchain::rustc(folder, &["--print", "host-tuple"]).ok();
        // Only a `--target` overrides a `[build] target` in the user's configuration.
        let Some(target) = self.target.as_ref().or(host.as_ref()) else { return Ok(()) };
        cargo.arg(format!("--target={target}"));
        let mut compiler = "cc".to_owned();
        if let Some(host) = host.as_ref().filter(|&host| host != target) {
            check_library(target, folder)?;
            if let Some(found) = cross_compiler(target, host)? {
                cargo.env(variable(target, "LINKER"), &found);
                compiler = found;
            }
        }
        if self.is_static {
            check_static(target, &compiler)?;
            // For the executable alone, so that the libraries need not be compiled again.
            cargo.args(["--", "-C", "target-feature=+crt-static"]);
        }
        Ok(())
    }
}

/// One of cargo's settings for a target, as an environment variable.
fn variable(target: &str, setting: &str) -> String {
    format!("CARGO_TARGET_{}_{setting}", target.to_uppercase().replace(['-', '.'], "_"))
}

fn check_library(target: &str, folder: &Path) -> Result<()> {
    let ask = |question| toolchain::rustc(folder, &["--print", question, "--target", target]);
    let Ok(facts) = ask("cfg") else {
        bail!("rustc knows no target `{target}`; `rustc --print target-list` lists those it does")
    };
    ensure!(
        facts.contains("target_pointer_width=\"64\""),
        "`{target}` is not a 64-bit target, and values need one"
    );
    ensure!(
        Path::new(&ask("target-libdir")?).is_dir(),
        "Rust's library for `{target}` is not installed; run: rustup target add {target}"
    );
    Ok(())
}

/// The C compiler to link with, unless the user has chosen one or rustc's own choice will do.
fn cross_compiler(target: &str, host: &str) -> Result<Option<String>> {
    let both_are = |system| target.contains(system) && host.contains(system);
    if has_chosen_linker(target) || both_are("-apple-") || both_are("-windows-msvc") {
        return Ok(None);
    }
    let (processor, _) = target.split_once('-').unwrap_or_default();
    let is_same_processor = host.split('-').next() == Some(processor);
    let processor = processor.replace("riscv64gc", "riscv64");
    let dashed = processor.replace('_', "-");
    let (program, package) = if target.ends_with("-linux-gnu") {
        (format!("{processor}-linux-gnu-gcc"), format!("gcc-{dashed}-linux-gnu"))
    } else if target.ends_with("-windows-gnu") {
        (format!("{processor}-w64-mingw32-gcc"), format!("gcc-mingw-w64-{dashed}"))
    } else if target.ends_with("-linux-musl") && is_same_processor {
        ("musl-gcc".into(), "musl-tools".into())
    } else {
        bail!(
            "zz2rs knows of no linker for `{target}` on this machine; name one in {}, and a C \
             compiler in CC_{}",
            variable(target, "LINKER"),
            target.replace('-', "_")
        )
    };
    toolchain::find(&program).with_context(|| {
        format!(
            "building for `{target}` needs {program}; on Debian or Ubuntu, run: \
             sudo apt install {package}\nor name another linker in {}",
            variable(target, "LINKER")
        )
    })?;
    // rustc brings its own musl to link, and the usual `cc` does that.
    Ok((package != "musl-tools").then_some(program))
}

fn has_chosen_linker(target: &str) -> bool {
    let configured = || {
        let text = fs::read_to_string(toolchain::cargo_configuration()?).ok()?;
        text.parse::<toml::Table>().ok()?.get("target")?.get(target)?.get("linker").map(drop)
    };
    env::var_os(variable(target, "LINKER")).is_some() || configured().is_some()
}

fn check_static(target: &str, compiler: &str) -> Result<()> {
    ensure!(target.contains("-linux-"), "--static is for Linux, and `{target}` is not that");
    if target.ends_with("-gnu") && !has_chosen_linker(target) {
        // It prints the bare name of a file that it cannot find.
        let found = Command::new(compiler).arg("-print-file-name=libc.a").output();
        ensure!(
            !found.is_ok_and(|found| found.stdout.trim_ascii() == b"libc.a"),
            "--static needs the C library as libc.a; run: sudo apt install libc6-dev, or \
             sudo dnf install glibc-static"
        );
    }
    Ok(())
}
