//! The parser, from text to tree or message.

mod comments;
mod limits;
mod messages;
mod trees;

use std::sync::Arc;

use zz2rs::diagnostic::Diagnostic;
use zz2rs::source::Source;
use zz2rs::syntax::ast::Program;

fn try_parse(text: &str) -> Result<Program, Diagnostic> {
    zz2rs::syntax::parse(&Arc::new(Source::new("script.zzs", text)))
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
