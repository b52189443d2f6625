//! `std/math/range`

use zuzu_std_core::prelude::*;

module! {
    /// Runs of whole numbers, written briefly.
    functions: functions;
}

#[library::functions]
pub mod functions {
    use super::*;

    /// Labels for the numbers in order, with one such as `3-7` for each run of three or more.
    pub fn abbreviate(values: Numbers) -> Result<ArrayRef<Str>> {
        let Numbers(mut numbers) = values;
        numbers.sort_by(f64::total_cmp);
        numbers.dedup();
        let mut labels = Vec::new();
        for run in numbers.chunk_by(|a, b| a + 1.0 == *b) {
            match *run {
                [first, _, .., last] => labels.push(Str::from(first) + "-" + last),
                _ => labels.extend(run.iter().copied().map(Str::from)),
            }
        }
        Ok(labels.into_iter().collect())
    }
}

/// An Array, with each item as a Number.
struct Numbers(Vec<f64>);

impl Parameter<'_> for Numbers {
    const TAKES: &'static str = "Data<Array>";

    fn take(values: &Value, _: &str) -> Result<Self> {
        Type::Array.check(values, "values")?;
        let values = values.members().unwrap_or_default();
        values.iter().map(Value::to_num).collect::<Result<_>>().map(Self)
    }
}
