//! The parser, from text to tree or message.

mod comments;
mod limits;
mod messages;
mod trees;

use std::sync::Arc;

use zuzu_compiler::diagnostic::Diagnostic;
use zuzu_compiler::source::Source;
use zuzu_compiler::syntax::ast::Program;

fn try_parse(text: &str) -> Result<Program, Diagnostic> {
    zuzu_compiler::syntax::parse(&Arc::new(Source::new("script.zzs", text)))
}

#[track_caller]
fn parse(text: &str) -> Program {
    try_parse(text).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn refusal(text: &str) -> Diagnostic {
    match try_parse(text) {
        Ok(_) => panic!("this should not parse: {text}"),
        Err(error) => error,
    }
}
