//! Puts a grammar's mark into words.

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::comments::Trivia;
use crate::syntax::explain::{describe, token_at};

/// `opener` is the innermost bracket that may still be open.
pub fn mark(
    source: &Arc<Source>,
    mark: &str,
    at: usize,
    opener: Option<Span>,
    trivia: &Trivia,
) -> Diagnostic {
    let text = source.text();
    let unclosed = opener.filter(|_| mark == "unclosed");
    let expected = match unclosed.map(|opener| &text[opener.range()]) {
        Some(opener) => format!("`{}` to close `{opener}`", closer(opener)),
        None => expectation(mark).to_owned(),
    };
    let token = token_at(text, at);
    let (found, is_at_end) = match &text[token.range()] {
        "\n" => ("the end of the line".to_owned(), true),
        token => (describe(token), token.is_empty()),
    };
    let previous_end = trivia.trim(Span::new(0, at)).end;
    let here = if is_at_end { Span { start: previous_end, end: previous_end } } else { token };
    let message = format!("expected {expected}, found {found}");
    match unclosed {
        // Where the text gives out is no clue to what is missing.
        Some(opener) if is_at_end => Diagnostic::error(source, opener, message),
        Some(opener) => {
            Diagnostic::error(source, here, message).with_related(opener, "it opens here")
        }
        None => Diagnostic::error(source, here, message),
    }
}

fn closer(opener: &str) -> &str {
    match opener {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        "{{" => "}}",
        "/*" => "*/",
        "func" | "if" | "loop" | "while" => "end",
        quote => quote,
    }
}

fn expectation(mark: &str) -> &'static str {
    match mark.trim_start_matches("expected_") {
        "block" => "`{` to begin a block",
        "catch" => "`catch` after the `try` block",
        "colon" => "`:`",
        "else" => "`else`",
        "equals" => "`=` and a value",
        "from" => "`from`",
        "function" => "`func`",
        "in" => "`in` after the loop's variable",
        "modifier" => "a modifier such as `r2` or `10x`",
        "name" => "a name",
        "paren" => "`(`",
        "semicolon" => "`;`",
        "statement" => "a statement",
        "string" => "a path in quotes",
        _ => "an expression",
    }
}
