//! Many scripts in few executables, because starting rustc and linking cost more than a script.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, anyhow};
use zuzu_compiler::files::FileLoader;
use zuzu_compiler::language::Language;
use zuzu_compiler::loader::{LoadError, Loader};
use zuzu_compiler::lower;
use zuzu_compiler::options::Options;
use zuzu_compiler::rust::{self, Program};
use zuzu_compiler::source::Source;

use crate::args::Compiler;
use crate::driver::{BuildFailure, Driver, Job, Origin, Platform};
use crate::report::{self, Rejected};
use crate::script;

/// These bound rustc's memory, and how much is built again after one script is edited.
const PROGRAMS_PER_EXECUTABLE: usize = 64;
const SCRIPTS_PER_PROGRAM: usize = 512;

/// One script inside a shared executable.
pub struct Entry {
    executable: PathBuf,
    program: usize,
    position: usize,
}

impl Entry {
    pub fn command(&self, platform: &Platform) -> Command {
        let mut command = platform.command(&self.executable);
        command.env(Job::SELECTOR, format!("{} {}", self.program, self.position));
        command.stdin(Stdio::null());
        command
    }
}

/// Scripts that become one program, each with its place among all. There is at least one.
type Group = Vec<(usize, Source)>;

/// Scripts can share their modules only if they look for them in the same folders.
pub type ModulePath = Vec<PathBuf>;

struct Batch<'a> {
    compiler: &'a Compiler,
    platform: &'a Platform,
    entries: BTreeMap<usize, Result<Entry>>,
}

/// Builds every script, keeping their order. The outer error is one that no script is to blame
/// for, such as a missing cargo.
pub fn build(
    scripts: &[&Path],
    compiler: &Compiler,
    platform: &Platform,
) -> Result<Vec<Result<Entry>>> {
    let mut batch = Batch { compiler, platform, entries: BTreeMap::new() };
    let (mut groups, mut sharing) = (Vec::new(), BTreeMap::<ModulePath, Group>::new());
    for (number, path) in scripts.iter().enumerate() {
        match guarded(|| read(path, compiler)) {
            Ok((script, Some(path))) => sharing.entry(path).or_default().push((number, script)),
            Ok((script, None)) => groups.push(vec![(number, script)]),
            Err(error) => drop(batch.entries.insert(number, Err(error))),
        }
    }
    for mut sharing in sharing.into_values() {
        batch.set_faulty_aside(&mut sharing);
        groups.extend(sharing.chunks(SCRIPTS_PER_PROGRAM).map(<[_]>::to_vec));
    }
    while !groups.is_empty() {
        groups = batch.build(groups)?;
    }
    Ok(batch.entries.into_values().collect())
}

/// Reads a script. If it has modules that it could share, this gives where it looks for them.
pub fn read(path: &Path, compiler: &Compiler) -> Result<(Source, Option<ModulePath>)> {
    let (script, options) = (script::read(path)?, compiler.options());
    let mut scout = Scout { loader: compiler.loader(script.name()), has_found: false };
    if options.language_of(&script) == Language::ZuzuScript {
        lower::check(script.clone(), &mut scout, &options);
    }
    Ok((script, scout.has_found.then(|| scout.loader.folders().to_vec())))
}

/// Looks for modules and hands none over, which spares lowering them for each script.
struct Scout {
    loader: FileLoader,
    has_found: bool,
}

impl Loader for Scout {
    fn load(&mut self, module: &str) -> Result<Option<Source>, LoadError> {
        self.has_found = self.has_found || self.loader.load(module)?.is_some();
        Ok(None)
    }
}

fn sources(group: &[(usize, Source)]) -> Vec<Source> {
    group.iter().map(|(_, script)| script.clone()).collect()
}

/// Even a panic in the compiler fails only the script that caused it.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(anyhow!("zz2rs panicked, which is a bug in zz2rs")))
}

impl Batch<'_> {
    fn loader(&self, group: &Group) -> FileLoader {
        self.compiler.loader(group[0].1.name())
    }

    /// Fails the scripts that have errors, which are looked for one by one only if there are any.
    fn set_faulty_aside(&mut self, group: &mut Group) {
        let (mut loader, options) = (self.loader(group), self.compiler.options());
        let check = |lowered: Result<(), _>| Ok(lowered.map_err(Rejected)?);
        let (all, ignore) = (sources(group), |_, _| ());
        if guarded(|| check(lower::batch(all, &mut loader, &options, ignore))).is_ok() {
            return;
        }
        group.retain(|(number, script)| {
            let mut lower = || lower::program(script.clone(), &mut loader, &options, ignore);
            let error = guarded(|| check(lower())).err();
            error.map(|error| self.entries.insert(*number, Err(error))).is_none()
        });
    }

    /// Gives the groups that are to be tried again.
    fn build(&mut self, groups: Vec<Group>) -> Result<Vec<Group>> {
        let (mut programs, mut again) = (Vec::new(), Vec::new());
        // Gathered over all executables, so that zuzu-std is compiled once.
        let mut features = BTreeSet::new();
        for group in groups {
            match guarded(|| self.compile(&group)) {
                Ok(program) => {
                    report::print(&report::render(&program.warnings));
                    features.extend(program.features.iter().cloned());
                    programs.push((group, program));
                }
                Err(error) => again.extend(self.refuse(&group, error)),
            }
        }
        let driver = Driver::open()?;
        for programs in programs.chunks(PROGRAMS_PER_EXECUTABLE) {
            let job =
                Job::tests(programs.iter().map(|(_, program)| program), &features, self.platform);
            match driver.build(&driver.key(&job), &job, Origin::default()) {
                Ok(built) => self.accept(programs, &built.executable),
                Err(error) => again.extend(self.blame(programs, error.downcast()?)?),
            }
        }
        Ok(again)
    }

    fn compile(&self, group: &Group) -> Result<Program> {
        let mut loader = self.loader(group);
        let options = Options { keeps_unused: false, ..self.compiler.options() };
        let program = match <[Source; 1]>::try_from(sources(group)) {
            Ok([only]) => rust::compile(only, &mut loader, &options),
            Err(scripts) => rust::compile_batch(scripts, &mut loader, &options),
        };
        Ok(program.map_err(Rejected)?)
    }

    fn accept(&mut self, programs: &[(Group, Program)], executable: &Path) {
        for (program, (group, _)) in programs.iter().enumerate() {
            for (position, &(number, _)) in group.iter().enumerate() {
                let entry = Entry { executable: executable.into(), program, position };
                self.entries.insert(number, Ok(entry));
            }
        }
    }

    /// Sets aside the programs whose Rust is refused.
    fn blame(
        &mut self,
        programs: &[(Group, Program)],
        failure: BuildFailure,
    ) -> Result<Vec<Group>> {
        let refusal = |number| failure.blame(&Job::test_file(number));
        if (0..programs.len()).all(|number| refusal(number).is_none()) {
            return Err(failure.into());
        }
        let again =
            programs.iter().enumerate().flat_map(|(number, (group, _))| match refusal(number) {
                Some(refusal) => self.refuse(group, refusal.into()),
                None => vec![group.clone()],
            });
        Ok(again.collect())
    }

    /// Fails a script that is alone, and otherwise gives halves in which to find the one at fault.
    fn refuse(&mut self, group: &Group, error: anyhow::Error) -> Vec<Group> {
        if let [(number, _)] = group[..] {
            self.entries.insert(number, Err(error));
            return Vec::new();
        }
        group.chunks(group.len().div_ceil(2)).map(<[_]>::to_vec).collect()
    }
}
