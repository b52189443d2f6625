//! Taking white space off the ends of text.

use zuzu_std_core::prelude::*;

use super::Text;

#[library::functions]
pub mod functions {
    use super::*;

    /// `trim( text )`
    #[shortcut]
    pub fn trim(text: &Str) -> Str {
        text.part(text.as_str().trim())
    }

    /// The text without the white space at its ends.
    #[name("trim")]
    pub fn trim_of(text: Text) -> Result<Str> {
        Ok(trim(&text))
    }

    /// The text without one line ending at its end.
    pub fn chomp(text: Text) -> Result<Str> {
        let line =
            ["\r\n", "\n", "\r"].iter().find_map(|ending| text.as_str().strip_suffix(ending));
        Ok(text.part(line.unwrap_or(text.as_str())))
    }
}
