//! Numbers, strings, patterns and lists of words.

use super::{Langur, Node, Rule, ops};
use crate::ir::{Callee, Expr, Kind};
use crate::siblings::lower::{Lowerer, int, joined};

/// In the order that a pattern shows them.
const PATTERN_FLAGS: [&str; 5] = ["s", "m", "i", "U", "x"];

const STRING_OPTIONS: [&str; 5] = ["any", "esc", "lead", "marks", "ni"];

impl Lowerer<'_, Langur> {
    /// `sign` is `-` or nothing.
    pub(super) fn number(&mut self, node: &Node, sign: &str) -> Expr {
        let bare = |digits: &Node| {
            let uncommented = digits.text.lines().flat_map(|line| line.split('#').next());
            uncommented
                .flat_map(str::chars)
                .filter(|&c| c != '_' && !c.is_whitespace())
                .collect::<String>()
        };
        let digits = match &node.children[..] {
            [.., last] if last.rule == Rule::imaginary => {
                return self.unsupported(node, "complex numbers");
            }
            [base, digits] => {
                let base = base.text.parse().ok().filter(|base| (2..=36).contains(base));
                match base.and_then(|base| u128::from_str_radix(&bare(digits), base).ok()) {
                    Some(whole) => format!("{sign}{whole}"),
                    None => {
                        return self.error(
                            node,
                            "expected a base from 2 to 36, and at most 128 bits in its digits",
                        );
                    }
                }
            }
            _ => format!("{sign}{}", bare(&node[0])),
        };
        digits.parse().map_or_else(|_| self.op(ops::NUMBER, node, [Expr::word(digits)]), int)
    }

    pub(super) fn code_point(&mut self, node: &Node) -> Expr {
        let text = if node[0].rule == Rule::escape {
            self.unescaped(&node[0], false)
        } else {
            node[0].text.into()
        };
        match text.parse::<char>() {
            Ok(character) => int(u32::from(character).into()),
            Err(_) => {
                self.error(node, "single quotes hold one character; a string goes in double quotes")
            }
        }
    }

    pub(super) fn quoted(&mut self, node: &Node) -> Expr {
        let style = node.find(Rule::style).map_or(String::new(), |style| style.text.to_lowercase());
        let is_known = |option: &str| {
            STRING_OPTIONS.contains(&option) || style == "re" && PATTERN_FLAGS.contains(&option)
        };
        for option in node.all(Rule::word).filter(|option| !is_known(option.text)) {
            self.error(option, format!("there is no option `{}`", option.text));
        }
        if style == "fw" {
            return self.words(node);
        }
        let has = |option: &str| node.all(Rule::word).any(|given| given.text == option);
        let mark = node.text.chars().next_back().filter(|_| has("marks")).map(Expr::text);
        let mut pieces = Vec::from_iter(mark.clone());
        let mut starts_line = has("lead");
        for piece in &node.children {
            pieces.push(match piece.rule {
                Rule::text if has("lead") => Expr::text(without_indents(piece.text, starts_line)),
                Rule::text | Rule::verbatim => Expr::text(piece.text),
                Rule::escape => Expr::text(self.unescaped(piece, style == "re")),
                Rule::interpolation => self.interpolation(piece, style == "re", has("esc")),
                _ => continue,
            });
            starts_line = false;
        }
        pieces.extend(mark);
        if style == "re" {
            let (on, off): (Vec<&str>, Vec<&str>) =
                PATTERN_FLAGS.into_iter().partition(|flag| has(flag));
            let flags = format!("{}-{}", on.concat(), off.concat());
            pieces.insert(0, Expr::text(format!("(?{}:", flags.trim_end_matches('-'))));
            // With free spacing, the pattern may end in a comment.
            pieces.push(Expr::text(if has("x") { "\n)" } else { ")" }));
        }
        let text = joined(pieces, ops::INTERPOLATE, node.span);
        if style == "re" { self.op(ops::REGEX, node, [text]) } else { text }
    }

    /// With `escapes`, the whole literal applies the modifier `esc` last.
    fn interpolation(&mut self, node: &Node, is_in_pattern: bool, escapes: bool) -> Expr {
        let mut value = self.expr(&node[0]);
        for modifier in &node.children[1..] {
            value = match modifier.rule {
                Rule::applied => {
                    Expr::call(Callee::Value(self.callee(modifier.last())), modifier.span, [value])
                }
                Rule::timing => self.unsupported(modifier, "dates, times or durations"),
                _ => {
                    let spelling = Expr::word(self.modifier(modifier, is_in_pattern));
                    self.op(ops::FORMAT, modifier, [value, spelling])
                }
            };
        }
        if escapes {
            self.op(ops::FORMAT, node, [value, Expr::word(escaping(is_in_pattern))])
        } else {
            value
        }
    }

    /// A modifier as the library takes it.
    fn modifier(&mut self, node: &Node, is_in_pattern: bool) -> String {
        let filling = |piece: &Node| {
            if piece.rule == Rule::escape {
                self.unescaped(piece, false)
            } else {
                piece.text.into()
            }
        };
        match node.text.split_once('(') {
            Some((head, _)) => {
                format!("{head}({})", String::from_iter(node.children.iter().map(filling)))
            }
            None if node.text == "esc" => escaping(is_in_pattern).into(),
            None => node.text.into(),
        }
    }

    /// `fw/a b/`, where only white space that is written as such parts the words.
    fn words(&mut self, node: &Node) -> Expr {
        let mut words = vec![String::new()];
        for piece in &node.children {
            let mut parts = match piece.rule {
                Rule::text | Rule::verbatim => {
                    piece.text.split(char::is_whitespace).map(String::from).collect()
                }
                Rule::escape => vec![self.unescaped(piece, false)],
                _ => continue,
            };
            parts[0].insert_str(0, &words.pop().unwrap_or_default());
            words.extend(parts);
        }
        Kind::Array(words.into_iter().filter(|word| !word.is_empty()).map(Expr::text).collect())
            .into()
    }

    /// A pattern keeps an escape that means nothing in a string.
    fn unescaped(&mut self, escape: &Node, is_in_pattern: bool) -> String {
        let code =
            |radix| u32::from_str_radix(&escape.text[2..], radix).ok().and_then(char::from_u32);
        let character = match &escape.text[1..] {
            "0" => Some('\0'),
            "e" => Some('\x1B'),
            "t" => Some('\t'),
            "n" => Some('\n'),
            "r" => Some('\r'),
            "L" => Some('\u{2028}'),
            "P" => Some('\u{2029}'),
            mark @ ("\\" | "\"" | "'" | "/" | "{" | "}") => mark.chars().next(),
            octal if octal.len() > 1 && octal.starts_with('o') => code(8),
            hex if hex.len() > 1 && hex.is_ascii() => code(16),
            _ if is_in_pattern => return escape.text.into(),
            _ => None,
        };
        if character.is_none() {
            self.error(escape, "there is no such escape");
        }
        character.unwrap_or_default().into()
    }
}

fn escaping(is_in_pattern: bool) -> &'static str {
    if is_in_pattern { "re" } else { "esc" }
}

fn without_indents(text: &str, starts_line: bool) -> String {
    let lines = text.split_inclusive('\n').enumerate();
    lines
        .map(
            |(number, line)| {
                if number > 0 || starts_line { line.trim_start_matches([' ', '\t']) } else { line }
            },
        )
        .collect()
}
