//! Reads the Test Anything Protocol, version 14, for `test/parser` and for `zz2rs test`.

/// What each level of subtest is indented by.
const INDENT: usize = 4;

/// Reads one stream, line by line.
#[derive(Default)]
pub struct Reader {
    /// The indentation of the YAML block that is open.
    yaml: Option<usize>,
}

impl Reader {
    /// What a line says, and how many subtests it is inside. Comments and YAML say nothing.
    pub fn read<'a>(&mut self, line: &'a str) -> Option<(Line<'a>, usize)> {
        let text = line.trim_start_matches(' ');
        let indent = line.len() - text.len();
        if text.trim().is_empty() {
            return None;
        }
        if let Some(open) = self.yaml.take().filter(|&open| indent >= open) {
            self.yaml = (indent != open || text != "...").then_some(open);
            return None;
        }
        match indent % INDENT {
            0 => return Some((Line::parse(text)?, indent / INDENT)),
            2 if text == "---" => self.yaml = Some(indent),
            _ => {}
        }
        None
    }
}

pub enum Line<'a> {
    /// `1..N`, with whatever follows its `#`.
    Plan {
        count: usize,
        comment: &'a str,
    },
    Test(Test<'a>),
    /// The reason may be empty.
    BailOut(&'a str),
}

impl<'a> Line<'a> {
    /// Reads a line that has no indentation.
    pub fn parse(line: &'a str) -> Option<Self> {
        if let Some(reason) = strip_caseless(line, "bail out!") {
            return Some(Self::BailOut(reason.trim()));
        }
        if let Some(plan) = line.strip_prefix("1..") {
            let (count, comment) = plan.split_once('#').unwrap_or((plan, ""));
            let count = count.trim_end().parse().ok()?;
            return Some(Self::Plan { count, comment: comment.trim() });
        }
        Test::parse(line).map(Self::Test)
    }
}

pub struct Test<'a> {
    pub is_ok: bool,
    pub number: Option<usize>,
    /// What follows ` - `, up to any comment.
    pub description: &'a str,
    pub directive: Option<Directive>,
}

#[derive(Clone, Copy)]
pub enum Directive {
    Todo,
    Skip,
}

impl<'a> Test<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let (is_ok, status) = line.strip_prefix("not ").map_or((true, line), |rest| (false, rest));
        let is_whole_word = |rest: &&str| rest.chars().next().is_none_or(char::is_whitespace);
        let rest = status.strip_prefix("ok").filter(is_whole_word)?;
        // An escaped `#` does not follow a space.
        let (head, comments) = (rest.split(" #").next()?, rest.split(" #").skip(1));
        let has = |name| comments.clone().any(|it| strip_caseless(it.trim_start(), name).is_some());
        let directives = [("todo", Directive::Todo), ("skip", Directive::Skip)];
        Some(Self {
            is_ok,
            number: head.split_whitespace().next().and_then(|word| word.parse().ok()),
            description: head.split_once(" - ").unwrap_or_default().1.trim(),
            directive: directives.into_iter().find(|(name, _)| has(name)).map(|(_, it)| it),
        })
    }

    pub fn has_failed(&self) -> bool {
        !self.is_ok && self.directive.is_none()
    }
}

/// If a plan's comment starts with a word such as `SKIP` or `Skipped:`, what follows that.
pub fn skip_reason(comment: &str) -> Option<&str> {
    Some(strip_caseless(comment, "skip")?.split_once(' ').unwrap_or_default().1.trim_start())
}

fn strip_caseless<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}
