//! The usual mistakes of people who come from other languages, and what to write instead.
//!
//! These are looked for only once the grammar has given up, so they never refuse a valid script.

use super::explain::token_at;
use super::survey::Failure;
use super::tree::Rule;
use crate::source::Span;

pub struct Mistake {
    pub span: Span,
    pub message: String,
    pub help: String,
}

pub fn recognise(text: &str, failure: &Failure) -> Option<Mistake> {
    let recognisers = [
        foreign_keyword,
        hash_comment,
        foreign_operator,
        equals_for_assignment,
        lowercase_exponent,
        curly_quote,
        array_pattern,
        spread_in_literal,
        unknown_modifier,
        misplaced_modifier,
    ];
    recognisers.iter().find_map(|recognise| recognise(text, failure))
}

fn mistake(span: Span, message: impl Into<String>, help: impl Into<String>) -> Option<Mistake> {
    Some(Mistake { span, message: message.into(), help: help.into() })
}

/// The starts of the statements around the failure, innermost first.
fn statement_starts(failure: &Failure) -> impl Iterator<Item = usize> {
    let statements = failure.within.iter().filter(|(rule, _)| *rule == Rule::statement);
    statements.map(|&(_, start)| start)
}

/// Another language's keyword reads as a name, so the grammar gives up somewhere after it:
/// `elsif ( x ) { … }` is a call and a key until the braces turn out to hold statements.
fn foreign_keyword(text: &str, failure: &Failure) -> Option<Mistake> {
    let span = token_at(text, statement_starts(failure).next()?);
    let word = &text[span.range()];
    let fails_at_once = text.get(span.end as usize..failure.at)?.trim().is_empty();
    let instead = match word {
        "elsif" | "elseif" | "elif" => "else if",
        "foreach" => "for",
        "var" | "my" if fails_at_once => "let",
        "def" | "func" | "sub" if fails_at_once => "function",
        _ => return None,
    };
    mistake(span, format!("`{word}` is not a keyword"), format!("write `{instead}`"))
}

fn hash_comment(text: &str, failure: &Failure) -> Option<Mistake> {
    let start = statement_starts(failure).next()?;
    text[start..].strip_prefix("# ")?;
    let message = "`#` counts the items of a collection, and does not begin a comment";
    mistake(token_at(text, start), message, "begin a comment with `//`")
}

/// The front of such an operator is often a real one, so the failure may be in the middle of it.
fn foreign_operator(text: &str, failure: &Failure) -> Option<Mistake> {
    const OPERATORS: &[(&str, &str)] = &[
        ("===", "write `==` or `≡`, which already compares types"),
        ("!==", "write `!=` or `≢`, which already compares types"),
        ("&&", "write `and` or `⋀`"),
        ("||", "write `or` or `⋁`; `?:` gives a fallback for null"),
        ("??", "write `?:`"),
        ("<>", "write `≠` for numbers, or `ne` for strings"),
        ("=>", "write `key: value` for a pair, or `fn x -> value` for a lambda"),
        (".=", "write `_=` to append to a string"),
        ("%", "write `mod` for the remainder"),
    ];
    OPERATORS.iter().find_map(|&(operator, help)| {
        let mut starts = failure.at.saturating_sub(operator.len() - 1)..=failure.at;
        let start = starts.find(|&at| text.as_bytes()[at..].starts_with(operator.as_bytes()))?;
        let span = Span::new(start, start + operator.len());
        mistake(span, format!("`{operator}` is not an operator"), help)
    })
}

/// After an expression `=` is a comparison and parses. Failing at one means that a name is being
/// declared.
fn equals_for_assignment(text: &str, failure: &Failure) -> Option<Mistake> {
    text[failure.at..].strip_prefix('=')?;
    let declares = match failure.mark {
        Rule::expected_semicolon | Rule::expected_member | Rule::expected_assign => true,
        Rule::unclosed => {
            matches!(failure.parent(), Rule::parameters | Rule::pattern | Rule::group)
        }
        _ => false,
    };
    if !declares {
        return None;
    }
    let help = "`:=` gives a name its value, and `=` compares numbers";
    mistake(token_at(text, failure.at), "expected `:=`, found `=`", help)
}

fn lowercase_exponent(text: &str, failure: &Failure) -> Option<Mistake> {
    let is_digit = |c: char| c.is_ascii_digit();
    let (before, rest) = text.split_at(failure.at);
    before.strip_suffix(is_digit)?;
    let exponent = rest.strip_prefix('e')?;
    let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    let after = digits.strip_prefix(is_digit)?.trim_start_matches(is_digit);
    let start = before.trim_end_matches(|c| is_digit(c) || c == '.').len();
    let span = Span::new(start, text.len() - after.len());
    let help = format!("write `{}`", text[span.range()].to_uppercase());
    mistake(span, "an exponent takes a capital `E`", help)
}

fn curly_quote(text: &str, failure: &Failure) -> Option<Mistake> {
    text[failure.at..].strip_prefix(['“', '”', '„', '‘', '’'])?;
    let span = token_at(text, failure.at);
    let help = "write the straight quote `\"`; word processors replace it as you type";
    mistake(span, "a curly quote cannot begin a string", help)
}

fn array_pattern(text: &str, failure: &Failure) -> Option<Mistake> {
    text[failure.at..].strip_prefix('[')?;
    if failure.mark != Rule::expected_name || failure.parent() != Rule::declaration {
        return None;
    }
    let help = "arrays are unpacked with braces too: `let { a, b } := array`";
    mistake(token_at(text, failure.at), "expected a name, found `[`", help)
}

fn spread_in_literal(text: &str, failure: &Failure) -> Option<Mistake> {
    text[failure.at..].strip_prefix("...")?;
    let help = match failure.parent() {
        Rule::array => "add the items with a call, as in `array.push(...more)`",
        Rule::set => "join the sets with `union`",
        Rule::dict => "`first default second` has the entries of both",
        _ => return None,
    };
    let span = Span::new(failure.at, failure.at + "...".len());
    mistake(span, "`...` spreads only into the arguments of a call", help)
}

fn unknown_modifier(text: &str, failure: &Failure) -> Option<Mistake> {
    text[failure.at..].strip_prefix(char::is_alphabetic)?;
    if failure.mark != Rule::expected_weak {
        return None;
    }
    let span = token_at(text, failure.at);
    let message = format!("`but {}` is not a modifier", &text[span.range()]);
    mistake(span, message, "the only one is `but weak`")
}

fn misplaced_modifier(text: &str, failure: &Failure) -> Option<Mistake> {
    text[failure.at..].strip_prefix("but weak")?;
    let span = Span::new(failure.at, failure.at + "but weak".len());
    let help =
        "it goes after a declaration or a `:=`; collections have methods such as `push_weak`";
    mistake(span, "`but weak` is not valid here", help)
}
