//! Random expressions without brackets compile to the same Rust as their bracketing by the table.

use std::iter::Peekable;

use fastrand::Rng;

use self::Kind::{Left, Prefix, Right};
use super::convert;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Left,
    Right,
    Prefix,
}

/// The levels, tightest first, each with its operators between commas.
type Table = [(Kind, &'static str)];

const PRAIA: &Table = &[
    (Prefix, "-,!,~"),
    (Left, "*,/,%"),
    (Left, "+,-"),
    (Left, "<<,>>"),
    (Left, "&"),
    (Left, "^"),
    (Left, "|"),
    (Left, "<,>,<=,>="),
    (Left, "==,!=,is"),
    (Left, "&&"),
    (Left, "||"),
    (Left, "??"),
    (Right, "? d :"),
];

const LANGUR: &Table = &[
    (Right, "^,^/"),
    (Prefix, "-"),
    (Left, r"*,/,\,//,rem,mod"),
    (Left, "+,-"),
    (Left, ".."),
    (Left, "&,~"),
    (Left, "->"),
    (Left, "<,<=,>,>=,<?,<=?,>?,>=?,div,ndiv,div?,ndiv?,in,not in,of,not of"),
    (Prefix, "not,not?"),
    (Left, "==,!=,==?,!=?"),
    (Left, "and,nand,and?,nand?"),
    (Left, "xor,nxor,xor?,nxor?"),
    (Left, "or,nor,or?,nor?"),
];

const ZAID: &Table = &[
    (Prefix, "-,!"),
    (Left, "*,/,%"),
    (Left, "+,-"),
    (Left, "<,<=,>,>="),
    (Left, "==,!="),
    (Left, ".."),
    (Right, "? d :"),
    (Left, "and"),
    (Left, "or"),
];

const COPPER: &Table = &[
    (Left, "**"),
    (Left, "*,/,%"),
    (Left, "+,-"),
    (Left, "<<,>>"),
    (Left, "<,>,<=,>=,<=>"),
    (Left, "==,!="),
    (Left, "&&,and,||,or"),
];

/// An operand has no level.
type Token = (&'static str, Option<usize>);

fn tokens(table: &Table, random: &mut Rng) -> Vec<Token> {
    let operator = |random: &mut Rng, is_prefix: bool| {
        let levels = (0..table.len()).filter(|&level| (table[level].0 == Prefix) == is_prefix);
        let level = random.choice(Vec::from_iter(levels))?;
        Some((random.choice(Vec::from_iter(table[level].1.split(',')))?, Some(level)))
    };
    let mut tokens = Vec::new();
    for position in 0..random.usize(3..7) {
        tokens.extend(operator(random, false).filter(|_| position > 0));
        while random.usize(..5) == 0 {
            tokens.extend(operator(random, true));
        }
        tokens.push((random.choice(["a", "b", "c", "d", "a[b]", "c(d)"]).unwrap(), None));
    }
    tokens
}

/// Brackets an operand, with the operators after it that are tighter than `limit`.
fn bracketed(
    table: &Table,
    tokens: &mut Peekable<impl Iterator<Item = Token>>,
    limit: usize,
) -> String {
    let mut left = match tokens.next().unwrap() {
        (operand, None) => operand.to_owned(),
        (prefix, Some(level)) => format!("({prefix} {})", bracketed(table, tokens, level)),
    };
    while let Some((infix, Some(level))) = tokens.next_if(|(_, level)| level.unwrap() < limit) {
        let right = bracketed(table, tokens, level + usize::from(table[level].0 == Right));
        left = format!("({left} {infix} {right})");
    }
    left
}

/// `function` has the parameters `a` to `d`, and assigns `…` to two of them in a chain.
fn agrees(extension: &str, function: &str, table: &Table) {
    let rust = |expression: &str| convert(extension, &function.replace('…', expression)).unwrap();
    let upside_down = Vec::from_iter(table.iter().rev().copied());
    let (mut random, mut told_apart) = (Rng::with_seed(7), 0);
    for _ in 0..300 {
        let tokens = tokens(table, &mut random);
        let bare = Vec::from_iter(tokens.iter().map(|&(text, _)| text)).join(" ");
        let right = bracketed(table, &mut tokens.iter().copied().peekable(), usize::MAX);
        let expected = rust(&format!("(b = {right})"));
        assert!(rust(&format!("b = {bare}")) == expected, "{bare} is not {right}");

        let flipped =
            tokens.iter().map(|&(text, level)| (text, level.map(|it| table.len() - 1 - it)));
        let wrong = bracketed(&upside_down, &mut flipped.peekable(), usize::MAX);
        told_apart += usize::from(rust(&format!("(b = {wrong})")) != expected);
    }
    assert!(told_apart > 250, "the Rust shows the grouping only {told_apart} times");
}

#[test]
fn praia() {
    agrees("praia", "func f(a, b, c, d) { return a = … }", PRAIA);
}

#[test]
fn langur() {
    agrees("langur", "val f = fn(var a, var b, c, d) { a = … }", LANGUR);
}

#[test]
fn zaid() {
    agrees("zaid", "function f(a, b, c, d) { return a = … }", ZAID);
}

#[test]
fn copper() {
    agrees("golem", "func f(a, b, c, d)\nreturn a = …\nend", COPPER);
}
