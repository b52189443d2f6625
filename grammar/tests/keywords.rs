//! `KEYWORDS` and the grammar agree.

use pest::Parser;
use pest_meta::ast::Expr;
use pest_meta::parser;
use zuzu_grammar::zuzu::{Grammar, KEYWORDS, Rule};

/// The words in a choice between literals, each of which may stand behind a lookahead.
fn words(expr: &Expr) -> Vec<&str> {
    match expr {
        Expr::Str(word) => vec![word],
        Expr::Choice(first, second) => [words(first), words(second)].concat(),
        Expr::Seq(guard, rest) if matches!(**guard, Expr::PosPred(_)) => words(rest),
        _ => panic!("this is not a list of words: {expr}"),
    }
}

#[test]
fn the_keywords_are_the_reserved_words() {
    let grammar = parser::parse(parser::Rule::grammar_rules, include_str!("../zuzu.pest")).unwrap();
    let rules = parser::consume_rules(grammar).unwrap();
    let mut reserved = words(&rules.iter().find(|rule| rule.name == "reserved").unwrap().expr);
    reserved.sort_unstable();
    assert_eq!(KEYWORDS, reserved);
}

/// A word under the wrong letter, or after a prefix of itself, would be listed and never matched.
#[test]
fn no_keyword_is_a_name_but_each_can_begin_one() {
    let is_name = |word: &str| Grammar::parse(Rule::identifier, word).is_ok();
    for keyword in KEYWORDS {
        assert!(!is_name(keyword), "{keyword}");
        assert!(is_name(&format!("{keyword}_")), "{keyword}_");
    }
}
