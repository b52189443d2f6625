//! Making longer text out of pieces.

use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::expect_choice;

use super::{check_size, text_of, to_count};

pub fn join(args: Args) -> Result<Value> {
    let [separator, items] = args.exactly()?;
    let separator = text_of(separator)?;
    let Some(items) = items.unwrapped().as_array() else {
        return Err(Thrown::new("join() expects an Array as its second argument"));
    };
    let mut joined = String::new();
    // The length is read once, because an item's `to_String` could keep adding items.
    for (position, item) in items.iter().take(items.len()).enumerate() {
        if position > 0 {
            joined += separator.as_str();
        }
        let item = item.into_text().or_else(|other| text_of(&other))?;
        check_size(joined.len() + item.as_str().len(), "join")?;
        joined += item.as_str();
    }
    Ok(joined.into())
}

pub fn repeat(args: Args) -> Result<Value> {
    let ([count, text], [separator]) = args.with_optional()?;
    let count = count.to_num()?;
    if count < 0.0 {
        return Err(Thrown::new("repeat() count cannot be negative"));
    }
    let count = count as usize;
    match (text.as_bytes(), separator.map(Value::as_bytes)) {
        (Some(_), Some(None)) | (None, Some(Some(_))) => {
            Err(Thrown::type_error("repeat() cannot mix String and BinaryString values"))
        }
        (Some(bytes), separator) => {
            let separator = separator.flatten().unwrap_or_default();
            let unit = [bytes, separator].concat();
            check_size(unit.len().saturating_mul(count), "repeat")?;
            let mut repeated = unit.repeat(count);
            repeated.truncate(repeated.len().saturating_sub(separator.len()));
            Ok(Value::bytes(repeated))
        }
        (None, _) => {
            let (text, separator) = (text.render()?, separator.map(Value::render).transpose()?);
            let separator = separator.unwrap_or_default();
            let unit = text + separator.as_str();
            check_size(unit.as_str().len().saturating_mul(count), "repeat")?;
            let repeated = unit.as_str().repeat(count);
            Ok(repeated.strip_suffix(separator.as_str()).unwrap_or_default().into())
        }
    }
}

pub fn pad(args: Args) -> Result<Value> {
    let ([text, width], [fill, side]) = args.with_optional()?;
    let text = text_of(text)?;
    let missing = to_count(width)?.saturating_sub(text.char_count());
    let fill = fill.map_or(Ok(text!(" ")), text_of)?;
    let side = side.filter(|side| !side.is_null()).map_or(Ok(text!("right")), Value::render)?;
    expect_choice("pad()", "side", side.as_str(), &["left", "right"])?;
    let is_left = side == text!("left");
    if missing == 0 || fill.is_empty() {
        return Ok(text.into());
    }
    let (copies, remainder) = (missing / fill.char_count(), missing % fill.char_count());
    check_size(fill.as_str().len().saturating_mul(copies), "pad")?;
    let padding = fill.as_str().repeat(copies) + fill.substring(0..remainder).as_str();
    Ok(if is_left { (padding + text.as_str()).into() } else { (text + padding.as_str()).into() })
}
