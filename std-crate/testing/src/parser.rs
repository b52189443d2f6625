//! `test/parser`: sums up TAP output.

use zuzu_std_core::prelude::*;

use crate::arguments::{Lines, Tap};
use crate::tap::{self, Directive, Line, Reader};

module! {
    /// Summaries of what test scripts print.
    functions: functions;
}

#[library::functions]
pub mod functions {
    use super::*;

    /// A summary of some TAP output: its plan, its tests, and how many passed, failed and so on.
    pub fn parse(tap: Tap) -> Result<DictRef> {
        let mut summary = Summary::default();
        tap.0.as_str().lines().for_each(|line| summary.read(line));
        Ok(summary.into_dict())
    }

    /// The same as `parse`, for an Array of lines.
    pub fn parse_lines(lines: Lines) -> Result<DictRef> {
        let mut summary = Summary::default();
        for line in lines.0.members().unwrap_or_default() {
            summary.read(line.expect_str("line")?.as_str());
        }
        Ok(summary.into_dict())
    }
}

#[derive(Default)]
struct Summary {
    reader: Reader,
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
        match self.reader.read(line) {
            Some((Line::Plan { count, comment }, 0)) => {
                (self.planned, self.plan_directive) = (Some(count as f64), comment.into());
            }
            Some((Line::Test(test), depth)) => self.tests.push(Test::new(line, &test, depth)),
            _ => {}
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

    fn into_dict(self) -> DictRef {
        let skips_all =
            self.planned == Some(0.0) && tap::skip_reason(&self.plan_directive).is_some();
        DictRef::of([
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
    fn new(line: &str, test: &tap::Test, depth: usize) -> Test {
        Test {
            raw: line.trim_start().into(),
            depth,
            is_ok: test.is_ok,
            bucket: match test.directive {
                Some(Directive::Todo) => "todo",
                Some(Directive::Skip) => "skipped",
                None if test.is_ok => "passed",
                None => "failed",
            },
            number: test.number.map(|number| number as f64),
            description: test.description.into(),
        }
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
