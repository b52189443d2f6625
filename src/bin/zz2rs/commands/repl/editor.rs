//! Reading inputs: line editing, history and completion.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Helper};
use zuzu_compiler::{bundled, syntax};

use super::COMMANDS;
use super::input::{self, Progress};

const MAX_HISTORY: usize = 1000;

pub struct Editor {
    lines: rustyline::Editor<Names, FileHistory>,
    /// None if the inputs are not typed, or there is nowhere to keep them.
    history: Option<PathBuf>,
    /// A line that was read to learn that the last input had ended, and belongs to the next.
    ahead: Option<String>,
}

impl Editor {
    pub fn new() -> Result<Self> {
        let config = Config::builder().completion_type(CompletionType::List);
        let config = config.max_history_size(MAX_HISTORY)?.check_cursor_position(false).build();
        let mut lines = rustyline::Editor::with_config(config)?;
        let history = history_file();
        // There is none the first time.
        let _ = history.as_ref().map(|file| lines.load_history(file));
        Ok(Self { lines, history, ahead: None })
    }

    /// The next input, over as many lines as it takes. `names` are offered as completions.
    pub fn read<'a>(&mut self, names: impl Iterator<Item = &'a str>) -> Result<Option<String>> {
        self.lines.set_helper(Some(Names(names.map(String::from).collect())));
        let (mut text, mut is_open) = (String::new(), false);
        loop {
            let prompt = if text.is_empty() { "zz> " } else { "... " };
            match self.ahead.take().map_or_else(|| self.lines.readline(prompt), Ok) {
                Err(ReadlineError::Interrupted) => return Ok(Some(String::new())),
                Ok(line) if is_open && line.trim().is_empty() && io::stdin().is_terminal() => break,
                Ok(line) if !is_open || input::belongs(&line) => text += &line,
                Err(ReadlineError::Eof) if text.is_empty() => return Ok(None),
                Err(ReadlineError::Eof) => break,
                Ok(line) => {
                    self.ahead = Some(line);
                    break;
                }
                Err(error) => return Err(error.into()),
            }
            is_open = match input::progress(&text) {
                Progress::Unfinished => false,
                Progress::Open => true,
                Progress::Finished => break,
            };
            text.push('\n');
        }
        self.lines.add_history_entry(text.trim_end())?;
        // A history that cannot be written is no reason to stop.
        let _ = self.history.as_ref().map(|file| self.lines.append_history(file));
        Ok(Some(syntax::as_script(text)))
    }
}

fn history_file() -> Option<PathBuf> {
    let folder = dirs::state_dir().or_else(dirs::data_local_dir)?.join("zz2rs");
    let is_kept = io::stdin().is_terminal() && std::fs::create_dir_all(&folder).is_ok();
    is_kept.then(|| folder.join("history"))
}

/// Those that are in scope.
struct Names(Vec<String>);

impl Names {
    /// The words that can come after `before`.
    fn after<'a>(&'a self, before: &str) -> Vec<&'a str> {
        let statement = before.rsplit([';', '{']).next().unwrap_or_default();
        match Vec::from_iter(statement.split_whitespace())[..] {
            _ if before == ":" => COMMANDS.iter().map(|(command, _)| &command[1..]).collect(),
            ["from"] => bundled::modules().map(|module| module.name).collect(),
            ["from", _] => vec!["import", "try"],
            ["from", module, ..] => {
                let exports = bundled::find(module).into_iter().flat_map(bundled::Module::exports);
                exports.map(|export| export.name).collect()
            }
            _ if before.ends_with('.') => Vec::new(),
            _ => {
                self.0.iter().map(String::as_str).chain(syntax::KEYWORDS.iter().copied()).collect()
            }
        }
    }
}

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let is_module = line[..at].split_whitespace().nth_back(1) == Some("from");
        let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '/' && is_module;
        let before = line[..at].trim_end_matches(is_in_word);
        let fitting =
            self.after(before).into_iter().filter(|it| it.starts_with(&line[before.len()..at]));
        Ok((before.len(), BTreeSet::from_iter(fitting).into_iter().map(String::from).collect()))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}
impl Validator for Names {}
impl Helper for Names {}
