//! Puts a syntax error into words: what was expected, what was found, and what is still open.

use std::sync::Arc;

use super::comments::Trivia;
use super::common_mistakes;
use super::survey::Failure;
use super::tree::Rule;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};

pub fn explain(source: &Arc<Source>, failure: &Failure, trivia: &Trivia) -> Diagnostic {
    let text = source.text();
    let bracket = failure.within.iter().find_map(|&(rule, start)| Bracket::of(rule, text, start));
    if let (Rule::unclosed, Some(quote)) = (failure.mark, &bracket)
        && quote.is_quote
    {
        return unclosed_quote(source, quote);
    }
    if let Some(mistake) = common_mistakes::recognise(text, failure) {
        return Diagnostic::error(source, mistake.span, mistake.message).with_help(mistake.help);
    }

    let found = token_at(text, failure.at);
    let at_end = failure.at == text.len();
    let (expected, help) = match (failure.mark, &bracket) {
        (Rule::unclosed, Some(Bracket { closer, noun, .. })) => {
            let help =
                lacks_comma(text, failure).then_some("if this is another item, put `,` before it");
            (format!("`{closer}` to close this {noun}"), help)
        }
        _ => {
            let (expected, help) = expectation(failure);
            (expected.to_owned(), help)
        }
    };
    let message = format!("expected {expected}, found {}", describe(&text[found.range()]));

    // What is missing at the end of a line belongs there, not at the next thing in the file.
    let previous_end = trivia.trim(Span::new(0, failure.at)).end;
    let on_later_line = source.line(previous_end) < source.line(found.start);
    let span = if at_end || (on_later_line && failure.mark == Rule::expected_semicolon) {
        Span { start: previous_end, end: previous_end }
    } else {
        found
    };

    let mut diagnostic = Diagnostic::error(source, span, message);
    if let Some(bracket) = bracket.filter(|_| at_end || failure.mark == Rule::unclosed) {
        let label = format!("the {} opens here", bracket.noun);
        diagnostic = diagnostic.with_related(bracket.opener, label);
    }
    diagnostic.help = help.map(str::to_owned);
    diagnostic
}

/// Whether a list stops short at what looks like its next item.
fn lacks_comma(text: &str, failure: &Failure) -> bool {
    use Rule::{arguments, array, bag, dict, pair_list, parameters, pattern, set};
    let in_list = matches!(
        failure.parent(),
        arguments | parameters | pattern | array | set | bag | dict | pair_list
    );
    in_list && text[failure.at..].starts_with(|c: char| c.is_alphanumeric() || "\"'`".contains(c))
}

/// Where the text of a string gives out is no clue, so this points at its opening quote.
fn unclosed_quote(source: &Arc<Source>, quote: &Bracket) -> Diagnostic {
    let Bracket { closer, noun, .. } = *quote;
    let message = format!("expected {} to close this {noun}", code(closer));
    let diagnostic = Diagnostic::error(source, quote.opener, message);
    match closer {
        "\"" | "'" => {
            let triple = code(&closer.repeat(3));
            diagnostic.with_help(format!("a {noun} that spans lines goes between {triple}"))
        }
        _ => diagnostic,
    }
}

/// What the mark stands for, and any advice that always goes with it.
fn expectation(failure: &Failure) -> (&'static str, Option<&'static str>) {
    let with_help = |expected, help| (expected, Some(help));
    let expected = match (failure.mark, failure.parent()) {
        (Rule::expected_arrow, _) => "`->` before the lambda's body",
        (Rule::expected_assign, _) => "`:=` and the value to unpack",
        (Rule::expected_block, Rule::class | Rule::trait_) => "`{` or `;`",
        (Rule::expected_block, _) => "`{` to begin a block",
        (Rule::expected_case, _) => "`case` or `default`",
        (Rule::expected_catch, _) => "`catch` after the `try` block",
        (Rule::expected_colon, Rule::then) => "`:` and the value for when the condition is false",
        (Rule::expected_colon, Rule::case) => "`:` to begin this case",
        (Rule::expected_colon, _) => "`:` after the key",
        (Rule::expected_comparator, _) => "a comparison operator such as `eq`",
        (Rule::expected_import, _) => "`import` after the module's name",
        (Rule::expected_in, _) => {
            return with_help(
                "`in` after the loop's variable",
                "to count, write `for ( let i in [ 1 ... 10 ] )`",
            );
        }
        (Rule::expected_member, Rule::trait_body) => {
            return with_help("a method", "only a class can have fields and static methods");
        }
        (Rule::expected_member, _) => {
            "a member that begins with `let`, `const`, `method` or `class`"
        }
        (Rule::expected_method, _) => "`method`",
        (Rule::expected_module, _) => "a module's name, such as `std/string`",
        (Rule::expected_name, Rule::member) => "a method's name after `.`",
        (Rule::expected_name, Rule::new) => "a class after `new`",
        (Rule::expected_name, Rule::lambda) => "the lambda's parameters",
        (Rule::expected_name, _) => "a name",
        (Rule::expected_open, Rule::branch | Rule::while_loop) => "`(` before the condition",
        (Rule::expected_open, Rule::for_loop) => "`(` after `for`",
        (Rule::expected_open, Rule::switch) => "`(` after `switch`",
        (Rule::expected_open, Rule::new | Rule::super_call | Rule::dynamic_call) => {
            "`(` to begin the arguments"
        }
        (Rule::expected_open, _) => "`(` to begin the parameters",
        (Rule::expected_semicolon, _) => "`;` to end the statement",
        (Rule::expected_statement, _) => "a statement",
        (Rule::expected_weak, _) => "`weak` after `but`",
        _ => "an expression",
    };
    (expected, None)
}

