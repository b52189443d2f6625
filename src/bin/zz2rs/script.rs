//! From a script named on the command line to Rust, or to an executable.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{io, thread};

use anyhow::{Result, anyhow, ensure};
use walkdir::WalkDir;
use zuzu_compiler::files::{self, FileLoader};
use zuzu_compiler::loader::LoadError;
use zuzu_compiler::options::Options;
use zuzu_compiler::rust::{self, Program};
use zuzu_compiler::source::Source;

use crate::args::Compiler;
use crate::driver::{Built, Digest, Driver, Job, Origin, Packaging, Profile};
use crate::report::{self, Rejected};

/// Reads a script from a file, or from standard input if `path` is `-`.
pub fn read(path: &Path) -> Result<Source> {
    let source = if path == Path::new("-") {
        files::read("<stdin>", io::stdin())
    } else {
        files::read_file(path)
    };
    source.map_err(|error| match error {
        LoadError::Unreadable(message) => anyhow!(message),
        LoadError::Undecodable(diagnostic) => Rejected(vec![*diagnostic]).into(),
    })
}

/// The files in each folder that `is_wanted`, which is asked about the folders below it too. A path
/// that is not a folder is taken for a script, whatever its name.
pub fn find(paths: &[PathBuf], is_wanted: fn(&Path) -> bool) -> Result<Vec<PathBuf>> {
    let mut scripts = Vec::new();
    for path in paths {
        if !path.is_dir() {
            scripts.push(path.clone());
            continue;
        }
        let (before, walk) = (scripts.len(), WalkDir::new(path).min_depth(1).sort_by_file_name());
        for entry in walk.into_iter().filter_entry(|entry| is_wanted(entry.path())) {
            scripts.extend(Some(entry?.into_path()).filter(|found| found.is_file()));
        }
        ensure!(scripts.len() > before, "there is no script in {}", path.display());
    }
    Ok(scripts)
}

/// Compiles a script, and prints its warnings.
pub fn compile(script: Source, loader: &mut FileLoader, options: &Options) -> Result<Program> {
    let program = rust::compile(script, loader, options).map_err(Rejected)?;
    report::print(&report::render(&program.warnings));
    Ok(program)
}

/// A script's place in the cache.
pub struct Request<'a> {
    pub driver: Driver,
    script: &'a Source,
    compiler: &'a Compiler,
    options: Options,
    profile: Profile,
    packaging: Packaging,
    key: Digest,
}

impl<'a> Request<'a> {
    /// For an executable to run here and now.
    pub fn new(script: &'a Source, compiler: &'a Compiler) -> Result<Self> {
        Self::of(script, compiler, Profile::Run, Packaging::default())
    }

    pub fn shipped(
        script: &'a Source,
        compiler: &'a Compiler,
        packaging: Packaging,
    ) -> Result<Self> {
        Self::of(script, compiler, Profile::Ship, packaging)
    }

    fn of(
        script: &'a Source,
        compiler: &'a Compiler,
        profile: Profile,
        packaging: Packaging,
    ) -> Result<Self> {
        let (driver, loader) = (Driver::open()?, compiler.loader(script.name()));
        let options = match profile {
            Profile::Ship => Options {
                surroundings: packaging.embedded.surroundings()?,
                ..compiler.options_for_shipping(script.name())
            },
            Profile::Run | Profile::Test => compiler.options(),
        };
        let options = Options { keeps_unused: false, ..options };
        let key = (script.name(), script.text(), &options, loader.folders(), profile, &packaging);
        Ok(Self { key: driver.key(&key), driver, script, compiler, options, profile, packaging })
    }

    pub fn find(&self) -> Option<Built> {
        self.driver.find(&self.key)
    }

    /// The executable, if another process has built it by then.
    pub fn wait_until(&self, deadline: Instant) -> Option<Built> {
        const POLL: Duration = Duration::from_millis(10);
        loop {
            thread::sleep(deadline.checked_duration_since(Instant::now())?.min(POLL));
            if let Some(built) = self.find() {
                return Some(built);
            }
        }
    }

    pub fn compile(&self) -> Result<(Job, Origin)> {
        let mut loader = self.compiler.loader(self.script.name());
        let program =
            rust::compile(self.script.clone(), &mut loader, &self.options).map_err(Rejected)?;
        let origin = Origin::new(loader.probes(), report::render(&program.warnings));
        Ok((Job::script(self.script.name(), &program, self.profile, &self.packaging), origin))
    }

    pub fn build(&self, job: &Job, origin: Origin) -> Result<Built> {
        self.driver.build(&self.key, job, origin)
    }

    pub fn find_or_build(&self) -> Result<Built> {
        let build = || self.compile().and_then(|(job, origin)| self.build(&job, origin));
        self.find().map_or_else(build, Ok)
    }
}
