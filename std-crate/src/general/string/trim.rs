//! Taking white space off the ends of text.

use zuzu_runtime::prelude::*;

pub fn trim(args: Args) -> Result<Value> {
    let [text] = args.exactly()?;
    Ok(super::typed::trim(&text.render()?).into())
}

pub fn chomp(args: Args) -> Result<Value> {
    let [text] = args.exactly()?;
    let chomped = shorten(&text.render()?, |line| {
        ["\r\n", "\n", "\r"].iter().find_map(|ending| line.strip_suffix(ending)).unwrap_or(line)
    });
    Ok(chomped.into())
}

/// The part of `text` that `keep` gives, which is shared rather than copied where it can be.
pub fn shorten(text: &Str, keep: fn(&str) -> &str) -> Str {
    let kept = keep(text.as_str());
    let start = kept.as_ptr().addr() - text.as_str().as_ptr().addr();
    if kept.len() == text.as_str().len() {
        text.clone()
    } else {
        text.between(start..start + kept.len())
    }
}
