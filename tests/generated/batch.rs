//! Many programs, each compiled in several ways, as one executable.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use zuzu_compiler::files::FileLoader;
use zuzu_compiler::loader::{LoadError, Loader};
use zuzu_compiler::options::{Options, Target};
use zuzu_compiler::rust::compile;
use zuzu_compiler::source::Source;

use crate::package;
use crate::program::{Program, SCRIPT, quoted};

/// An evaluated program is the text of an `eval`, and the engine is that of `zz2rs run`.
/// A hosted program is a library, which runs on a thread and frees everything as that ends.
pub const WAYS: [&str; 5] = ["typed", "plain", "evaluated", ENGINE, "hosted"];
const ENGINE: &str = "engine";

/// What is wrong, by the seed of the program.
pub type Faults = BTreeMap<u64, String>;

/// A cargo package.
pub struct Batch {
    folder: PathBuf,
    ways: Vec<&'static str>,
    seeds: BTreeSet<u64>,
}

impl Batch {
    pub fn new(ways: Vec<&'static str>) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated");
        if folder.join("src").exists() {
            fs::remove_dir_all(folder.join("src")).unwrap();
        }
        fs::create_dir_all(folder.join("src")).unwrap();
        Self { folder, ways, seeds: BTreeSet::new() }
    }

    pub fn add(&mut self, seed: u64, program: &Program) -> Result<(), String> {
        let sources = self.folder.join(format!("src/{seed}"));
        program.write_to(&sources);
        let evaluating =
            format!("from std/eval import eval;\neval({});\n", quoted(&program.script));
        for way in self.compiled_ways() {
            // Half are written as for a reader, and half as for `run` and `build`.
            let keeps_unused = seed.is_multiple_of(2);
            let mut options = Options { infer: way != "plain", keeps_unused, ..Options::default() };
            if way == "hosted" {
                options.target = Target::Library { module: "script".into() };
            }
            let compiled = std::panic::catch_unwind(|| {
                let (script, loader): (_, &mut dyn Loader) = match way {
                    "evaluated" => (&evaluating, &mut AtRunTime(&sources)),
                    _ => (&program.script, &mut FileLoader::new(vec![sources.clone()])),
                };
                compile(Source::new(SCRIPT, script), loader, &options)
            });
            let compiled = compiled
                .map_err(|_| format!("{way}: the compiler panicked"))?
                .map_err(|errors| format!("{way}: {}", errors[0]))?;
            fs::write(self.folder.join(format!("src/{way}_{seed}.rs")), compiled.to_rust())
                .unwrap();
        }
        self.seeds.insert(seed);
        Ok(())
    }

    /// Runs `cargo build` or `cargo check`, and sets aside each program that rustc remarks on.
    pub fn cargo(&mut self, command: &str) -> Faults {
        let mut faults = Faults::new();
        loop {
            self.write_project();
            let mut cargo = package::cargo(&self.folder);
            let output = cargo.args([command, "--message-format=json"]).output().unwrap();
            let (messages, before) = (String::from_utf8(output.stdout).unwrap(), faults.len());
            for (seed, remark) in messages.lines().filter_map(remark) {
                faults.entry(seed).or_insert(remark);
            }
            self.seeds.retain(|seed| !faults.contains_key(seed));
            if output.status.success() {
                return faults;
            }
            assert!(faults.len() > before, "{}{messages}", String::from_utf8_lossy(&output.stderr));
        }
    }

    fn compiled_ways(&self) -> impl Iterator<Item = &'static str> {
        self.ways.iter().copied().filter(|&way| way != ENGINE)
    }

    pub fn seeds(&self) -> impl Iterator<Item = u64> {
        self.seeds.iter().copied()
    }

    /// Each way of running a program.
    pub fn commands(&self, seed: u64) -> Vec<(&str, Command)> {
        let command = |&way: &&'static str| {
            if way == ENGINE {
                let mut command = Command::new(env!("CARGO_BIN_EXE_zz2rs"));
                let sources = self.folder.join(format!("src/{seed}"));
                command.args(["run", "--engine=eval", "-I"]).arg(&sources).arg(SCRIPT);
                command.current_dir(sources);
                return (way, command);
            }
            let (runner, program) = (
                std::env::var("GENERATED_RUNNER"),
                Path::new(package::TARGET).join("debug/programs"),
            );
            let mut words =
                runner.iter().flat_map(|it| it.split(' ')).map(Path::new).chain([&*program]);
            let mut command = Command::new(words.next().unwrap());
            command.args(words);
            command.env("PROGRAM", format!("{way}_{seed}"));
            (way, command)
        };
        self.ways.iter().map(command).collect()
    }

    fn write_project(&self) {
        let names = self
            .seeds()
            .flat_map(|seed| self.compiled_ways().map(move |way| format!("{way}_{seed}")));
        let (modules, arms): (String, String) = names
            .map(|name| match name.starts_with("hosted") {
                true => (
                    format!("#[allow(nonstandard_style, unused)] mod {name};\n"),
                    format!("{name:?} => {{ std::thread::spawn({name}::load_module).join().unwrap().unwrap(); 0.into() }}\n"),
                ),
                false => (format!("mod {name};\n"), format!("{name:?} => {name}::main(),\n")),
            })
            .unzip();
        let main = format!(
            "{modules}fn main() -> std::process::ExitCode {{
                match std::env::var(\"PROGRAM\").unwrap().as_str() {{ {arms} _ => unreachable!() }}
            }}"
        );
        fs::write(self.folder.join("src/main.rs"), main).unwrap();
        package::write_manifest(&self.folder, "programs");
    }
}

/// Compiles no module in, and leaves them all for `eval` to find in the folder.
struct AtRunTime<'a>(&'a Path);

impl Loader for AtRunTime<'_> {
    fn load(&mut self, _: &str) -> Result<Option<Source>, LoadError> {
        Ok(None)
    }

    fn search_path(&self) -> Vec<String> {
        vec![self.0.display().to_string()]
    }
}

/// The seed that a line of cargo's output is about, and rustc's error or warning.
fn remark(line: &str) -> Option<(u64, String)> {
    let line: Value = serde_json::from_str(line).ok()?;
    let rendered = line["message"]["rendered"].as_str()?;
    let seed = |way| rendered.split_once(&format!("src/{way}_"))?.1.split_once('.')?.0.parse().ok();
    Some((WAYS.iter().find_map(seed)?, rendered.into()))
}
