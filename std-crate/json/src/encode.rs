//! Values to JSON.

use std::iter;

use zuzu_runtime::prelude::*;
use zuzu_std_codec::class::Options;
use zuzu_std_codec::nesting::Trail;
use zuzu_std_codec::{shape, text};

pub fn encode(value: &Value, options: Options) -> Result<String> {
    let mut encoder = Encoder { out: String::new(), options };
    encoder.value(value, &Trail::default())?;
    Ok(encoder.out)
}

struct Encoder {
    out: String,
    options: Options,
}

impl Encoder {
    fn value(&mut self, value: &Value, trail: &Trail) -> Result<()> {
        match value.kind() {
            Kind::Null => self.out.push_str("null"),
            Kind::Num(number) if !number.is_finite() => {
                let cause = format!("JSON has no NaN or Infinity, but found {}", Str::from(number));
                return Err(trail.refuse(value, cause));
            }
            Kind::Num(number) => self.out.push_str(Str::from(number).as_str()),
            Kind::Bool(truth) => self.out.push_str(Str::from(truth).as_str()),
            Kind::Str(string) => text::push_quoted(&mut self.out, string.as_str()),
            Kind::Pair(pair) => {
                self.object(vec![(pair.key.clone(), pair.value.clone())], &trail.enter(value)?)?;
            }
            _ => match (shape::items(value), shape::pairs(value)) {
                (Some(items), _) => {
                    self.collection(['[', ']'], &items, &trail.enter(value)?, Self::value)?;
                }
                (_, Some(pairs)) => self.object(pairs, &trail.enter(value)?)?,
                _ => {
                    let refusal = |what| trail.refuse(value, format!("JSON cannot hold {what}"));
                    text::push_quoted(
                        &mut self.out,
                        shape::text(value)?.map_err(refusal)?.as_str(),
                    );
                }
            },
        }
        Ok(())
    }

    fn object(&mut self, mut members: Vec<(Str, Value)>, trail: &Trail) -> Result<()> {
        if self.options.canonical {
            members.sort_by(|a, b| a.0.cmp(&b.0));
        }
        self.collection(['{', '}'], &members, trail, Self::member)
    }

    fn member(&mut self, (key, value): &(Str, Value), trail: &Trail) -> Result<()> {
        text::push_quoted(&mut self.out, key.as_str());
        self.out.push_str(if self.options.pretty { ": " } else { ":" });
        self.value(value, trail)
    }

    fn collection<T>(
        &mut self,
        [open, close]: [char; 2],
        parts: &[T],
        trail: &Trail,
        write: fn(&mut Self, &T, &Trail) -> Result<()>,
    ) -> Result<()> {
        self.out.push(open);
        for (position, part) in parts.iter().enumerate() {
            if position > 0 {
                self.out.push(',');
            }
            self.new_line(trail.depth());
            write(self, part, trail)?;
        }
        if !parts.is_empty() {
            self.new_line(trail.depth() - 1);
        }
        self.out.push(close);
        Ok(())
    }

    fn new_line(&mut self, depth: usize) {
        if self.options.pretty {
            self.out.push('\n');
            self.out.extend(iter::repeat_n("  ", depth));
        }
    }
}
