//! Packing printed code into fewer lines.
//!
//! prettyplease has a fixed margin, and once a list is too long it gives every item a line. This
//! keeps its choice of where a line may break, and breaks only where one must.

const MARGIN: usize = 100;
const INDENT: usize = 4;
const BRACKETS: &[char] = &['(', '[', '{'];

pub struct Line {
    pub indent: usize,
    pub text: String,
    /// Whether it must stay as it is, on a line of its own.
    pub is_fixed: bool,
}

impl Line {
    fn opens(&self, brackets: &[char]) -> bool {
        !self.is_fixed && self.text.ends_with(brackets)
    }

    fn closes(&self) -> bool {
        !self.is_fixed && self.text.starts_with([')', ']', '}'])
    }

    /// Whether it goes on from the line before, even at the same indentation.
    fn continues(&self, before: &Line) -> bool {
        let is_new_statement = before.text.ends_with(';')
            || before.text.ends_with('}') && before.indent == self.indent;
        let opens_body = self.text == "{" && !is_new_statement;
        self.closes() || !self.is_fixed && (opens_body || self.text.starts_with('.'))
    }
}

pub fn pack(lines: Vec<Line>) -> String {
    let (mut page, lines) = (Page::default(), &with_whole_generics(lines));
    page.block(lines, 0);
    let code = |text: &str| text.replace([' ', '\n', ','], "");
    debug_assert!(code(&page.text) == String::from_iter(lines.iter().map(|line| code(&line.text))));
    page.text.drain(..page.text.len().min(1));
    page.text + "\n"
}

/// Joins each list of generic arguments that was broken, as ours are all short.
fn with_whole_generics(lines: Vec<Line>) -> Vec<Line> {
    let (mut joined, mut depth) = (Vec::<Line>::with_capacity(lines.len()), 0);
    for line in lines {
        let (opens, closes) = (line.opens(&['<']), line.text.starts_with('>'));
        match joined.last_mut().filter(|_| depth > 0) {
            Some(last) => {
                if last.text.ends_with(',') {
                    if closes { _ = last.text.pop() } else { last.text.push(' ') }
                }
                last.text += &line.text;
                depth -= usize::from(closes);
            }
            None => joined.push(line),
        }
        depth += usize::from(opens);
    }
    joined
}

/// The statements, items or arguments that `lines` hold.
fn items(mut lines: &[Line]) -> impl Iterator<Item = &[Line]> {
    std::iter::from_fn(move || {
        let (first, rest) = lines.split_first()?;
        let is_part = |&(line, before): &(&Line, &Line)| {
            !first.is_fixed && (line.indent > first.indent || line.continues(before))
        };
        let length = 1 + rest.iter().zip(lines).take_while(is_part).count();
        lines.split_off(..length)
    })
}

/// The lines as one, if that is at most `room` wide and holds no statement.
fn flat(lines: &[Line], room: usize) -> Option<String> {
    let mut text = String::new();
    for (position, line) in lines.iter().enumerate() {
        if line.is_fixed || text.len() > 4 * room || text.ends_with(';') {
            return None;
        }
        if line.text.starts_with([')', ']']) && !ends_single_tuple(&lines[..position], line.indent)
        {
            text.truncate(text.trim_end_matches(',').len());
        } else if position > 0
            && !line.text.starts_with(['.', ')', ']'])
            && !text.ends_with(['(', '['])
        {
            text.push(' ');
        }
        text += &line.text;
    }
    (width(&text) <= room).then_some(text)
}

