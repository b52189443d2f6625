//! `test/parser`: sums up TAP output.

use zuzu_runtime::prelude::*;

exports! {
    parse = function(parse),
    parse_lines = function(parse_lines),
}

/// What each level of subtest is indented by.
const INDENT: &str = "    ";

fn parse(args: Args) -> Result<Value> {
    let [tap] = args.exactly()?;
    let mut summary = Summary::default();
    tap.expect_str("tap")?.as_str().lines().for_each(|line| summary.read(line));
    Ok(summary.into_value())
}

fn parse_lines(args: Args) -> Result<Value> {
    let [lines] = args.exactly()?;
    Type::Array.check(lines, "lines")?;
    let mut summary = Summary::default();
    for line in lines.members().unwrap_or_default() {
        summary.read(line.expect_str("line")?.as_str());
    }
    Ok(summary.into_value())
}

#[derive(Default)]
struct Summary {
    planned: Option<f64>,
    plan_directive: String,
    tests: Vec<Test>,
}

struct Test {
    raw: Str,
    depth: usize,
    is_ok: bool,
    bucket: &'static str,
    number: Option<f64>,
    description: Str,
}

impl Summary {
    fn read(&mut self, line: &str) {
        let body = line.trim_start_matches(INDENT);
        let depth = (line.len() - body.len()) / INDENT.len();
        match planned_count(body) {
            Some(_) if depth > 0 => {}
            Some(count) => {
                self.planned = Some(count);
                if let Some((_, directive)) = body.split_once('#') {
                    self.plan_directive = directive.trim().to_owned();
                }
            }
            None => self.tests.extend(Test::read(body, depth)),
        }
    }

    /// How many tests, no deeper than `max_depth`, are in each bucket.
    fn counts(&self, max_depth: usize) -> Dict {
        let tests = self.tests.iter().filter(|test| test.depth <= max_depth);
        let count = |bucket| (bucket, tests.clone().filter(|test| test.bucket == bucket).count());
        let buckets = ["passed", "failed", "todo", "skipped"].map(count).into_iter();
        let total = ("total", tests.clone().count());
        buckets.chain([total]).map(|(name, count)| (name, count as f64)).collect()
    }

    fn into_value(self) -> Value {
        let skips_all = self.planned == Some(0.0) && is_directive(&self.plan_directive, "skip");
        Dict::of([
            (text!("top_level"), self.counts(0).into()),
            (text!("assertions"), self.counts(usize::MAX).into()),
            (text!("planned"), self.planned.into()),
            (text!("plan_directive"), self.plan_directive.into()),
            (text!("skip_all"), skips_all.into()),
            (
                text!("tests"),
                self.tests.into_iter().map(Test::into_value).collect::<Array>().into(),
            ),
        ])
    }
}

impl Test {
    fn read(line: &str, depth: usize) -> Option<Test> {
        let is_ok = line.starts_with("ok");
        let rest = line.strip_prefix(if is_ok { "ok" } else { "not ok" }).filter(ends_word)?;
        let has = |directive| line.split('#').skip(1).any(|note| is_directive(note, directive));
        let bucket = match is_ok {
            _ if has("todo") => "todo",
            _ if has("skip") => "skipped",
            true => "passed",
            false => "failed",
        };
        let described = rest.split_once(" - ").and_then(|(_, text)| text.split(" #").next());
        Some(Test {
            raw: line.into(),
            depth,
            is_ok,
            bucket,
            number: leading_number(rest.trim_start()).map(|(number, _)| number),
            description: described.unwrap_or("").trim().into(),
        })
    }

    fn into_value(self) -> Value {
        // Scripts are used to the result of a match here: its groups, or false.
        let ok = if self.is_ok { Array::of(["ok".into()]) } else { false.into() };
        Dict::of([
            (text!("ok"), ok),
            (text!("number"), self.number.into()),
            (text!("description"), self.description.into()),
            (text!("bucket"), self.bucket.into()),
            (text!("top_level"), (self.depth == 0).into()),
            (text!("depth"), (self.depth as f64).into()),
            (text!("raw"), self.raw.into()),
        ])
    }
}

/// The `N` of a line that starts `1..N`.
fn planned_count(line: &str) -> Option<f64> {
    let (_, rest) = leading_number(line)?;
    let (count, rest) = leading_number(rest.strip_prefix("..")?)?;
    ends_word(&rest).then_some(count)
}

fn leading_number(text: &str) -> Option<(f64, &str)> {
    let rest = text.trim_start_matches(|digit: char| digit.is_ascii_digit());
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

/// Whether a word that `rest` follows is complete.
fn ends_word(rest: &&str) -> bool {
    !rest.starts_with(|next: char| next.is_alphanumeric() || next == '_')
}

/// Whether what follows a `#` starts with the word `directive`, in either case.
fn is_directive(note: &str, directive: &str) -> bool {
    let parts = note.trim_start().split_at_checked(directive.len());
    parts.is_some_and(|(word, rest)| word.eq_ignore_ascii_case(directive) && ends_word(&rest))
}