/// A construct that has been opened and must be closed.
struct Bracket {
    opener: Span,
    closer: &'static str,
    noun: &'static str,
    /// Whether it holds text, as opposed to code.
    is_quote: bool,
}

impl Bracket {
    fn of(rule: Rule, text: &str, start: usize) -> Option<Self> {
        /// Longest first.
        const PAIRS: &[(&str, &str)] = &[
            ("\"\"\"", "\"\"\""),
            ("'''", "'''"),
            ("```", "```"),
            ("<<<", ">>>"),
            ("<<", ">>"),
            ("{{", "}}"),
            ("${", "}"),
            (".(", ")"),
            ("/*", "*/"),
            ("\"", "\""),
            ("'", "'"),
            ("`", "`"),
            ("/", "/"),
            ("(", ")"),
            ("[", "]"),
            ("{", "}"),
            ("«", "»"),
            ("⌊", "⌋"),
            ("⌈", "⌉"),
        ];
        let (noun, is_quote) = match rule {
            Rule::string => ("string", true),
            Rule::bytes => ("binary string", true),
            Rule::template => ("template", true),
            Rule::regexp => ("regexp", true),
            Rule::comment => ("comment", true),
            Rule::group | Rule::floor_group | Rule::ceil_group => ("bracket", false),
            Rule::caught | Rule::for_header | Rule::switch_header => ("bracket", false),
            Rule::arguments | Rule::dynamic_call => ("call", false),
            Rule::parameters => ("parameter list", false),
            Rule::subscript => ("index", false),
            Rule::key_access => ("key", false),
            Rule::interpolation => ("interpolation", false),
            Rule::array => ("array", false),
            Rule::set => ("set", false),
            Rule::bag => ("bag", false),
            Rule::dict => ("dict", false),
            Rule::pair_list => ("pair list", false),
            Rule::pattern => ("list of names", false),
            Rule::block => ("block", false),
            Rule::switch_body => ("switch", false),
            Rule::class_body => ("class", false),
            Rule::trait_body => ("trait", false),
            _ => return None,
        };
        let &(opener, closer) = PAIRS.iter().find(|(opener, _)| {
            text[start..].starts_with(opener) && (*opener != "{{" || rule == Rule::pair_list)
        })?;
        let opener = Span::new(start, start + opener.len());
        Some(Self { opener, closer, noun, is_quote })
    }
}

/// The word or number at `at`, or else the one character there.
pub fn token_at(text: &str, at: usize) -> Span {
    let rest = &text[at..];
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let length = match rest.len() - rest.trim_start_matches(is_word).len() {
        0 => rest.chars().next().map_or(0, char::len_utf8),
        length => length,
    };
    Span::new(at, at + length)
}

pub fn describe(token: &str) -> String {
    const LONGEST_QUOTED: usize = 40;
    match token.chars().next() {
        None => "the end of the file".to_owned(),
        Some('"' | '\'') => "a string".to_owned(),
        Some('`') => "a template".to_owned(),
        Some(c) if !c.is_ascii_graphic() && c.escape_debug().len() > 1 => {
            format!("the invisible character U+{:04X}", u32::from(c))
        }
        Some(_) if token.len() > LONGEST_QUOTED => "a long word".to_owned(),
        Some(_) => code(token),
    }
}

/// Quotes source text for a message. Backticks cannot be quoted in backticks.
fn code(text: &str) -> String {
    if text.contains('`') { text.to_owned() } else { format!("`{text}`") }
}
