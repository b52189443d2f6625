//! POD as rustdoc.
//!
//! [`blocks`] and [`codes`] read it, and [`layout`] and [`markdown`] write it. Any text is valid
//! POD: what is malformed comes out as it was written.

mod blocks;
mod codes;
mod entities;
mod layout;
mod markdown;

use zuzu_compiler::syntax;

/// The POD of a script or module as `//!` lines, or nothing if it has none.
pub fn rustdoc(script: &str) -> String {
    // Spares most files without POD a second parse.
    if !script.lines().any(|line| line.starts_with('=')) {
        return String::new();
    }
    let pod = syntax::pod(script).join("\n");
    layout::lines(&blocks::parse(&pod)).iter().map(|line| doc_comment(line)).collect()
}

/// Spells out the characters that rustc refuses in a comment.
fn doc_comment(line: &str) -> String {
    let mut comment = String::from("//! ");
    for character in line.chars() {
        let turns_text = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if turns_text || character.is_control() {
            comment.extend(character.escape_unicode());
        } else {
            comment.push(character);
        }
    }
    format!("{}\n", comment.trim_end())
}
