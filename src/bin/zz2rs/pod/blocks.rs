//! From the lines of POD to its paragraphs and commands.

use std::iter::{self, Peekable};
use std::str::Lines;

/// The commands that count even without the blank line that should come before them.
const COMMANDS: &str =
    "back begin cut encoding end for head1 head2 head3 head4 head5 head6 item over pod";

pub enum Block<'a> {
    /// With its level, from 1.
    Heading(usize, String),
    Paragraph(String),
    Verbatim(Vec<&'a str>),
    ListStart,
    /// With its number, if it has one. Any text of its own follows as a paragraph.
    Item(Option<u16>),
    ListEnd,
}

type Rest<'a> = Peekable<Lines<'a>>;

pub fn parse(pod: &str) -> Vec<Block<'_>> {
    let (mut blocks, mut rest) = (Vec::new(), pod.lines().peekable());
    while let Some(line) = rest.next() {
        match command(line) {
            Some((name, argument)) => blocks.extend(obey(name, argument, &mut rest)),
            None if is_blank(line) => {}
            None if is_indented(line) => blocks.push(verbatim(line, &mut rest)),
            None => blocks.push(Block::Paragraph(paragraph(line, &mut rest).join(" "))),
        }
    }
    blocks
}

fn obey<'a>(name: &str, argument: &'a str, rest: &mut Rest<'a>) -> Vec<Block<'a>> {
    let mut text = || paragraph(argument, rest).join(" ");
    match name {
        "over" => vec![Block::ListStart],
        "back" => vec![Block::ListEnd],
        "item" => item(&text()).into(),
        "begin" => {
            let (format, _) = first_word(argument);
            let ends = |line: &str| match command(line) {
                Some(("end", argument)) => first_word(argument).0 == format,
                _ => false,
            };
            let lines = rest.take_while(|line| !ends(line));
            foreign(format, lines.filter(|line| !line.starts_with("=cut")).collect())
        }
        "for" => {
            let (format, first) = first_word(argument);
            foreign(format, paragraph(first, rest))
        }
        "cut" | "encoding" | "end" => Vec::new(),
        _ => match name.strip_prefix("head").and_then(|level| level.parse().ok()) {
            Some(level @ 1..=6) => vec![Block::Heading(level, text())],
            _ => vec![Block::Paragraph(text())],
        },
    }
}

fn item(text: &str) -> [Block<'static>; 2] {
    let (label, after) = first_word(text);
    // `=item 404 Not Found` is a term, not the 404th item.
    let digits = label.strip_suffix('.').or(after.is_empty().then_some(label));
    let digits = digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
    let number = digits.and_then(|digits| digits.parse().ok());
    let text = if label == "*" || number.is_some() { after } else { text };
    [Block::Item(number), Block::Paragraph(text.to_owned())]
}

/// What is meant for one formatter, such as HTML, is shown as it is written.
fn foreign<'a>(format: &str, lines: Vec<&'a str>) -> Vec<Block<'a>> {
    Vec::from_iter((format != "comment").then_some(Block::Verbatim(lines)))
}

/// Indented paragraphs that follow each other are one block.
fn verbatim<'a>(first: &'a str, rest: &mut Rest<'a>) -> Block<'a> {
    let mut lines = paragraph(first, rest);
    while let Some(line) = rest.next_if(|line| is_blank(line) || is_indented(line)) {
        lines.extend(if is_blank(line) { vec![line] } else { paragraph(line, rest) });
    }
    Block::Verbatim(lines)
}

/// `first`, and the lines up to the next blank one or command.
fn paragraph<'a>(first: &'a str, rest: &mut Rest<'a>) -> Vec<&'a str> {
    let is_known = |(name, _)| COMMANDS.split(' ').any(|known| known == name);
    let continues = |line: &&'a str| !is_blank(line) && !command(line).is_some_and(is_known);
    iter::once(first).chain(iter::from_fn(|| rest.next_if(continues))).collect()
}

/// The name and the argument of a line such as `=head1 NAME`.
fn command(line: &str) -> Option<(&str, &str)> {
    let line = line.strip_prefix('=')?;
    line.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| first_word(line))
}

/// The first word, and all after it.
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, after) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, after.trim_start())
}

fn is_blank(line: &str) -> bool {
    line.trim().is_empty()
}

fn is_indented(line: &str) -> bool {
    line.starts_with([' ', '\t'])
}
