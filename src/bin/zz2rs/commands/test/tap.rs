//! Whether a script passed, by what it printed in the Test Anything Protocol.

use std::collections::BTreeSet;

use zuzu_std::engine::tap::{self, Line, Reader};

/// The totals of one script's output. Indented lines belong to subtests, whose parents sum them up.
#[derive(Default)]
pub struct Tap {
    pub tests: usize,
    failed: usize,
    plan: Option<Plan>,
    numbers: BTreeSet<usize>,
    /// The first breach of the protocol.
    fault: Option<String>,
    /// The reason that `Bail out!` gave, which may be empty.
    pub bail_out: Option<String>,
}

struct Plan {
    count: usize,
    reason: String,
    /// Whether tests came before it, so that none may follow.
    is_last: bool,
}

impl Tap {
    pub fn parse(output: &str) -> Self {
        let (mut tap, mut last_number) = (Self::default(), 0usize);
        let mut reader = Reader::default();
        for line in output.split(['\n', '\r']).filter_map(|line| reader.read(line)) {
            match line {
                (Line::BailOut(reason), _) => {
                    tap.bail_out = Some(unescaped(reason));
                    break;
                }
                (Line::Plan { count, comment }, 0) => tap.note_plan(count, comment),
                (Line::Test(test), 0) => {
                    last_number = test.number.unwrap_or(last_number.saturating_add(1));
                    tap.note_test(last_number, test.has_failed());
                }
                _ => {}
            }
        }
        tap
    }

    fn note_plan(&mut self, count: usize, reason: &str) {
        let plan = Plan { count, reason: unescaped(reason), is_last: self.tests > 0 };
        if self.plan.replace(plan).is_some() {
            self.fault.get_or_insert_with(|| "printed more than one plan".into());
        }
    }

    fn note_test(&mut self, number: usize, has_failed: bool) {
        self.tests += 1;
        self.failed += usize::from(has_failed);
        if !self.numbers.insert(number) {
            self.fault.get_or_insert_with(|| format!("printed test number {number} twice"));
        }
        if self.plan.as_ref().is_some_and(|plan| plan.is_last) {
            self.fault.get_or_insert_with(|| "printed its plan between tests".into());
        }
    }

    /// Why the output is not that of a passing script, if it is not.
    pub fn failure(&self) -> Option<String> {
        let Self { tests, failed, .. } = *self;
        match (&self.bail_out, self.plan.as_ref().map(|plan| plan.count)) {
            (Some(reason), _) if reason.is_empty() => Some("bailed out".into()),
            (Some(reason), _) => Some(format!("bailed out: {reason}")),
            _ if failed > 0 => Some(format!("{failed} of {tests} failed")),
            _ if self.fault.is_some() => self.fault.clone(),
            (_, None) => Some("printed no plan".into()),
            (_, Some(plan)) if plan != tests => Some(format!("planned {plan} but ran {tests}")),
            (_, Some(plan)) => {
                let stray = self.numbers.iter().find(|number| !(1..=plan).contains(number));
                stray.map(|number| format!("planned {plan} but printed test number {number}"))
            }
        }
    }

    /// The reason, which may be empty, if the whole script was skipped.
    pub fn skip(&self) -> Option<&str> {
        let reason = &self.plan.as_ref().filter(|plan| plan.count == 0)?.reason;
        Some(tap::skip_reason(reason).unwrap_or(reason))
    }
}

/// Whether a line, at any depth, is of no help in understanding a failure.
pub fn is_routine(line: &str) -> bool {
    match Line::parse(line.trim_start()) {
        Some(Line::Plan { .. }) => true,
        Some(Line::Test(test)) => !test.has_failed(),
        Some(Line::BailOut(_)) | None => false,
    }
}

fn unescaped(text: &str) -> String {
    Vec::from_iter(text.split(r"\\").map(|part| part.replace(r"\#", "#"))).join(r"\")
}

#[cfg(test)]
mod tests {
    use super::Tap;

    #[test]
    fn verdicts() {
        for (output, failure) in [
            ("TAP version 14\n1..2\nok 1\nok 2 - two", None),
            ("ok\nokay\n# note\n1..1", None),
            ("1..3\r\nok 2\rok\nok 1", None),
            ("not ok 1 - later # TODO soon\nnot ok 2 # Skipped: never\n1..2", None),
            ("    not ok 1\n    1..1\nok 1\n1..1", None),
            ("1..2\nok 1\n  ---\n  log: |\n    Bail out! quoted\n  ...\nok 2", None),
            ("ok 1\nnot ok 2 - a \\# TODO\n1..2", Some("1 of 2 failed")),
            ("1..1\nnot ok 1 - page.html#skip", Some("1 of 1 failed")),
            ("1..2\nok 1", Some("planned 2 but ran 1")),
            ("ok 1", Some("printed no plan")),
            ("1..1\nok 1\n1..1", Some("printed more than one plan")),
            ("ok 1\n1..2\nok 2", Some("printed its plan between tests")),
            ("1..2\nok 1\nok 1", Some("printed test number 1 twice")),
            ("1..2\nok 1\nok 3", Some("planned 2 but printed test number 3")),
            ("1..1\nok 1\nBail out! no disk \\#2", Some("bailed out: no disk #2")),
            ("1..1\nok 1\n  ---\n  ...\n    bail out!", Some("bailed out")),
        ] {
            assert_eq!(Tap::parse(output).failure().as_deref(), failure, "{output}");
        }
    }

    #[test]
    fn skips() {
        for (output, reason) in [
            ("1..0", Some("")),
            ("1..0 # SKIP", Some("")),
            ("1..0 # Skipped: no network", Some("no network")),
            ("1..0 # no network", Some("no network")),
            ("1..1\nok 1 # SKIP", None),
        ] {
            let tap = Tap::parse(output);
            assert_eq!((tap.skip(), tap.failure()), (reason, None), "{output}");
        }
    }
}
