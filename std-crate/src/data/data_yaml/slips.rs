//! What libyaml reads although YAML 1.2 does not allow it.

use std::ops::Range;

use granit_parser::{ErrorKind, Event, StructureStyle};

use super::decode::parser;

/// Each slip is found by parsing up to it, so this many bytes in all bound the time.
const MAX_REREAD: usize = 200 << 20;

/// The text as YAML 1.2 would have it, if that is different.
pub fn mend(source: &str) -> Option<String> {
    let (mut mended, mut reread) = (source.to_owned(), 0);
    while let Some((span, correction)) = first_slip(&mended).filter(|_| reread < MAX_REREAD) {
        mended.replace_range(span, correction);
        reread += mended.len();
    }
    (mended != source).then_some(mended)
}

/// Where the first error is and what should be there instead, if it is only a slip.
fn first_slip(source: &str) -> Option<(Range<usize>, &'static str)> {
    let (mut open, mut read) = (Vec::new(), 0);
    let error = parser(source).find_map(|next| {
        if let Ok((event, span)) = &next {
            read = span.end.byte_offset().unwrap_or(read);
            match event {
                Event::SequenceStart { style, .. } | Event::MappingStart { style, .. } => {
                    open.push(matches!(style, StructureStyle::Flow));
                }
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } => _ = open.pop(),
                _ => {}
            }
        }
        next.err()
    })?;
    let at = error.marker().byte_offset()?;
    let (before, rest) = source.split_at_checked(at)?;
    let indentation = before.trim_end_matches([' ', '\t']).len()..at;
    // The parser holds back a bracket until it knows whether that starts a key.
    let held_back = before.get(read..).unwrap_or_default().trim_start_matches(['-', ' ']);
    let is_in_brackets = open.last() == Some(&true) || held_back.starts_with(['[', '{']);
    match rest.as_bytes() {
        // `"value"#note`
        [b'#', ..] if *error.kind() == ErrorKind::CommentNotSeparated => Some((at..at, " ")),
        // `*alias: value`, where the colon would be part of the name.
        [b'*', ..] => {
            let end = at + rest.split(char::is_whitespace).next()?.strip_suffix(':')?.len();
            Some((end..end, " "))
        }
        // `[+, -]`
        [b'-', b',' | b']' | b'}', ..] => Some((at..at + 1, "'-'")),
        // A line in brackets that is indented with tabs.
        _ if is_in_brackets && source[indentation.clone()].contains('\t') => {
            Some((indentation, " "))
        }
        _ => None,
    }
}
