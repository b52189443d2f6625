//! The command line. The doc comments on its types are the help text and the man page.

use std::env;
use std::ffi::OsString;
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ErrorKind};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint};
use zuzu_compiler::files::FileLoader;
use zuzu_compiler::language::Language;
use zuzu_compiler::options::{CAPABILITIES, Options, Target};

use crate::distribution;

const ENVIRONMENT: &str = "\
Environment:
  ZUZULIB            Folders to search for modules, after those of -I
  ZUZU_STDLIB        The upstream library, searched after those
  ZZ2RS_CACHE        Where builds are cached, in place of the user's cache folder
  ZZ2RS_CACHE_LIMIT  The size bound of the cache, in MiB
  ZZ2RS_ENGINE       The default of --engine";

/// Compiles ZuzuScript to readable Rust
#[derive(Parser)]
#[command(
    version,
    after_long_help = ENVIRONMENT,
    arg_required_else_help = true,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub convert: Convert,
}

impl Cli {
    /// Adds the compiler options that the command implies.
    fn completed(mut self) -> Self {
        match &mut self.command {
            Some(
                Command::Serve(Serve { compiler, .. })
                | Command::Build(Build { server: true, compiler, .. }),
            ) => compiler.is_server = true,
            Some(Command::Test(Test { compiler, .. })) => _ = compiler.debug_level.get_or_insert(1),
            _ => {}
        }
        self
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a script, as a native executable or on the evaluator
    Run(Run),
    /// Build a script into one optimised executable
    Build(Build),
    /// Serve a web application over HTTP
    Serve(Serve),
    /// Report errors and warnings, without building
    Check(Check),
    /// Run test scripts that print TAP
    Test(Test),
    /// Read code, evaluate it and print its value
    Repl(Compiler),
    /// Manage the upstream modules that are written in ZuzuScript
    #[command(subcommand)]
    Stdlib(Stdlib),
    /// Empty the build cache
    Clean,
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page of zz2rs, or of one of its commands
    Man { command: Option<String> },
}

#[derive(Subcommand)]
pub enum Stdlib {
    /// Download them through cargo, for all your scripts
    Install,
}

#[derive(Args)]
pub struct Convert {
    /// The script to print as Rust, or - for standard input
    #[arg(required = true)]
    pub file: Option<PathBuf>,
    /// Write the Rust to this file
    #[arg(short, long, value_name = "OUT.rs")]
    pub output: Option<PathBuf>,
    /// Write a cargo project that builds without zz2rs
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with = "output")]
    pub project: Option<PathBuf>,
    /// What to print
    #[arg(long, value_enum, default_value_t = Emit::Rust, conflicts_with_all = ["output", "project"])]
    pub emit: Emit,
    #[command(flatten)]
    pub compiler: Compiler,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Emit {
    Rust,
    /// The typed IR, whose form can change in any release
    Ir,
}

#[derive(Args)]
#[command(override_usage = "zz2rs run [OPTIONS] <FILE> [ARGS]...\n       \
                            zz2rs run [OPTIONS] -e <CODE> [ARGS]...")]
pub struct Run {
    /// Run this code in place of a file; each -e is one line
    #[arg(short = 'e', value_name = "CODE", allow_hyphen_values = true)]
    pub code: Vec<String>,
    /// The script, or - for standard input. All that follows it is the script's arguments
    #[arg(
        value_name = "FILE",
        value_hint = ValueHint::AnyPath,
        trailing_var_arg = true,
        required_unless_present = "code"
    )]
    pub words: Vec<OsString>,
    #[command(flatten)]
    pub manner: Manner,
    #[command(flatten)]
    pub compiler: Compiler,
}

#[derive(Args)]
pub struct Build {
    /// The script, or - for standard input
    pub file: PathBuf,
    /// The executable to write [default: the script's name, without its extension]
    #[arg(short, long, value_name = "BINARY", required_if_eq("file", "-"))]
    pub output: Option<PathBuf>,
    /// Build an HTTP server for the script's __request__, which takes the options of `serve`
    #[arg(long)]
    pub server: bool,
    /// Carry this file or folder inside the executable, for paths made from __file__
    #[arg(long, value_name = "PATH")]
    pub embed: Vec<PathBuf>,
    /// Build for another machine, such as aarch64-unknown-linux-gnu
    #[arg(long, value_name = "TRIPLE")]
    pub target: Option<String>,
    /// Link the C library in too, so that it runs on any Linux with this processor
    #[arg(long = "static")]
    pub is_static: bool,
    /// Keep the symbols, which have the script's names, for a profiler or a debugger
    #[arg(long)]
    pub debug_info: bool,
    #[command(flatten)]
    pub compiler: Compiler,
}

