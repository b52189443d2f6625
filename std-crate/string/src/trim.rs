//! Taking white space off the ends of text.

use zuzu_runtime::prelude::*;

use super::text_of;

pub fn trim(args: Args) -> Result<Value> {
    let [text] = args.exactly()?;
    Ok(super::typed::trim(&text_of(text)?).into())
}

pub fn chomp(args: Args) -> Result<Value> {
    let [text] = args.exactly()?;
    let text = text_of(text)?;
    let line = ["\r\n", "\n", "\r"].iter().find_map(|ending| text.as_str().strip_suffix(ending));
    Ok(text.part(line.unwrap_or(text.as_str())).into())
}
