//! Regexps.
use crate::Str;
#[doc(hidden)]
#[macro_export]
macro_rules! regexp {
    () => {};
}
pub struct Regexp {
    pattern: Str,
    flags: Str,
}
impl Regexp {
    pub fn pattern(&self) -> &Str {
        &self.pattern
    }
    pub fn flags(&self) -> &Str {
        &self.flags
    }
}