#[derive(Args)]
pub struct Serve {
    /// The script, which declares __request__
    #[arg(value_name = "APP")]
    pub file: PathBuf,
    /// Where to listen [default: 127.0.0.1:3000]
    #[arg(long, value_name = "HOST:PORT")]
    listen: Option<String>,
    /// How many requests are handled at once [default: one per core]
    #[arg(long, value_name = "N")]
    workers: Option<NonZeroUsize>,
    /// How many more may wait, for each worker [default: 1024]
    #[arg(long, value_name = "N")]
    queue_depth: Option<usize>,
    /// The largest request body [default: 1048576]
    #[arg(long, value_name = "N")]
    max_body_bytes: Option<usize>,
    /// Replace a worker after so many requests [default: 0, never]
    #[arg(long, value_name = "N")]
    max_requests_per_worker: Option<usize>,
    /// How long a handler may run, or 0 for ever [default: 60]
    #[arg(long, value_name = "SECONDS")]
    request_timeout: Option<f64>,
    /// How long a client may stall [default: 30]
    #[arg(long, value_name = "SECONDS")]
    client_timeout: Option<NonZeroU32>,
    /// The file to log requests in, or - for standard error [default: -]
    #[arg(long, value_name = "PATH")]
    access_log: Option<PathBuf>,
    /// [default: text]
    #[arg(long, value_name = "FORMAT", value_parser = ["text", "json"])]
    access_log_format: Option<String>,
    /// Load the application, then exit
    #[arg(long)]
    pub check: bool,
    /// Start again whenever the script, or a module that it imports, changes
    #[arg(long, conflicts_with = "check")]
    pub reload: bool,
    #[command(flatten)]
    pub engine: EngineChoice,
    #[command(flatten)]
    pub compiler: Compiler,
}

impl Serve {
    /// The options that the server reads for itself, since it may be an executable of its own.
    pub fn for_server(&self) -> Vec<OsString> {
        fn word(value: Option<impl ToString>) -> Option<OsString> {
            value.map(|value| value.to_string().into())
        }
        let options = [
            ("--listen", word(self.listen.as_ref())),
            ("--workers", word(self.workers)),
            ("--queue-depth", word(self.queue_depth)),
            ("--max-body-bytes", word(self.max_body_bytes)),
            ("--max-requests-per-worker", word(self.max_requests_per_worker)),
            ("--request-timeout", word(self.request_timeout)),
            ("--client-timeout", word(self.client_timeout)),
            ("--access-log", self.access_log.clone().map(OsString::from)),
            ("--access-log-format", word(self.access_log_format.as_ref())),
        ];
        let given = options.into_iter().filter_map(|(name, value)| Some([name.into(), value?]));
        given.flatten().chain(self.check.then(|| "--check".into())).collect()
    }
}

#[derive(Args)]
pub struct Check {
    /// Scripts, modules or folders, or - for standard input [default: the whole distribution]
    #[arg(value_name = "PATH")]
    pub files: Vec<PathBuf>,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    /// List each function's variables that stay dynamic, and the lines that cause it
    #[arg(long, conflicts_with = "format")]
    pub explain_types: bool,
    #[command(flatten)]
    pub compiler: Compiler,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// For people, on standard error
    Text,
    /// For editors, as one array on standard output
    Json,
}

#[derive(Args)]
pub struct Test {
    /// Scripts, or folders to search for them [default: the distribution's tests]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// How many scripts run at once [default: one per core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Stop and fail a script that runs for longer
    #[arg(long, value_name = "SECONDS", default_value_t = 300)]
    pub timeout: u32,
    /// Show all that the scripts print, not only the failures
    #[arg(short, long)]
    pub verbose: bool,
    /// Build for another machine, and run through CARGO_TARGET_<TRIPLE>_RUNNER if that is set
    #[arg(long, value_name = "TRIPLE", conflicts_with = "engine")]
    pub target: Option<String>,
    #[command(flatten)]
    pub manner: Manner,
    #[command(flatten)]
    pub compiler: Compiler,
}

