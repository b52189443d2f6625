//! The fields that each new instance of a class starts with.

use super::Value;

/// A row of values that is quick to clone, since as a rule none of them is counted.
#[derive(Default)]
pub(crate) struct Template {
    values: Box<[Value]>,
    /// How many there are, if none is counted. Otherwise it is more than any class has.
    plain_count: u32,
}

impl Template {
    pub fn new(values: Box<[Value]>) -> Self {
        let is_plain = !values.iter().any(Value::is_counted);
        let count = u32::try_from(values.len()).ok().filter(|_| is_plain);
        Self { plain_count: count.unwrap_or(u32::MAX), values }
    }

    #[inline(always)]
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Whether it has so many values, and none is counted.
    #[inline(always)]
    pub(super) fn is_plain_row_of(&self, count: u16) -> bool {
        self.plain_count == u32::from(count)
    }

    /// Counts each value once more.
    #[inline(always)]
    pub(super) fn retain(&self) {
        if self.plain_count == u32::MAX {
            self.values.iter().for_each(|value| std::mem::forget(value.clone()));
        }
    }
}
