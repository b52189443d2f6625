//! Formatting Rust as `cargo fmt` would in a project.

use std::env;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use wait_timeout::ChildExt;

pub const SETTINGS: &str = "max_width = 100\nuse_small_heuristics = \"Max\"\n";

/// For a folder that `cargo fmt --all` is to pass over.
pub const LEAVE_ALONE: &str = "disable_all_formatting = true\n";

/// One pass can leave code that a second would change, and a few inputs never settle.
const MAX_PASSES: usize = 8;

/// For one pass, whose time can double with each level of nesting.
const TIME_LIMIT: Duration = Duration::from_secs(30);

pub struct Rustfmt<'a> {
    program: OsString,
    /// The folder that holds the settings.
    project: &'a Path,
}

impl<'a> Rustfmt<'a> {
    /// Looks where `cargo fmt` does. It must answer, since rustup has a `rustfmt` on the `PATH`
    /// even without the component.
    pub fn find(project: &'a Path) -> Option<Self> {
        let program = env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into());
        let answer = Command::new(&program).arg("--version").output().ok()?;
        answer.status.success().then_some(Self { program, project })
    }

    /// `rust`, in a form that rustfmt leaves as it is.
    pub fn format(&self, rust: &str) -> Result<String> {
        let mut rust = rust.to_owned();
        for _ in 0..MAX_PASSES {
            let formatted = self.pass(&rust)?;
            if formatted == rust {
                return Ok(rust);
            }
            rust = formatted;
        }
        bail!("rustfmt still changes it after {MAX_PASSES} passes")
    }

    /// The streams are files, which unlike pipes cannot fill up during the wait.
    fn pass(&self, rust: &str) -> Result<String> {
        let (mut input, output, errors) =
            (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
        input.write_all(rust.as_bytes())?;
        input.rewind()?;
        let mut child = Command::new(&self.program)
            .args(["--edition", "2024", "--color", "never", "--config-path"])
            .arg(self.project)
            .stdin(input)
            .stdout(output.try_clone()?)
            .stderr(errors.try_clone()?)
            .spawn()?;
        let Some(status) = child.wait_timeout(TIME_LIMIT)? else {
            child.kill()?;
            child.wait()?;
            bail!("rustfmt took more than {} seconds", TIME_LIMIT.as_secs());
        };
        if !status.success() {
            let errors = contents(errors)?;
            let complaint = errors.lines().find(|line| !line.is_empty());
            bail!("rustfmt failed: {}", complaint.unwrap_or(&status.to_string()));
        }
        let formatted = contents(output)?;
        ensure!(!formatted.is_empty(), "rustfmt printed nothing");
        Ok(formatted)
    }
}

fn contents(mut file: File) -> io::Result<String> {
    file.rewind()?;
    io::read_to_string(file)
}
