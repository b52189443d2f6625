//! Where one input ends, and the next begins.

use std::sync::Arc;

use zuzu_compiler::source::Source;
use zuzu_compiler::syntax;

use super::FILE;

/// The words that can carry on a statement that is whole without them.
const SEQUELS: [&str; 2] = ["else", "catch"];

pub enum Progress {
    Unfinished,
    /// It is whole, but the next line may [belong](belongs) to it.
    Open,
    Finished,
}

pub fn progress(text: &str) -> Progress {
    if syntax::is_unfinished(text) || ends_in_block(text) && is_faulty(text) {
        Progress::Unfinished
    } else if SEQUELS.iter().any(|word| syntax::is_unfinished(&format!("{text}\n{word}"))) {
        Progress::Open
    } else {
        Progress::Finished
    }
}

/// Whether `line` is more of an open input, or leaves that undecided.
pub fn belongs(line: &str) -> bool {
    let line = line.trim_start();
    let word = line.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    SEQUELS.contains(&word) || line.is_empty() || line.starts_with("//") || line.starts_with("/*")
}

/// After a syntax error, the rest of a block must not run as inputs of its own. The parser cannot
/// say where that ends, so this goes by the braces that end and begin lines.
fn ends_in_block(text: &str) -> bool {
    let lines = || text.lines().map(str::trim);
    lines().filter(|line| line.ends_with('{')).count()
        > lines().filter(|line| line.starts_with('}')).count()
}

fn is_faulty(text: &str) -> bool {
    syntax::parse(&Arc::new(Source::new(FILE, syntax::as_script(text.into())))).is_err()
}
