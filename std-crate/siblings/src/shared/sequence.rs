//! Comparing, sorting, repeating and showing arrays and strings.

use zuzu_runtime::collections::reserve;
use zuzu_runtime::prelude::*;

/// The longest string that one operation makes.
const MAX_TEXT_BYTES: usize = 512 << 20;

pub fn equal(
    left: &Array,
    right: &Array,
    equal: fn(&Value, &Value) -> Result<bool>,
) -> Result<bool> {
    stack::check()?;
    if left.len() != right.len() {
        return Ok(false);
    }
    for (left, right) in left.iter().zip(right.iter()) {
        if !equal(&left, &right)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The index of the first item that passes `test`.
pub fn position(
    items: impl IntoIterator<Item = Value>,
    mut test: impl FnMut(&Value) -> Result<bool>,
) -> Result<Option<usize>> {
    for (index, item) in items.into_iter().enumerate() {
        if test(&item)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// A stable merge sort. Unlike the standard one, it can stop at an exception, and it does not
/// mind a script's comparison being inconsistent.
pub fn sorted(
    mut items: Vec<Value>,
    is_less: &dyn Fn(&Value, &Value) -> Result<bool>,
) -> Result<Vec<Value>> {
    if items.len() < 2 {
        return Ok(items);
    }
    let mut merged = Vec::with_capacity(items.len());
    let later = items.split_off(items.len() / 2);
    let (earlier, later) = (sorted(items, is_less)?, sorted(later, is_less)?);
    let (mut earlier, mut later) = (earlier.into_iter(), later.into_iter());
    while let ([first, ..], [second, ..]) = (earlier.as_slice(), later.as_slice()) {
        merged.extend(if is_less(second, first)? { later.next() } else { earlier.next() });
    }
    merged.extend(earlier.chain(later));
    Ok(merged)
}

/// No times at all, if `times` is negative.
pub fn repeat_text(text: &str, times: i64) -> Result<String> {
    let times = usize::try_from(times).unwrap_or(0);
    match text.len().saturating_mul(times) {
        0 => Ok(String::new()),
        1..=MAX_TEXT_BYTES => Ok(text.repeat(times)),
        _ => fail!("the string would be longer than {} MiB", MAX_TEXT_BYTES >> 20),
    }
}

pub fn repeat_items(array: &Array, times: i64) -> Result<Value> {
    let (once, mut items) = (array.to_vec(), Vec::new());
    let length = once.len().saturating_mul(usize::try_from(times).unwrap_or(0));
    reserve(&mut items, length)?;
    items.extend(once.into_iter().cycle().take(length));
    Ok(Array::of(items))
}

/// The items between two brackets, with commas.
pub fn listed<T>(
    [open, close]: [&str; 2],
    items: impl IntoIterator<Item = T>,
    show: impl FnMut(T) -> Result<String>,
) -> Result<String> {
    stack::check()?;
    let items: Vec<String> = items.into_iter().map(show).collect::<Result<_>>()?;
    Ok([open, &items.join(", "), close].concat())
}

/// The collections that are being shown, so that one which holds itself is shown only once.
#[derive(Default)]
pub struct Showing(std::collections::HashSet<u64>);

impl Showing {
    pub fn collection<T>(
        &mut self,
        whole: &Value,
        brackets: [&str; 2],
        items: impl IntoIterator<Item = T>,
        show: impl Fn(T, &mut Self) -> Result<String>,
    ) -> Result<String> {
        if !self.0.insert(whole.bits()) {
            return Ok(brackets.join("..."));
        }
        let shown = listed(brackets, items, |item| show(item, self));
        self.0.remove(&whole.bits());
        shown
    }
}
