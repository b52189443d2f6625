//! `std/tui`: colour, and a line editor.

use std::cell::RefCell;
use std::io::{self, IsTerminal};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};
use zuzu_runtime::output;
use zuzu_runtime::prelude::*;
use zuzu_std_core::{environment, exports};

exports! {
    ansi_esc = function(ansi_esc),
    supports_ansi = function(supports_ansi),
    colour_text = function(colour_text),
    write = function(write),
    write_line = function(write_line),
    readline = function(readline),
    readline_supports_completion = function(readline_supports_completion),
    filename_completions = function(filename_completions),
    directory_completions = function(directory_completions),
}

/// In the order of their codes, from 30.
const COLOURS: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

fn ansi_esc(args: Args) -> Result<Value> {
    args.exactly().map(|[]| "\x1b".into())
}

fn is_capable_terminal() -> bool {
    io::stdout().is_terminal()
        && environment::get("TERM").map_or(cfg!(windows), |name| name != "dumb")
}

fn shows_colour() -> bool {
    is_capable_terminal() && environment::get("NO_COLOR").is_none_or(|value| value.is_empty())
}

fn can_edit() -> bool {
    is_capable_terminal() && io::stdin().is_terminal()
}

fn supports_ansi(args: Args) -> Result<Value> {
    args.exactly().map(|[]| shows_colour().into())
}

fn readline_supports_completion(args: Args) -> Result<Value> {
    args.exactly().map(|[]| can_edit().into())
}

fn coloured(args: Args) -> Result<String> {
    args.expect(0, 2)?;
    let (text, colour) = (args.get(0).render()?, args.get(1).render()?.to_lower());
    Ok(match (30..).zip(COLOURS).find(|(_, name)| *name == colour.as_str() && shows_colour()) {
        Some((code, _)) => format!("\x1b[{code}m{text}\x1b[0m"),
        None => text.to_string(),
    })
}

fn colour_text(args: Args) -> Result<Value> {
    coloured(args).map(Value::from)
}

fn write(args: Args) -> Result<Value> {
    output::write(coloured(args)?.as_bytes());
    output::flush();
    Ok(Value::NULL)
}

fn write_line(args: Args) -> Result<Value> {
    output::write((coloured(args)? + "\n").as_bytes());
    Ok(Value::NULL)
}

/// An empty answer, or none at all, gives the default.
fn readline(args: Args) -> Result<Value> {
    args.expect(0, 3)?;
    let (prompt, default, callback) = (args.get(0).render()?, args.get(1).render()?, args.get(2));
    if !callback.is_null() && !matches!(callback.kind(), Kind::Function(_)) {
        return Err(Thrown::new("readline completion must be Function or null"));
    }
    let line = match can_edit() {
        true => edit(prompt.as_str(), default.as_str(), callback)?,
        false => {
            output::print(&prompt);
            output::flush();
            let mut line = String::new();
            io::stdin().read_line(&mut line).map_err(unreadable)?;
            line.trim_end_matches(['\r', '\n']).into()
        }
    };
    Ok(if line.is_empty() { default.into() } else { line.into() })
}

fn unreadable(error: impl std::fmt::Display) -> Thrown {
    Thrown::new(format!("readline failed: {error}"))
}

fn edit(prompt: &str, start: &str, callback: Value) -> Result<String> {
    output::flush();
    let config = Config::builder().completion_type(CompletionType::List).build();
    let mut editor =
        Editor::<Completion, DefaultHistory>::with_config(config).map_err(unreadable)?;
    editor.set_helper(Some(Completion { callback, thrown: RefCell::default() }));
    match editor.readline_with_initial(prompt, (start, "")) {
        Ok(line) => Ok(line),
        Err(ReadlineError::Eof | ReadlineError::Interrupted) => {
            editor.helper().and_then(|it| it.thrown.take()).map_or(Ok(String::new()), Err)
        }
        Err(error) => Err(unreadable(error)),
    }
}

/// Offers what a script's function gives for the text before the cursor.
struct Completion {
    callback: Value,
    thrown: RefCell<Option<Thrown>>,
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

fn filename_completions(args: Args) -> Result<Value> {
    paths(args, true)
}

fn directory_completions(args: Args) -> Result<Value> {
    paths(args, false)
}

/// The paths that start with some text, in order. A folder's ends with a separator.
fn paths(args: Args, includes_files: bool) -> Result<Value> {
    args.expect(0, 1)?;
    if program::is_denied("fs") {
        return Ok(Array::of(Vec::new()));
    }
    let text = args.get(0).render()?;
    let (folder, start) =
        text.as_str().split_at(text.as_str().rfind(std::path::is_separator).map_or(0, |at| at + 1));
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
    Ok(found.into_iter().map(Value::from).collect::<Array>().into())
}
