//! `zz2rs repl`: read, evaluate and print.

mod editor;
mod input;
mod transcript;

use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, ensure};
use signal_hook::consts::SIGINT;
use signal_hook::flag;
use zuzu_compiler::language::Language;
use zuzu_compiler::source::Source;
use zuzu_runtime::{interrupt, output};
use zuzu_std::engine::{self, Session};

use self::editor::Editor;
use self::transcript::Transcript;
use crate::args::Compiler;
use crate::report;

/// What messages call an input.
const FILE: &str = "<repl>";

const COMMANDS: [(&str, &str); 3] = [
    (":help", "Show this. Tab completes a name, and Ctrl-C stops what is running."),
    (":quit", "Leave, as Ctrl-D does."),
    (":rust", "Show the Rust of the last input, with the declarations that it uses."),
];

pub fn repl(compiler: &Compiler) -> Result<ExitCode> {
    let (options, mut editor) = (compiler.options(), Editor::new()?);
    let is_supported = options.language.is_none_or(|language| language == Language::ZuzuScript);
    ensure!(is_supported, "the REPL speaks only ZuzuScript");
    // Code that cannot notice the first Ctrl-C, such as a read from a pipe, is ended by a second.
    flag::register_conditional_default(SIGINT, Arc::clone(interrupt::flag()))?;
    flag::register(SIGINT, Arc::clone(interrupt::flag()))?;

    let mut outcome = Ok(());
    let status = engine::converse(&options.settings(&compiler.loader(FILE)), &mut |session| {
        let mut repl = Repl { session, compiler, transcript: Transcript::default() };
        for module in &options.preload {
            repl.evaluate(format!("from {module} import *;"));
        }
        outcome = repl.converse(&mut editor);
    });
    outcome.map(|()| status)
}

struct Repl<'a> {
    session: &'a mut Session,
    compiler: &'a Compiler,
    transcript: Transcript,
}

impl Repl<'_> {
    fn converse(&mut self, editor: &mut Editor) -> Result<()> {
        while let Some(text) = editor.read(self.session.names())? {
            match text.trim() {
                "" => {}
                ":quit" => break,
                ":help" => COMMANDS.iter().for_each(|(name, job)| show(&format!("{name}  {job}"))),
                ":rust" => match self.transcript.last_in_rust(self.compiler) {
                    Ok(rust) => show(rust.trim_end()),
                    Err(error) => report::print(&report::describe(&error)),
                },
                unknown if unknown.starts_with(':') => {
                    report::note(&format!("there is no command `{unknown}`; try `:help`"));
                }
                _ => self.evaluate(text),
            }
        }
        Ok(())
    }

    fn evaluate(&mut self, text: String) {
        let mut input = match self.session.prepare(Source::new(FILE, &text)) {
            Ok(input) => input,
            Err(error) => return report::print(&report::render(&[*error])),
        };
        report::print(&report::render(&input.warnings));
        let new_names = std::mem::take(&mut input.new_names);
        interrupt::flag().store(false, Relaxed);
        let value = self.session.evaluate(input);
        let shown = value.and_then(|value| value.as_ref().map(engine::literal).transpose());
        self.transcript.add(text, new_names, shown.is_ok());
        let is_interrupted = interrupt::flag().swap(false, Relaxed);
        match shown {
            Ok(shown) => shown.iter().for_each(|literal| show(literal)),
            Err(_) if is_interrupted => output::write_error(b"interrupted\n"),
            Err(thrown) => {
                output::write_error(format!("uncaught exception: {thrown}\n").as_bytes())
            }
        }
        output::flush();
    }
}

fn show(text: &str) {
    output::write(format!("{text}\n").as_bytes());
    output::flush();
}
