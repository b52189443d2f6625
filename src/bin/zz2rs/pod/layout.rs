//! Blocks of POD as lines of Markdown.

use std::mem;

use super::blocks::Block;
use super::markdown;

/// With `//! ` before it, a line then has 100 columns.
const WIDTH: usize = 96;

const TAB_WIDTH: usize = 8;

/// Deeper lists are indented no further, so that the Markdown stays in proportion to the POD.
const MAX_DEPTH: usize = 16;

pub fn lines(blocks: &[Block]) -> Vec<String> {
    let mut page = Page::default();
    for block in blocks {
        match block {
            // rustdoc takes what comes first for the summary, which is the line under this.
            Block::Heading(1, text) if page.lines.is_empty() && text.trim() == "NAME" => {}
            Block::Heading(level, text) => page.heading(*level, text),
            Block::Paragraph(text) => page.paragraph(text),
            Block::Verbatim(lines) => page.verbatim(lines),
            Block::ListStart => page.margins.push(String::new()),
            Block::Item(number) => page.item(*number),
            Block::ListEnd => drop(page.margins.pop()),
        }
    }
    page.lines
}

#[derive(Default)]
struct Page {
    lines: Vec<String>,
    /// What each open list puts before the next line: an item's marker, and after that as many
    /// spaces.
    margins: Vec<String>,
}

impl Page {
    fn heading(&mut self, level: usize, text: &str) {
        self.margins.clear();
        let words = markdown::words(text);
        if !words.is_empty() {
            self.add([format!("{} {}", "#".repeat(level), words.join(" "))]);
        }
    }

    fn item(&mut self, number: Option<u16>) {
        // An item outside any list opens one.
        self.margins.pop();
        self.margins.push(number.map_or("- ".into(), |number| format!("{number}. ")));
    }

    fn paragraph(&mut self, text: &str) {
        let margin: usize = self.margins.iter().take(MAX_DEPTH).map(String::len).sum();
        let mut lines: Vec<String> = Vec::new();
        for word in markdown::words(text) {
            match lines.last_mut() {
                Some(line) if margin + line.chars().count() + word.chars().count() < WIDTH => {
                    line.extend([" ", &word]);
                }
                _ => lines.push(markdown::first_on_line(&word)),
            }
        }
        self.add(lines);
    }

    /// As `text`, which rustdoc neither checks nor runs.
    fn verbatim(&mut self, lines: &[&str]) {
        let lines: Vec<_> = lines.iter().map(|line| without_tabs(line.trim_end())).collect();
        let indents = lines.iter().filter_map(|line| line.find(|c| c != ' '));
        let Some(indent) = indents.min() else { return };
        let lines: Vec<_> = lines.iter().map(|line| line.get(indent..).unwrap_or("")).collect();
        let code = lines.join("\n");
        let fence = markdown::fence(&code, 3);
        let block = format!("{fence}text\n{}\n{fence}", code.trim_matches('\n'));
        self.add(block.lines().map(String::from));
    }

    /// Adds a block, after a blank line and inside the open lists.
    fn add(&mut self, block: impl IntoIterator<Item = String>) {
        for (index, line) in block.into_iter().enumerate() {
            if index == 0 && !self.lines.is_empty() {
                self.lines.push(String::new());
            }
            let margins = self.margins.iter_mut().take(MAX_DEPTH);
            let margin: String =
                margins.map(|margin| mem::replace(margin, " ".repeat(margin.len()))).collect();
            self.lines.push(margin + &line);
        }
    }
}

fn without_tabs(line: &str) -> String {
    let mut parts = line.split('\t');
    let last = parts.next_back().unwrap_or_default();
    let padded =
        |part: &str| part.to_owned() + &" ".repeat(TAB_WIDTH - part.chars().count() % TAB_WIDTH);
    parts.map(padded).collect::<String>() + last
}
