//! `zz2rs stdlib install`: the upstream modules that are written in ZuzuScript.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use zuzu_compiler::files::own_library;

use crate::family::{Family, Guard};
use crate::report;

const PACKAGE: &str = "zuzu-rust";
const VERSION: &str = "0.7.1";
const LICENCE: &str = "Artistic-1.0 OR GPL-2.0-or-later";

pub fn install() -> Result<()> {
    let destination = own_library().context("cannot find your data folder; set XDG_DATA_HOME")?;
    let parent = destination.parent().context("the data folder has no parent")?;
    fs::create_dir_all(parent).with_context(|| format!("cannot create {}", parent.display()))?;
    let staging = tempfile::tempdir_in(parent)
        .with_context(|| format!("cannot write in {}", parent.display()))?;

    let (new, old) = (staging.path().join("new"), staging.path().join("old"));
    copy(&download(staging.path())?, &new).context("cannot copy the modules")?;
    if destination.exists() {
        fs::rename(&destination, old)
            .with_context(|| format!("cannot replace {}", destination.display()))?;
    }
    fs::rename(new, &destination)
        .with_context(|| format!("cannot create {}", destination.display()))?;
    report::note(&format!(
        "installed the modules of {PACKAGE} {VERSION} in {}\nTheir licence is {LICENCE}, which \
         also covers them in any executable that you build with them",
        destination.display()
    ));
    Ok(())
}

/// Has cargo fetch, check and unpack the package, and gives the folder of its modules.
fn download(outside_any_project: &Path) -> Result<PathBuf> {
    let (_guard, mut cargo) = (Guard::post()?, Command::new("cargo"));
    cargo
        .args(["info", &format!("{PACKAGE}@{VERSION}")])
        .current_dir(outside_any_project)
        .stdout(Stdio::null());
    let fetched = Family::start(&mut cargo)
        .and_then(|mut cargo| cargo.head.wait())
        .context("cannot run cargo, which fetches the modules; see https://rustup.rs")?;
    ensure!(fetched.success(), "cargo could not fetch {PACKAGE} {VERSION}");
    let home = env::var_os("CARGO_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(dirs::home_dir()?.join(".cargo")));
    let registries =
        home.context("cannot find cargo's folder; set CARGO_HOME")?.join("registry/src");
    let modules = |registry: fs::DirEntry| {
        registry.path().join(format!("{PACKAGE}-{VERSION}/stdlib/modules"))
    };
    let found = fs::read_dir(&registries)
        .into_iter()
        .flatten()
        .flatten()
        .map(modules)
        .find(|it| it.is_dir());
    found.with_context(|| {
        format!("cargo has not unpacked {PACKAGE} {VERSION} in {}", registries.display())
    })
}

fn copy(from: &Path, to: &Path) -> std::io::Result<()> {
    fs::create_dir(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if entry.file_type()?.is_dir() {
            copy(&from, &to)?;
        } else {
            fs::copy(from, to)?;
        }
    }
    Ok(())
}
