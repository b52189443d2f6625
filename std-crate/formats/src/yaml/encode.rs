//! Values to YAML, in block style.

use std::iter;

use zuzu_runtime::prelude::*;
use zuzu_std_codec::class::Options;
use zuzu_std_codec::nesting::Trail;
use zuzu_std_codec::{shape, text};

use super::scalar;

/// A longer key is introduced by `?`, since parsers look only so far ahead for a colon.
const MAX_SIMPLE_KEY: usize = 128;

/// Besides the controls, those that a reader would refuse, drop, or take for the end of a line.
const UNPRINTABLE: [char; 5] = ['\u{2028}', '\u{2029}', '\u{FEFF}', '\u{FFFE}', '\u{FFFF}'];

pub fn encode(value: &Value, options: Options) -> Result<String> {
    let mut encoder = Encoder { out: String::new(), significant: 0 };
    encoder.node(value, 0, &Trail::default())?;
    if !options.pretty && encoder.out.len() > encoder.significant {
        encoder.out.pop();
    }
    Ok(encoder.out)
}

struct Encoder {
    out: String,
    /// The length of `out` with the last line break that is part of a value.
    significant: usize,
}

impl Encoder {
    /// Writes a value from the current column to the end of its last line. The lines after its
    /// first are indented by `level`.
    fn node(&mut self, value: &Value, level: usize, trail: &Trail) -> Result<()> {
        match (shape::items(value), shape::entries(value)) {
            (Some(items), _) if items.is_empty() => self.out.push_str("[]\n"),
            (_, Some(entries)) if entries.is_empty() => self.out.push_str("{}\n"),
            (Some(items), _) => {
                let trail = trail.enter(value)?;
                for item in &items {
                    self.write(level, "- ");
                    self.node(item, level + 1, &trail)?;
                }
            }
            (_, Some(entries)) => {
                let trail = trail.enter(value)?;
                for (key, value) in &entries {
                    self.entry(key.as_str(), value, level, &trail)?;
                }
            }
            _ => {
                self.scalar(value, level, trail)?;
                self.out.push('\n');
            }
        }
        Ok(())
    }

    fn entry(&mut self, key: &str, value: &Value, level: usize, trail: &Trail) -> Result<()> {
        if key.len() > MAX_SIMPLE_KEY || key.contains('\n') {
            self.write(level, "? ");
            self.node(&key.into(), level + 1, trail)?;
            self.write(level, ": ");
            return self.node(value, level + 1, trail);
        }
        self.write(level, "");
        self.string(key, level);
        let is_block = value.item_count().is_some_and(|count| count > 0);
        self.out.push_str(if is_block { ":\n" } else { ": " });
        // A sequence's dashes line up with its key.
        let is_sequence =
            matches!(value.unwrapped().kind(), Kind::Array(_) | Kind::Set(_) | Kind::Bag(_));
        self.node(value, level + usize::from(!is_sequence), trail)
    }

    fn write(&mut self, level: usize, text: &str) {
        if self.out.ends_with('\n') {
            self.out.extend(iter::repeat_n("  ", level));
        }
        self.out.push_str(text);
    }

    fn scalar(&mut self, value: &Value, level: usize, trail: &Trail) -> Result<()> {
        match value.kind() {
            Kind::Null => self.out.push_str("null"),
            Kind::Bool(truth) => self.out.push_str(Str::from(truth).as_str()),
            Kind::Num(number) => self.out.push_str(&number_text(number)),
            _ => {
                let refusal = |what| trail.refuse(value, format!("YAML cannot hold {what}"));
                self.string(shape::text(value)?.map_err(refusal)?.as_str(), level);
            }
        }
        Ok(())
    }

    fn string(&mut self, text: &str, level: usize) {
        let needs_escapes =
            text.contains(|c: char| c.is_control() && c != '\n') || text.contains(UNPRINTABLE);
        let is_multiline = text.contains('\n');
        if needs_escapes || is_multiline && text.split('\n').any(|line| line.ends_with(' ')) {
            let mut quoted = String::new();
            text::push_quoted(&mut quoted, text);
            let escape = |text: String, c| text.replace(c, &format!("\\u{:04x}", u32::from(c)));
            self.out += &UNPRINTABLE.into_iter().fold(quoted, escape);
        } else if is_multiline {
            self.literal_block(text, level.max(1));
        } else if can_be_plain(text) {
            self.out.push_str(text);
        } else {
            self.out.extend(["'", &text.replace('\'', "''"), "'"]);
        }
    }

    fn literal_block(&mut self, text: &str, level: usize) {
        let indentation = if text.starts_with([' ', '\n']) { "2" } else { "" };
        let (body, chomping) = match text.strip_suffix('\n') {
            None => (text, "-"),
            Some(body) if body.is_empty() || body.ends_with('\n') => (body, "+"),
            Some(body) => (body, ""),
        };
        self.out.extend(["|", indentation, chomping]);
        for line in body.split('\n') {
            self.out.push('\n');
            if !line.is_empty() {
                self.write(level, line);
            }
        }
        self.significant = self.out.len() + usize::from(text.ends_with('\n'));
    }
}

fn number_text(number: f64) -> String {
    match number {
        f64::INFINITY => ".inf".to_owned(),
        f64::NEG_INFINITY => "-.inf".to_owned(),
        _ if number.is_nan() => ".nan".to_owned(),
        _ if number == 0.0 || (1e-5..i64::MAX as f64).contains(&number.abs()) => {
            Str::from(number).to_string()
        }
        _ => format!("{number:e}"),
    }
}

/// Whether the text would be read back as the same String without quotes.
fn can_be_plain(text: &str) -> bool {
    let starts_with_indicator = match text.as_bytes() {
        [b'-' | b'?' | b':'] | [b'-' | b'?' | b':', b' ', ..] => true,
        [b'-', b'-', b'-', ..] | [b'.', b'.', b'.', ..] => true,
        _ => text.starts_with(|c| " #,[]{}&*!|>'\"%@`".contains(c)),
    };
    !(starts_with_indicator
        || text.ends_with([' ', ':'])
        || text.contains(": ")
        || text.contains(" #")
        || scalar::has_false_space(text)
        || scalar::is_special_in_yaml_1_1(text)
        || scalar::has_leading_zero(text)
        || scalar::resolve(text).is_some())
}
