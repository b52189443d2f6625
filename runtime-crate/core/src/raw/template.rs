//! The fields that each new instance of a class starts with.

use super::Value;

/// A row of values that is quick to clone, since as a rule none of them is counted.
#[derive(Default)]
pub(crate) struct Template {
    values: Box<[Value]>,
    has_counted: bool,
}

impl Template {
    pub fn new(values: Box<[Value]>) -> Self {
        Self { has_counted: values.iter().any(|value| value.header().is_some()), values }
    }

    #[inline(always)]
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Whether it has so many values, and none is counted.
    #[inline(always)]
    pub(super) fn is_plain_row_of(&self, count: usize) -> bool {
        self.values.len() == count && !self.has_counted
    }

    /// Counts each value once more.
    #[inline(always)]
    pub(super) fn retain(&self) {
        if self.has_counted {
            self.values.iter().for_each(|value| std::mem::forget(value.clone()));
        }
    }
}
