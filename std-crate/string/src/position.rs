//! Finding text and characters by position.

use zuzu_runtime::prelude::*;

use super::{text_of, to_count, typed};

pub fn substr(args: Args) -> Result<Value> {
    let ([text, start], [length]) = args.with_optional()?;
    let (text, start) = (text_of(text)?, start.to_num()?);
    Ok(typed::substr(&text, start, length.map_or(Ok(f64::INFINITY), Value::to_num)?).into())
}

pub fn index(args: Args) -> Result<Value> {
    let ([text, needle], [start]) = args.with_optional()?;
    let (text, needle) = (text_of(text)?, text_of(needle)?);
    Ok((typed::index_from(&text, &needle, start.map_or(Ok(0.0), Value::to_num)?) as f64).into())
}

pub fn rindex(args: Args) -> Result<Value> {
    let ([text, needle], [last_start]) = args.with_optional()?;
    let (text, needle) = (text_of(text)?, text_of(needle)?);
    let end = last_start.map_or(Ok(usize::MAX), to_count)?.saturating_add(needle.char_count());
    let found = text.as_str()[..text.offset_of(end)].rfind(needle.as_str());
    Ok((typed::position(&text, found) as f64).into())
}

pub fn contains(args: Args) -> Result<Value> {
    test(args, typed::contains)
}

pub fn starts_with(args: Args) -> Result<Value> {
    test(args, typed::starts_with)
}

pub fn ends_with(args: Args) -> Result<Value> {
    test(args, typed::ends_with)
}

fn test(args: Args, holds: fn(&Str, &Str) -> bool) -> Result<Value> {
    let [text, part] = args.exactly()?;
    Ok(holds(&text.render()?, &part.render()?).into())
}

pub fn chr(args: Args) -> Result<Value> {
    let [code] = args.exactly()?;
    typed::chr(code.to_num()?).map(Value::from)
}

pub fn ord(args: Args) -> Result<Value> {
    let ([text], [index]) = args.with_optional()?;
    let text = text_of(text)?;
    Ok((typed::ord_at(&text, index.map_or(Ok(0.0), Value::to_num)?)? as f64).into())
}
