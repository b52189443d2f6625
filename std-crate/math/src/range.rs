//! `std/math/range`

use zuzu_runtime::prelude::*;
use zuzu_std_core::exports;

exports! {
    abbreviate = function(abbreviate),
}

/// Labels numbers in order, with one label for each run of three or more.
fn abbreviate(args: Args) -> Result<Value> {
    let [values] = args.exactly()?;
    Type::Array.check(values, "values")?;
    let values = values.members().unwrap_or_default();
    let mut numbers = values.iter().map(Value::to_num).collect::<Result<Vec<_>>>()?;
    numbers.sort_by(f64::total_cmp);
    numbers.dedup();
    let mut labels = Vec::new();
    for run in numbers.chunk_by(|a, b| a + 1.0 == *b) {
        match *run {
            [first, _, .., last] => labels.push(Str::from(first) + "-" + last),
            _ => labels.extend(run.iter().copied().map(Str::from)),
        }
    }
    Ok(labels.into_iter().collect::<Array>().into())
}
