//! How an exception came about, which is for whoever reads of it. No script can see any of this, so
//! it can say more than the message, which scripts match on.

use std::error::Error;
use std::fmt;
use std::sync::Arc;

use super::Frame;

/// Runaway recursion keeps this many of its innermost places.
const MAX_TRACE: usize = 32;

/// One flight, from a `throw` to a `catch`.
#[derive(Clone, Default)]
pub(crate) struct Story {
    pub trace: Vec<Frame>,
    frames_omitted: usize,
    pub details: Option<Box<Details>>,
}

/// What few exceptions have.
#[derive(Clone)]
pub(crate) enum Details {
    /// The arguments do not fit a function, which has yet to give its name.
    WrongCall,
    Hint(String),
    /// The failure of a host's closure.
    Source(Arc<dyn Error + Send + Sync>),
}

impl Story {
    pub(super) fn note(&mut self, frame: Frame) {
        if self.trace.len() == MAX_TRACE {
            self.frames_omitted += 1;
        } else {
            self.trace.push(frame);
        }
    }

    pub fn hint(&self) -> Option<&str> {
        if let Details::Hint(hint) = self.details.as_deref()? { Some(hint) } else { None }
    }

    /// A line for each frame, and one for its code. The first begins with `opening`.
    pub(super) fn tell(&self, opening: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut inner: Option<&Frame> = None;
        for frame in &self.trace {
            write!(f, "\n    {} {frame}", inner.map_or(opening, |_| "called from"))?;
            let is_new = inner.replace(frame).is_none_or(|inner| !inner.is_on_line_of(frame));
            if let Some(code) = is_new.then(|| frame.quotation()).flatten() {
                write!(f, "\n        {code}")?;
            }
        }
        match self.frames_omitted {
            0 => Ok(()),
            omitted => write!(f, "\n    and {omitted} more calls"),
        }
    }
}

/// The one of `names` that `wrong` is most likely a slip for, if any is near enough.
pub fn nearest<'a>(wrong: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (length, lower) = (wrong.chars().count(), wrong.to_ascii_lowercase());
    let tolerance = length.div_ceil(4).min(length.saturating_sub(1));
    let near = names.filter(|&it| it != wrong && it.chars().count().abs_diff(length) <= tolerance);
    let distance = |name: &str| strsim::osa_distance(&lower, &name.to_ascii_lowercase());
    let (distance, name) = near.map(|name| (distance(name), name)).min()?;
    (distance <= tolerance).then_some(name)
}
