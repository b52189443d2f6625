//! The digits of integers beyond 64 bits, which serde_json gives only as rounded floats.

use zuzu_runtime::prelude::*;
use zuzu_std_core::integer;

/// The part of a document that has not been searched.
#[derive(Default)]
pub struct Literals<'a>(pub &'a str);

impl<'a> Literals<'a> {
    /// The value of a number that the parser has just given as a float.
    #[inline]
    pub fn exact(&mut self, float: f64) -> Value {
        if float.abs() < i64::MAX as f64 { float.into() } else { self.find(float) }
    }

    #[cold]
    fn find(&mut self, float: f64) -> Value {
        let is_given_whole = |it: &str| it.parse::<u64>().is_ok() || it.parse::<i64>().is_ok();
        std::iter::from_fn(|| self.next_number())
            .find(|literal| literal.parse() == Ok(float) && !is_given_whole(literal))
            .and_then(integer::parse)
            .unwrap_or(float.into())
    }

    fn next_number(&mut self) -> Option<&'a str> {
        let (mut chars, mut in_string) = (self.0.char_indices(), false);
        let start = loop {
            match chars.next()? {
                (_, '"') => in_string = !in_string,
                (_, '\\') => _ = chars.next(),
                (at, '-' | '0'..='9') if !in_string => break at,
                _ => {}
            }
        };
        let number = &self.0[start..];
        self.0 = number.trim_start_matches(|c: char| c.is_ascii_digit() || "+-.eE".contains(c));
        Some(&number[..number.len() - self.0.len()])
    }
}
