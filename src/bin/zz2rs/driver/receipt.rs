//! Finished executables, each with a receipt that says what it was made from.
//!
//! An executable is named by its own digest and checked against it before every use. So nothing
//! depends on the order in which writes reach the disk: damage of any kind is a cache miss.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use zuzu_compiler::files::{Probe, read_file};

use super::digest::Digest;
use crate::files::{self, Kind};

pub struct Built {
    pub executable: PathBuf,
    /// The compiler's warnings, ready to print.
    pub warnings: String,
}

/// What only compiling a script can tell, and so cannot be part of its key.
#[derive(Default, Hash, Serialize, Deserialize)]
pub struct Origin {
    /// Each path where a module was looked for, with the digest of the text found there.
    modules: Vec<(OsString, Option<Digest>)>,
    pub warnings: String,
}

impl Origin {
    pub fn new(probes: &[Probe], warnings: String) -> Self {
        let module = |probe: &Probe| {
            let digest = probe.text.as_deref().map(Digest::of);
            (probe.path.clone().into(), digest)
        };
        let modules = probes.iter().map(module).collect();
        Self { modules, warnings }
    }

    fn is_current(&self) -> bool {
        self.modules.iter().all(|(path, digest)| {
            let path = Path::new(path);
            match digest {
                None => !path.is_file(),
                Some(digest) => {
                    read_file(path).is_ok_and(|source| Digest::of(source.text()) == *digest)
                }
            }
        })
    }
}

#[derive(Serialize, Deserialize)]
struct Receipt {
    executable: Digest,
    toolchain: Option<Digest>,
    origin: Origin,
}

pub struct Store {
    folder: PathBuf,
    toolchain: Option<Digest>,
}

impl Store {
    pub fn new(folder: PathBuf, toolchain: Option<Digest>) -> Self {
        Self { folder, toolchain }
    }

    pub fn find(&self, key: &Digest) -> Option<Built> {
        let receipt: Receipt = serde_json::from_slice(&use_file(&self.receipt(key))?).ok()?;
        let executable = self.executable(&receipt.executable);
        // Where no toolchain is in sight, as under cron, what was built before still runs.
        let is_good = (self.toolchain.is_none() || self.toolchain == receipt.toolchain)
            && receipt.origin.is_current()
            && Digest::of(use_file(&executable)?.as_slice()) == receipt.executable;
        is_good.then_some(Built { executable, warnings: receipt.origin.warnings })
    }

    pub fn add(&self, key: &Digest, contents: &[u8], origin: Origin) -> Result<Built> {
        let receipt =
            Receipt { executable: Digest::of(contents), toolchain: self.toolchain, origin };
        let executable = self.executable(&receipt.executable);
        let json = serde_json::to_vec(&receipt)?;
        files::replace(&executable, contents, Kind::Executable)?;
        files::replace(&self.receipt(key), &json, Kind::Text)?;
        Ok(Built { executable, warnings: receipt.origin.warnings })
    }

    fn receipt(&self, key: &Digest) -> PathBuf {
        self.folder.join(format!("{key}.json"))
    }

    fn executable(&self, digest: &Digest) -> PathBuf {
        self.folder.join(format!("{digest}{EXE_SUFFIX}"))
    }
}

/// Reads a file and dates it now, since the cache drops the oldest first.
fn use_file(path: &Path) -> Option<Vec<u8>> {
    // A read-only cache cannot be dated, and is usable all the same.
    let _ = File::open(path).and_then(|file| file.set_modified(SystemTime::now()));
    fs::read(path).ok()
}
