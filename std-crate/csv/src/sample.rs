//! What the first records of a text look like, as one separator splits them.

use std::cmp::Reverse;

use zuzu_runtime::prelude::*;

use super::records::{Record, Records};
use super::settings::{Dialect, Settings};

/// How many records are looked at.
pub const SAMPLE: usize = 24;

/// How many of them may be a title.
const MAX_TITLE: usize = 12;

/// How sure it is that some lines are a title.
#[derive(Clone, Copy, PartialEq)]
pub enum Title {
    Possible,
    Certain,
}

/// The first records of a text, as one separator splits them.
pub struct Reading {
    pub separator: char,
    /// Those that have any text.
    samples: Vec<Sample>,
    pub title: Option<Title>,
    /// The position of the sample that starts the table.
    first: usize,
}

impl Reading {
    pub fn new(mut records: Records, separator: char, settings: &Settings) -> Reading {
        let dialect = Dialect { separator, ..settings.dialect.clone() };
        let (mut samples, mut follows_gap) = (Vec::new(), false);
        for _ in 0..SAMPLE {
            let before = records.clone();
            let Some(Record { line, fields: Ok(fields) }) = records.next(&dialect) else { break };
            let cells: Vec<Str> = fields.iter().map(Value::render_plain).collect();
            let Some(last) = cells.iter().rposition(|cell| !cell.as_str().trim().is_empty()) else {
                follows_gap = true;
                continue;
            };
            let text = &before.rest()[..before.rest().len() - records.rest().len()];
            let unquoted = || text.split(dialect.quote).step_by(2);
            let following = || unquoted().flat_map(|it| it.split(separator).skip(1));
            let is_split = cells.len() > 1 && following().next().is_some();
            samples.push(Sample {
                line,
                follows_gap: std::mem::take(&mut follows_gap) || line > before.lines_read() + 1,
                is_split,
                is_spaced: is_split && following().all(|it| it.starts_with(' ')),
                reach: last + 1,
                cells,
            });
        }
        let found = title(&samples).filter(|_| settings.skipped.is_none());
        let (first, title) = found.map_or((0, None), |(first, title)| (first, Some(title)));
        Reading { separator, samples, title, first }
    }

    pub fn table(&self) -> &[Sample] {
        &self.samples[self.first..]
    }

    pub fn is_split(&self) -> bool {
        self.table().first().is_some_and(|first| first.is_split)
    }

    /// How many of the table's records have as many cells as its first.
    fn fitting(&self) -> usize {
        let table = self.table();
        table.iter().filter(|sample| sample.cells.len() == table[0].cells.len()).count()
    }

    pub fn is_table(&self) -> bool {
        2 * self.fitting() > self.table().len()
    }

    pub fn is_even(&self) -> bool {
        self.fitting() == self.table().len()
    }

    /// The likelier of two readings has the lower rank.
    pub fn rank(&self) -> impl Ord {
        let is_clear = self.is_even() && self.title != Some(Title::Possible);
        (!self.is_table(), !is_clear, self.first, Reverse(self.fitting()))
    }
}

/// The position of a header that reaches further right than the lines above it do, and as far as
/// most of those below.
fn title(samples: &[Sample]) -> Option<(usize, Title)> {
    (1..samples.len().min(MAX_TITLE)).find_map(|at| {
        let (above, [header, below @ ..]) = samples.split_at(at) else { return None };
        let reach = above.iter().map(|sample| sample.reach).max()?;
        let under = |it: &&Sample| it.reach <= header.reach && it.cells.len() == header.cells.len();
        if header.reach <= reach
            || is_figure(&header.cells[0])
            || 2 * below.iter().filter(under).count() <= below.len()
        {
            return None;
        }
        let is_set_apart =
            header.follows_gap || above.iter().all(|it| it.cells[0].as_str().starts_with('#'));
        let is_like_header =
            header.is_wordy() && (is_set_apart || below[0].cells.iter().any(is_figure));
        // A first line such as `id,,` may be a header, and `Smith, John` a single cell.
        let is_unpadded = above.iter().all(|it| it.cells.len() == 1);
        let is_certain =
            is_like_header && reach == 1 && !header.is_spaced && (is_set_apart || is_unpadded);
        let title = if is_certain { Title::Certain } else { Title::Possible };
        (is_like_header || reach == 1).then_some((at, title))
    })
}

pub struct Sample {
    pub line: usize,
    /// Whether a blank line comes before it.
    follows_gap: bool,
    /// Whether it has a separator outside quotes.
    is_split: bool,
    /// Whether a space follows each of those.
    pub is_spaced: bool,
    /// How many cells it has, without the empty ones at its end.
    reach: usize,
    cells: Vec<Str>,
}

impl Sample {
    pub fn is_wordy(&self) -> bool {
        !self.cells.iter().any(is_figure)
    }

    pub fn has_plain_comma(&self) -> bool {
        let is_digit = |c: char| c.is_ascii_digit();
        self.cells.windows(2).any(|pair| {
            let (left, right) = (pair[0].as_str(), pair[1].as_str());
            !(right.starts_with(' ') || left.ends_with(is_digit) && right.starts_with(is_digit))
        })
    }
}

/// Whether it is a number, a price, a date or the like.
fn is_figure(cell: &Str) -> bool {
    cell.as_str().contains(|c: char| c.is_ascii_digit())
        && !cell.as_str().contains(char::is_alphabetic)
}
