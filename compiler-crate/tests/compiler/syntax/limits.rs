//! Deep, long and damaged input. A test here that backtracked exponentially would never end.

use zuzu_compiler::syntax::{MAX_CHAIN, MAX_NESTING};

use super::{parse, refusal, try_parse};

/// Each way to put one thing inside another, as what goes before and after it.
const NESTINGS: &[(&str, &str)] = &[
    ("(", ")"),
    ("[", "]"),
    ("« ", " »"),
    ("<<< ", " >>>"),
    ("⌊", "⌋"),
    ("{ k: ", " }"),
    ("{ (", "): 1 }"),
    ("{{ k: ", " }}"),
    ("`${", "}`"),
    ("/${", "}/"),
    ("f(", ")"),
    ("f((", "): 1)"),
    ("a[", ":]"),
    ("a{", "}"),
    ("a ? ", " : b"),
    ("do { ", " }"),
    ("do { if ( a ) { } else { ", " } }"),
    ("function ( a := ", " ) { }"),
    ("new ", "()"),
    ("fn x -> ", ""),
    ("-> ", ""),
    ("let a := ", ""),
    ("a := ", ""),
    ("a ** ", ""),
    ("a ? b : ", ""),
    ("a ◁ ", ""),
    ("!", ""),
];

fn nest(before: &str, after: &str, depth: usize) -> String {
    format!("x := {}z{}", before.repeat(depth), after.repeat(depth))
}

/// Dropping a tree recurses, as the phases after the parser do.
fn with_big_stack(test: impl FnOnce()) {
    stacker::grow(256 << 20, test);
}

#[track_caller]
fn assert_too_deep(text: &str) {
    let message = refusal(text).message;
    assert!(message.contains("levels deep"), "{message}: {text:.40}");
}

#[test]
fn forty_levels_parse_or_fail_at_once() {
    for (before, after) in NESTINGS {
        parse(&nest(before, after, 40));
        let unclosed = refusal(&format!("x := {}", before.repeat(40)));
        assert!(unclosed.message.starts_with("expected"), "{unclosed}");
    }
}

#[test]
fn the_stack_suffices_for_nesting_up_to_the_limit() {
    with_big_stack(|| {
        // The program, the statement and the right side of `:=` are three levels.
        for (before, after) in [("(", ")"), ("f(k: ", ")"), ("`${", "}`"), ("!", "")] {
            parse(&nest(before, after, MAX_NESTING - 3));
            assert_too_deep(&nest(before, after, MAX_NESTING - 2));
        }
        parse(&nest("a or a xor a and a == a < a | a & a _ a + a * (", ")", MAX_NESTING - 3));
    });
}

#[test]
fn runaway_nesting_is_refused() {
    for (before, after) in NESTINGS {
        assert_too_deep(&nest(before, after, MAX_NESTING + 1));
    }
    for opener in ["(", "[", "{", "if ( a ) { ", "class A { "] {
        assert_too_deep(&opener.repeat(200_000));
    }
    assert_too_deep(&nest("!", "", 200_000));
}

#[test]
fn long_flat_input_parses() {
    with_big_stack(|| {
        parse(&format!("1{}", " + 1".repeat(MAX_CHAIN)));
        parse(&format!("if ( a ) {{ }}{}", " else if ( a ) { }".repeat(5_000)));
        parse(&format!("[ {} ]", "1, ".repeat(50_000)));
    });
}

#[test]
fn chains_share_their_limit_with_those_around_them() {
    let half = " + 1".repeat(MAX_CHAIN / 2 + 1);
    let methods = ".b".repeat(MAX_CHAIN + 1);
    for text in [format!("(1{half}){half}"), format!("a{methods}")] {
        assert!(refusal(&text).message.contains("chains more than"));
    }
}

#[test]
fn a_script_with_a_piece_missing_never_panics() {
    let tour = include_str!("tour.zzs");
    parse(tour);
    // In pieces, because the work grows with the square of the length. Members need their class.
    let lines = tour.lines().filter(|line| !line.is_empty());
    for piece in lines.chain(tour.split("\n\n").filter(|part| part.contains("class"))) {
        for (at, c) in piece.char_indices() {
            let (before, after) = (&piece[..at], &piece[at + c.len_utf8()..]);
            for text in [before, &format!("{before}{after}")] {
                if let Err(error) = try_parse(text) {
                    error.render(false);
                }
            }
        }
    }
}
