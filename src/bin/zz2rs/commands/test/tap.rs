//! Enough of the Test Anything Protocol to tell whether a script passed.

/// The totals of one script's output. Indented lines belong to subtests, whose parents sum them up.
#[derive(Default)]
pub struct Tap {
    pub tests: usize,
    failed: usize,
    plan: Option<usize>,
    bailed_out: bool,
}

enum Line {
    Plan(usize),
    Passed,
    Failed,
    BailOut,
    Other,
}

impl Tap {
    pub fn parse(output: &str) -> Self {
        let mut tap = Self::default();
        for line in output.lines() {
            match classify(line) {
                Line::Plan(count) => tap.plan = Some(count),
                Line::Passed => tap.tests += 1,
                Line::Failed => {
                    tap.tests += 1;
                    tap.failed += 1;
                }
                Line::BailOut => tap.bailed_out = true,
                Line::Other => {}
            }
        }
        tap
    }

    /// Why the output is not that of a passing script, if it is not.
    pub fn failure(&self) -> Option<String> {
        let Self { tests, failed, .. } = *self;
        match self.plan {
            _ if self.bailed_out => Some("bailed out".into()),
            _ if failed > 0 => Some(format!("{failed} of {tests} failed")),
            None => Some("printed no plan".into()),
            Some(plan) if plan != tests => Some(format!("planned {plan} but ran {tests}")),
            Some(_) => None,
        }
    }
}

/// Whether a line, at any depth, is of no help in understanding a failure.
pub fn is_routine(line: &str) -> bool {
    matches!(classify(line.trim_start()), Line::Plan(_) | Line::Passed)
}

fn classify(line: &str) -> Line {
    let mut words = line.split(' ');
    match (words.next().unwrap_or_default(), words.next()) {
        ("ok", _) => Line::Passed,
        ("not", Some("ok")) if is_todo(line) => Line::Passed,
        ("not", Some("ok")) => Line::Failed,
        ("Bail", Some(word)) if word.starts_with("out!") => Line::BailOut,
        (first, _) => first
            .strip_prefix("1..")
            .and_then(|count| count.parse().ok())
            .map_or(Line::Other, Line::Plan),
    }
}

/// A test marked `# TODO` is expected to fail.
fn is_todo(line: &str) -> bool {
    line.split(" #").skip(1).any(|directive| {
        let word = directive.trim_start().split([' ', ':']).next();
        word.is_some_and(|word| word.eq_ignore_ascii_case("todo"))
    })
}

#[cfg(test)]
mod tests {
    use super::Tap;

    #[test]
    fn verdicts() {
        for (output, failure) in [
            ("1..2\nok 1\nok 2 - two", None),
            ("ok\nokay\n# note\n1..1", None),
            ("1..0 # SKIP no network", None),
            ("not ok 1 - later # TODO soon\n1..1", None),
            ("    not ok 1\n    1..1\nok 1\n1..1", None),
            ("ok 1\nnot ok 2 - a # todos\n1..2", Some("1 of 2 failed")),
            ("1..2\nok 1", Some("planned 2 but ran 1")),
            ("ok 1", Some("printed no plan")),
            ("1..1\nok 1\nBail out! no disk", Some("bailed out")),
        ] {
            assert_eq!(Tap::parse(output).failure().as_deref(), failure, "{output}");
        }
    }
}