/// Whether the bracket that closes after `lines` is a tuple's, and that needs its comma.
fn ends_single_tuple(lines: &[Line], indent: usize) -> bool {
    let Some(opener) = lines.iter().rposition(|line| line.indent <= indent) else { return false };
    let before = lines[opener].text.strip_suffix('(');
    before.is_some_and(|it| it.is_empty() || it.ends_with(['(', ' ']))
        && items(&lines[opener + 1..]).count() == 1
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// Whether a statement or an item that starts so has a body, which gets lines of its own.
fn has_body(text: &str) -> bool {
    let keywords =
        ["fn", "pub", "pub(crate)", "impl", "mod", "if", "for", "while", "loop", "match", "{"];
    keywords.contains(&text.split(' ').next().unwrap_or_default()) || text.starts_with('\'')
}

#[derive(Default)]
struct Page {
    text: String,
    /// Of the last line.
    indent: usize,
    column: usize,
}

impl Page {
    fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', indent));
        (self.indent, self.column) = (indent, indent);
    }

    fn push(&mut self, text: &str) {
        self.text += text;
        self.column += width(text);
    }

    fn room(&self) -> usize {
        MARGIN.saturating_sub(self.column)
    }

    fn block(&mut self, lines: &[Line], indent: usize) {
        for item in items(lines) {
            self.new_line(if item[0].text.is_empty() { 0 } else { indent });
            self.item(item, has_body(&item[0].text));
        }
    }

    /// Arguments, as many to a line as fit.
    fn list(&mut self, lines: &[Line], indent: usize) {
        let mut can_share = false;
        for item in items(lines) {
            match flat(item, self.room().saturating_sub(1)).filter(|_| can_share) {
                Some(text) => self.push(&format!(" {text}")),
                None => {
                    self.new_line(indent);
                    can_share = flat(item, self.room()).is_some();
                    self.item(item, false);
                }
            }
        }
    }

    /// Goes on from where the page ends.
    fn item(&mut self, mut lines: &[Line], keeps_blocks: bool) {
        let (start, mut is_first) = (self.indent, true);
        while !lines.is_empty() {
            let (group, rest) = lines.split_at(group_length(lines));
            let gap = if is_first || group[0].text.starts_with('.') { "" } else { " " };
            let has_block = group.iter().any(|line| line.opens(&['{']));
            let joined = flat(group, self.room().saturating_sub(gap.len()));
            let joined = joined.filter(|_| !has_block || !keeps_blocks && !has_arms(group));
            // The first link of a chain stays with a short name, and a brace with a short head.
            let is_short =
                self.column - self.indent <= MARGIN / 3 && width(&group[0].text) < self.room();
            if group[0].text == "{" && !is_first {
                if self.indent > start { self.new_line(start) } else { self.push(" ") }
            } else if is_first || joined.is_some() || is_short && rest.is_empty() {
                self.push(gap);
            } else {
                self.new_line(start + INDENT);
            }
            match flat(group, self.room())
                .filter(|_| !has_block || !keeps_blocks && !has_arms(group))
            {
                Some(text) => self.push(&text),
                None => self.group(group, if keeps_blocks { start } else { self.indent }),
            }
            (lines, is_first) = (rest, false);
        }
    }

    /// A line, with each body that it opens and the line that closes that. A body in braces is
    /// indented from `start`.
    fn group(&mut self, mut lines: &[Line], start: usize) {
        while let Some((head, rest)) = lines.split_first() {
            self.push(&head.text);
            let (body, rest) = rest.split_at(body_length(rest));
            let (Some(closer), indent) = (rest.first(), self.indent) else {
                return self.block(body, start + INDENT);
            };
            let whole = &lines[..body.len() + 2];
            if head.opens(&['{']) {
                self.block(body, start + INDENT);
                self.new_line(start);
            } else if let Some(text) = flat(whole, self.room() + width(&head.text)) {
                self.push(&text[head.text.len()..text.len() - closer.text.len()]);
            } else if let Some((leading, last)) = self.hugged(body) {
                self.push(&leading);
                self.item(last, false);
                if !ends_single_tuple(&whole[..=body.len()], closer.indent)
                    && self.text.ends_with(',')
                {
                    self.text.pop();
                }
            } else {
                self.list(body, indent + INDENT);
                self.new_line(indent);
            }
            lines = rest;
        }
    }

    /// The text of the other arguments, and the lines of the last, if that needs several and can
    /// start on the line of the call.
    fn hugged<'a>(&self, body: &'a [Line]) -> Option<(String, &'a [Line])> {
        let last = items(body).last()?;
        let leading = match &body[..body.len() - last.len()] {
            [] => String::new(),
            _ if group_length(last) < last.len() => return None,
            leading => flat(leading, self.room())? + " ",
        };
        let can_hug = last.len() > 1
            && width(&leading) + width(&last[0].text) <= self.room()
            && flat(last, MARGIN.saturating_sub(self.indent + INDENT)).is_none();
        can_hug.then_some((leading, last))
    }
}

/// How many lines the first takes with it: each body that it opens, and the line that closes that.
fn group_length(lines: &[Line]) -> usize {
    let mut last = 0;
    while lines.get(last).is_some_and(|line| line.opens(BRACKETS)) {
        last += 1 + body_length(&lines[last + 1..]);
    }
    lines.len().min(last + 1)
}

/// How many lines there are before the one that closes a bracket which is open.
fn body_length(lines: &[Line]) -> usize {
    let mut depth = 1;
    let is_inside = |line: &&Line| {
        depth -= usize::from(line.closes());
        let is_inside = depth > 0;
        depth += usize::from(line.opens(BRACKETS));
        is_inside
    };
    lines.iter().take_while(is_inside).count()
}

fn has_arms(lines: &[Line]) -> bool {
    lines.iter().any(|line| line.text.contains(" => "))
}

#[cfg(test)]
mod tests {
    use super::{Line, pack};

    fn packed(text: &str) -> String {
        let line = |line: &str| Line {
            indent: line.len() - line.trim_start().len(),
            text: line.trim_start().into(),
            is_fixed: line.contains("//"),
        };
        pack(text.lines().map(line).collect())
    }

    #[test]
    fn what_fits_is_joined() {
        assert_eq!(packed("X\n    .set(\n        f(a),\n        b,\n    );"), "X.set(f(a), b);\n");
        assert_eq!(packed("f::<\n    A,\n    B<C>,\n>(x);"), "f::<A, B<C>>(x);\n");
        assert_eq!(packed("f(\n    (\n        a,\n    ),\n);"), "f((a,));\n");
        assert_eq!(
            packed("let a = if b {\n    c\n} else {\n    d\n};"),
            "let a = if b { c } else { d };\n"
        );
    }

    #[test]
    fn statements_and_comments_keep_their_lines() {
        for text in [
            "if a {\n    b\n}\n",
            "a;\n{\n    b;\n}\n{\n    c;\n}\n",
            "f(|| {\n    a;\n    b\n});\n",
            "let a = {\n    // (\n    b\n};\n",
        ] {
            assert_eq!(packed(text), text);
        }
    }
}
