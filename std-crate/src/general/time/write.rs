//! Times as text.

use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use zuzu_runtime::prelude::*;

use super::moment::Moment;
use super::zone::write_offset;

pub const RFC_3339: &str = "%Y-%m-%dT%H:%M:%S%:z";
pub const RFC_5322: &str = "%a, %d %b %Y %H:%M:%S %z";
pub const RFC_5322_WITHOUT_WEEKDAY: &str = "%d %b %Y %H:%M:%S %z";

/// Fills in a pattern in the POSIX locale. A directive that means nothing is copied as it is.
pub fn strftime(moment: &Moment, mut pattern: &str) -> Result<String> {
    let mut fields = BrokenDownTime::from(moment.wall()?);
    // The fraction is below one, which is all that the setter asks.
    let _ = fields.set_subsec_nanosecond(Some((moment.fraction() * 1e9) as i32));
    let posix = Config::new().custom(PosixCustom::new());
    let mut text = String::new();
    while let Some(start) = pattern.find('%') {
        text += &pattern[..start];
        let directive;
        (directive, pattern) = split_directive(&pattern[start..]);
        text += &match directive {
            "%z" => write_offset(moment.offset(), ""),
            "%:z" => write_offset(moment.offset(), ":"),
            "%Z" => moment.zone.name().to_string(),
            "%s" => moment.whole_seconds().to_string(),
            _ => {
                fields.to_string_with_config(&posix, directive).unwrap_or_else(|_| directive.into())
            }
        };
    }
    Ok(text + pattern)
}

/// Splits off a leading `%`, its flags and width, and the character that ends it.
fn split_directive(pattern: &str) -> (&str, &str) {
    let is_modifier = |next| matches!(next, '-' | '_' | '^' | '#' | ':' | '.' | '0'..='9');
    let mut rest = pattern[1..].trim_start_matches(is_modifier).chars();
    rest.next();
    pattern.split_at(pattern.len() - rest.as_str().len())
}
