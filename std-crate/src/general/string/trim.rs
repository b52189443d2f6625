//! Taking white space off the ends of text.

use zuzu_runtime::prelude::*;

pub fn trim(args: Args) -> Result<Value> {
    shorten(args, str::trim)
}

pub fn chomp(args: Args) -> Result<Value> {
    shorten(args, |line| {
        ["\r\n", "\n", "\r"].iter().find_map(|ending| line.strip_suffix(ending)).unwrap_or(line)
    })
}

/// Text that loses nothing is shared rather than copied.
fn shorten(args: Args, keep: fn(&str) -> &str) -> Result<Value> {
    let [text] = args.exactly()?;
    let text = text.render()?;
    let kept = keep(text.as_str());
    Ok(if kept.len() == text.as_str().len() { text.into() } else { kept.into() })
}
