//! `std/tui`: colour, and a line editor.

use std::cell::RefCell;
use std::io::{self, IsTerminal};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};
use zuzu_runtime::output;
use zuzu_std_core::environment;
use zuzu_std_core::prelude::*;

module! {
    /// Coloured text, and reading a line at the terminal.
    functions: functions;
}

/// In the order of their codes, from 30.
const COLOURS: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

#[library::functions]
pub mod functions {
    use super::*;

    /// The escape character, which starts a terminal's control sequences.
    pub fn ansi_esc() -> Str {
        text!("\x1b")
    }

    /// Whether standard output is a terminal that shows colour, and `NO_COLOR` is not set.
    pub fn supports_ansi() -> bool {
        is_capable_terminal() && environment::get("NO_COLOR").is_none_or(|value| value.is_empty())
    }

    /// The text in a colour such as `red`, if the terminal shows that, and otherwise as it is.
    pub fn colour_text(text: Option<&Str>, colour: Option<&Str>) -> Str {
        let [text, colour] = [text, colour].map(|given| given.cloned().unwrap_or_default());
        let colour = colour.to_lower();
        match (30..).zip(COLOURS).find(|(_, name)| *name == colour.as_str() && supports_ansi()) {
            Some((code, _)) => format!("\x1b[{code}m{text}\x1b[0m").into(),
            None => text,
        }
    }

    /// Prints text at once, coloured as by `colour_text`.
    pub fn write(text: Option<&Str>, colour: Option<&Str>) {
        output::write(colour_text(text, colour).as_str().as_bytes());
        output::flush();
    }

    /// Prints text and a line ending, coloured as by `colour_text`.
    pub fn write_line(text: Option<&Str>, colour: Option<&Str>) {
        output::write((colour_text(text, colour) + "\n").as_str().as_bytes());
    }

    /// Asks for a line, and gives `default` for an empty answer or none. At a terminal, Tab offers
    /// what `completion` gives for the text before the cursor.
    pub fn readline(
        prompt: Option<&Str>,
        default: Option<&Str>,
        completion: Option<Completion>,
    ) -> Result<Str> {
        let [prompt, default] = [prompt, default].map(|given| given.cloned().unwrap_or_default());
        let line = match readline_supports_completion() {
            true => edit(prompt.as_str(), default.as_str(), completion.unwrap_or_default())?,
            false => {
                output::print(&prompt);
                output::flush();
                let mut line = String::new();
                io::stdin().read_line(&mut line).map_err(unreadable)?;
                line.trim_end_matches(['\r', '\n']).into()
            }
        };
        Ok(if line.is_empty() { default } else { line.into() })
    }

    /// Whether `readline` is at a terminal, where it can edit and complete.
    pub fn readline_supports_completion() -> bool {
        is_capable_terminal() && io::stdin().is_terminal()
    }

    /// The paths that start with `text`, in order. A folder's ends with a separator.
    pub fn filename_completions(text: Option<&Str>) -> ArrayRef<Str> {
        paths(text.map_or("", Str::as_str), true).into_iter().map(Str::from).collect()
    }

    /// The same as `filename_completions`, with only the folders.
    pub fn directory_completions(text: Option<&Str>) -> ArrayRef<Str> {
        paths(text.map_or("", Str::as_str), false).into_iter().map(Str::from).collect()
    }
}

fn is_capable_terminal() -> bool {
    io::stdout().is_terminal()
        && environment::get("TERM").map_or(cfg!(windows), |name| name != "dumb")
}

fn unreadable(error: impl std::fmt::Display) -> Thrown {
    Thrown::new(format!("readline failed: {error}"))
}

fn edit(prompt: &str, start: &str, completion: Completion) -> Result<String> {
    output::flush();
    let config = Config::builder().completion_type(CompletionType::List).build();
    let mut editor =
        Editor::<Completion, DefaultHistory>::with_config(config).map_err(unreadable)?;
    editor.set_helper(Some(completion));
    match editor.readline_with_initial(prompt, (start, "")) {
        Ok(line) => Ok(line),
        Err(ReadlineError::Eof | ReadlineError::Interrupted) => {
            editor.helper().and_then(|it| it.thrown.take()).map_or(Ok(String::new()), Err)
        }
        Err(error) => Err(unreadable(error)),
    }
}

/// Offers what a script's function gives for the text before the cursor.
#[derive(Default)]
struct Completion {
    callback: Value,
    thrown: RefCell<Option<Thrown>>,
}

impl Parameter<'_> for Completion {
    const TAKES: &'static str = "Value<Function,Null>";

    fn take(value: &Value, _: &str) -> Result<Self> {
        match value.kind() {
            Kind::Null | Kind::Function(_) => {
                Ok(Self { callback: value.clone(), ..Self::default() })
            }
            _ => Err(Thrown::new("readline completion must be Function or null")),
        }
    }
}

impl Completion {
    fn candidates(&self, text: &str) -> Result<Vec<String>> {
        if self.callback.is_null() {
            return Ok(Vec::new());
        }
        let offered = self.callback.invoke(&[&text.into()])?.members().unwrap_or_default();
        offered.iter().map(|candidate| Ok(candidate.render()?.to_string())).collect()
    }
}

impl Completer for Completion {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        self.candidates(&line[..cursor]).map(|candidates| (0, candidates)).map_err(|thrown| {
            self.thrown.replace(Some(thrown));
            ReadlineError::Interrupted
        })
    }
}

impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Completion {}
impl rustyline::validate::Validator for Completion {}
impl rustyline::Helper for Completion {}

fn paths(text: &str, includes_files: bool) -> Vec<String> {
    if program::is_denied("fs") {
        return Vec::new();
    }
    let (folder, start) = text.split_at(text.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let entries = std::fs::read_dir(if folder.is_empty() { "." } else { folder });
    let candidate = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok().filter(|name| name.starts_with(start))?;
        match entry.path().is_dir() {
            true => Some(format!("{folder}{name}{}", std::path::MAIN_SEPARATOR)),
            false => includes_files.then(|| format!("{folder}{name}")),
        }
    };
    let mut found = Vec::from_iter(entries.into_iter().flatten().flatten().filter_map(candidate));
    found.sort();
    found
}
