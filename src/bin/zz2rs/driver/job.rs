//! What to build: the source files of one executable.

use std::collections::BTreeSet;

use zuzu_compiler::rust::Program;

use super::embedded::Embedded;
use super::platform::Platform;
use crate::output;

/// The trade between the wait for a build and the speed of its result.
#[derive(Clone, Copy, Hash, PartialEq, Eq)]
pub enum Profile {
    /// Unoptimised scripts over the libraries of [`Profile::Run`].
    Test,
    /// Optimised crate by crate, so that an edit recompiles only the script.
    Run,
    /// The script and its modules optimised as one crate, for speed whatever their size.
    Ship,
}

/// What an executable is to be, beyond its script.
#[derive(Default, Hash)]
pub struct Packaging {
    pub platform: Platform,
    pub embedded: Embedded,
}

#[derive(Hash)]
pub struct Job {
    /// What to call it while it builds.
    pub(super) name: String,
    pub(super) profile: Profile,
    pub(super) platform: Platform,
    /// File names and their contents. One of them is `main.rs`.
    pub(super) sources: Vec<(String, Vec<u8>)>,
    /// Imported modules, as a crate of their own which an edit to the script leaves compiled.
    pub(super) modules: Option<String>,
    /// The bytes of each of those.
    pub(super) module_lengths: Vec<usize>,
    /// The features of zuzu-std.
    pub(super) features: BTreeSet<String>,
}

impl Job {
    /// The environment variable that holds the number of a program, and of the test script in it to
    /// run. The arguments cannot, because they belong to the script.
    pub const SELECTOR: &str = "ZZ2RS_TEST_SCRIPT";

    pub fn script(name: &str, program: &Program, profile: Profile, packaging: &Packaging) -> Self {
        let Packaging { platform, embedded } = packaging;
        let main = format!(
            "mod script;

fn main() -> std::process::ExitCode {{
    std::hint::black_box({mark:?});
{quoting}{installation}    script::main()
}}
",
            mark = output::executable_mark(),
            quoting = quoting(program),
            installation = embedded.installation(),
        );
        let (script, modules) = match profile {
            Profile::Ship => (program.to_rust(), None),
            Profile::Run | Profile::Test => (program.script.clone(), program.modules_to_rust()),
        };
        let mut sources =
            vec![("main.rs".into(), main.into()), ("script.rs".into(), script.into())];
        sources.extend((0..).map(Embedded::file_name).zip(embedded.contents.clone()));
        let mut features = program.features.clone();
        features.extend((!embedded.is_empty()).then(|| "io".into()));
        Self {
            name: name.into(),
            profile,
            platform: platform.clone(),
            sources,
            modules,
            module_lengths: program.modules.iter().map(|module| module.rust.len()).collect(),
            features,
        }
    }

    /// One executable for several programs.
    pub fn tests<'a>(
        programs: impl Iterator<Item = &'a Program>,
        features: &BTreeSet<String>,
        platform: &Platform,
    ) -> Self {
        let (mut declarations, mut arms) = (String::new(), String::new());
        let mut sources = Vec::new();
        for (number, program) in programs.enumerate() {
            declarations += &format!("mod script_{number};\n");
            let quoting = quoting(program);
            arms += &format!("\"{number}\" => {{\n{quoting}    script_{number}::main()\n}}\n");
            sources.push((Self::test_file(number), program.to_rust().into()));
        }
        let main = format!(
            "{declarations}
fn main() -> std::process::ExitCode {{
    let selected = std::env::var({selector:?}).unwrap_or_default();
    // SAFETY: no other thread has started yet.
    unsafe {{ std::env::remove_var({selector:?}) }};
    let (program, position) = selected.split_once(' ').unwrap_or_default();
    zuzu_runtime::program::select_script(position.parse().unwrap_or_default());
    match program {{
{arms}        _ => std::process::ExitCode::FAILURE,
    }}
}}
",
            selector = Self::SELECTOR
        );
        sources.push(("main.rs".into(), main.into()));
        Self {
            name: "the tests".into(),
            profile: Profile::Test,
            platform: platform.clone(),
            sources,
            modules: None,
            module_lengths: Vec::new(),
            features: features.clone(),
        }
    }

    /// The name by which rustc's errors refer to one of those programs.
    pub fn test_file(number: usize) -> String {
        format!("script_{number}.rs")
    }
}

/// The statements that let a trace show the program's lines.
fn quoting(program: &Program) -> String {
    let statement =
        |(file, text): &_| format!("    zuzu_runtime::thrown::quote_from({file:?}, {text:?});\n");
    program.quotable.iter().map(statement).collect()
}
