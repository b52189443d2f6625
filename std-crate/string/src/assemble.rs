//! Making longer text out of pieces.

use zuzu_std_core::arguments::expect_choice;
use zuzu_std_core::prelude::*;

use super::{Text, check_size, text_of, to_count};

#[library::functions]
pub mod functions {
    use super::*;

    /// The text of an Array's items, with `separator` between them.
    pub fn join(separator: Text, items: Items) -> Result<Str> {
        let Items(items) = items;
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

    /// `repeat( count, text )`
    #[shortcut]
    pub fn repeat(count: f64, text: &Str) -> Result<Str> {
        repeat_of(count, text.as_value(), None).map(Boxed::cast)
    }

    /// A String or a BinaryString `count` times over, with any `separator` between the copies.
    #[name("repeat")]
    pub fn repeat_of(
        count: f64,
        text: &Data,
        separator: Option<&Data>,
    ) -> Result<Either<Str, BytesRef>> {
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

    /// The text, made up to `width` with `fill` or with spaces. The `side` is `right` or `left`.
    pub fn pad(text: Text, width: f64, fill: Option<Text>, side: Option<&Data>) -> Result<Str> {
        let (text, missing) = (text.clone(), to_count(width).saturating_sub(text.char_count()));
        let fill = fill.map_or(text!(" "), |fill| fill.clone());
        let side = side.filter(|side| !side.is_null()).map_or(Ok(text!("right")), Value::render)?;
        expect_choice("pad()", "side", side.as_str(), &["left", "right"])?;
        let is_left = side == text!("left");
        if missing == 0 || fill.is_empty() {
            return Ok(text);
        }
        let (copies, remainder) = (missing / fill.char_count(), missing % fill.char_count());
        check_size(fill.as_str().len().saturating_mul(copies), "pad")?;
        let padding = fill.as_str().repeat(copies) + fill.substring(0..remainder).as_str();
        Ok(if is_left { (padding + text.as_str()).into() } else { text + padding.as_str() })
    }
}

struct Items<'a>(&'a Array);

impl<'a> Parameter<'a> for Items<'a> {
    const TAKES: &'static str = "Data<Array>";

    fn take(value: &'a Value, _: &str) -> Result<Self> {
        let items = value.unwrapped().as_array().map(Self);
        items.ok_or_else(|| Thrown::new("join() expects an Array as its second argument"))
    }
}