// The options of every command that runs scripts.
#[derive(Args)]
pub struct Manner {
    #[command(flatten)]
    pub engine: EngineChoice,
    /// Run again whenever a script, or a module that it imports, changes
    #[arg(long)]
    pub watch: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Engine {
    /// An executable that cargo builds
    Native,
    /// The evaluator, which starts at once and needs no toolchain
    Eval,
    /// The evaluator for tests and -e, and where a build would keep you waiting
    Auto,
}

#[derive(Args)]
pub struct EngineChoice {
    /// What runs the script [default: ZZ2RS_ENGINE, or else auto]
    #[arg(long, value_enum)]
    engine: Option<Engine>,
}

impl EngineChoice {
    pub fn chosen(&self) -> anyhow::Result<Engine> {
        match (self.engine, env::var_os("ZZ2RS_ENGINE").filter(|name| !name.is_empty())) {
            (None, Some(name)) => Engine::from_str(&name.to_string_lossy(), false).map_err(|_| {
                anyhow::anyhow!("ZZ2RS_ENGINE must be native, eval or auto, not {name:?}")
            }),
            (engine, _) => Ok(engine.unwrap_or(Engine::Auto)),
        }
    }
}

// The options of every command that compiles, spelt as the ZuzuScript interpreters spell them.
#[derive(Args)]
#[command(next_help_heading = "Compiler options")]
pub struct Compiler {
    /// The language of the script [default: by its extension, or else zuzu]
    #[arg(long, value_name = "LANGUAGE", value_parser = language_parser())]
    lang: Option<Language>,
    /// Search this folder for modules
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    include_dirs: Vec<PathBuf>,
    /// Import everything from these modules first
    #[arg(short = 'M', value_name = "MODULE", value_delimiter = ',')]
    preload: Vec<String>,
    /// Set the debug level; -d alone sets it to 1 [default: 1 for `test`, or else 0]
    #[arg(
        short = 'd',
        value_name = "LEVEL",
        num_args = 0..=1,
        require_equals = true,
        default_missing_value = "1"
    )]
    debug_level: Option<u32>,
    /// Deny these capabilities
    #[arg(long, value_name = "CAP", value_delimiter = ',', value_parser = CAPABILITIES)]
    deny: Vec<String>,
    /// Deny these modules
    #[arg(long, value_name = "MODULE", value_delimiter = ',')]
    denymodule: Vec<String>,
    /// Infer no types: every operator is a call into the runtime
    #[arg(long)]
    no_infer: bool,
    #[arg(skip)]
    is_server: bool,
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    let spelt =
        |language: Language| PossibleValue::new(language.name()).aliases(language.extensions());
    PossibleValuesParser::new(Language::ALL.map(spelt))
        .try_map(|name| Language::named(&name).ok_or("no such language"))
}

impl Compiler {
    pub fn options(&self) -> Options {
        Options {
            target: if self.is_server { Target::Server } else { Target::Executable },
            is_stoppable: self.is_server,
            language: self.lang,
            infer: !self.no_infer,
            preload: self.preload.clone(),
            debug_level: self.debug_level.unwrap_or(0),
            denied_capabilities: self.deny.clone(),
            denied_modules: self.denymodule.clone(),
            ..Options::default()
        }
    }

    /// The options for a program that is to run away from the sources of this script.
    pub fn options_for_shipping(&self, script: &str) -> Options {
        let carried_modules = distribution::own_modules(script.as_ref(), &self.include_dirs);
        Options { carried_modules, ..self.options() }
    }

    /// Finds the modules for the script of this name.
    pub fn loader(&self, script: &str) -> FileLoader {
        distribution::loader(script.as_ref(), &self.include_dirs)
    }
}

/// Parses a command line, or exits with help or a usage error.
///
/// The interpreters take `-d2` but leave `-d FILE` alone, which clap cannot express. So `-d2` is
/// respelt `-d=2`, and only after a refusal, which a script's own arguments never cause.
pub fn parse(mut words: Vec<OsString>) -> Cli {
    loop {
        let refusal = match Cli::try_parse_from(&words) {
            Ok(cli) => return cli.completed(),
            Err(refusal) => refusal,
        };
        let attached_level = words.iter_mut().find_map(|word| {
            let level: u32 = word.to_str()?.strip_prefix("-d")?.parse().ok()?;
            Some((word, level))
        });
        match attached_level {
            Some((word, level)) => *word = format!("-d={level}").into(),
            None => reword(refusal).exit(),
        }
    }
}

/// To clap, `zz2rs rnu a.zzs` is the file `rnu` followed by the command `a.zzs`.
fn reword(refusal: clap::Error) -> clap::Error {
    let (ErrorKind::ArgumentConflict, Some(word)) =
        (refusal.kind(), refusal.get(ContextKind::InvalidSubcommand))
    else {
        return refusal;
    };
    let message = format!(
        "unexpected argument '{word}': give one file, \
         or start with a command such as 'run', 'build', 'check' or 'test'"
    );
    Cli::command().error(ErrorKind::UnknownArgument, message)
}
