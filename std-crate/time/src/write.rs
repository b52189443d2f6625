//! Times as text.

use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::tz::Offset;
use zuzu_runtime::prelude::*;

use super::moment::Moment;
use super::scan::split_directive;
use super::zone::{Zone, write_offset};

pub const RFC_3339: &str = "%Y-%m-%dT%H:%M:%S%:z";
pub const RFC_5322: &str = "%a, %d %b %Y %H:%M:%S %z";
pub const RFC_5322_WITHOUT_WEEKDAY: &str = "%d %b %Y %H:%M:%S %z";

/// Fills in a pattern in the POSIX locale. A directive that means nothing is copied as it is.
pub fn strftime(moment: &Moment, mut pattern: &str) -> Result<String> {
    // Old local times are not whole minutes from UTC. The clock must suit the offset that is shown.
    let offset = moment.offset();
    if offset % 60 != 0
        && ["%z", "%:z"].iter().any(|directive| pattern.contains(directive))
        && let Some(zone) = Zone::fixed(offset / 60 * 60)
    {
        return strftime(&moment.seen_from(zone), pattern);
    }
    let mut fields = BrokenDownTime::from(moment.wall()?);
    fields.set_offset(Offset::from_seconds(offset).ok());
    let posix = Config::new().custom(PosixCustom::new());
    let mut text = String::with_capacity(2 * pattern.len());
    while let Some(start) = pattern.find('%') {
        text += &pattern[..start];
        let directive;
        (directive, pattern) = split_directive(&pattern[start..]);
        match directive {
            "%z" => text += &write_offset(offset, ""),
            "%:z" => text += &write_offset(offset, ":"),
            "%Z" | "%Q" => text += &moment.zone.name().to_string(),
            "%s" => text += &moment.whole_seconds().to_string(),
            _ => {
                let before = text.len();
                if fields.format_with_config(&posix, directive, &mut text).is_err() {
                    text.replace_range(before.., directive);
                }
            }
        }
    }
    Ok(text + pattern)
}
