//! Sorting. Every sort here is stable.

use std::mem::swap;

use super::arguments::{Callback, Callee, lenient_number};
use crate::raw::{ArrayRef, Boxed, Str, Value};
use crate::thrown::Result;

/// Runs of at most this length are sorted by insertion.
const SHORT_RUN: usize = 4;

/// Longer runs than this are taken to be out of the processor's cache, and are fetched ahead.
const LONG_RUN: usize = 2048;
const AHEAD: usize = 6;

/// `sort`, by a Function.
pub fn by_callback(items: Vec<Value>, comparator: Callee) -> Result<ArrayRef> {
    by_order(items, |later, earlier| Ok(comparator.call(&[later, earlier])?.to_num()? < 0.0))
}

/// A merge sort. The standard library's could not stop at an exception, and may panic when the
/// comparator contradicts itself.
pub fn by_order(
    mut items: Vec<Value>,
    precedes: impl Fn(&Value, &Value) -> Result<bool>,
) -> Result<ArrayRef> {
    let mut spare = vec![Value::NULL; items.len()];
    MergeSort { precedes }.sort(&mut items, &mut spare, false)?;
    Ok(ArrayRef::holding(items))
}

struct MergeSort<F> {
    /// Whether a later item is to go before an earlier one.
    precedes: F,
}

impl<F: Fn(&Value, &Value) -> Result<bool>> MergeSort<F> {
    /// Sorts `items`, in place or `into_spare`. Levels alternate, so each moves an item once.
    fn sort(&self, items: &mut [Value], spare: &mut [Value], into_spare: bool) -> Result<()> {
        if items.len() <= SHORT_RUN {
            self.insert_each(items)?;
            if into_spare {
                items.swap_with_slice(spare);
            }
            return Ok(());
        }
        let middle = items.len() / 2;
        self.sort(&mut items[..middle], &mut spare[..middle], !into_spare)?;
        self.sort(&mut items[middle..], &mut spare[middle..], !into_spare)?;
        if into_spare { self.merge(items, middle, spare) } else { self.merge(spare, middle, items) }
    }

    fn insert_each(&self, items: &mut [Value]) -> Result<()> {
        for mut at in 1..items.len() {
            while at > 0 && (self.precedes)(&items[at], &items[at - 1])? {
                items.swap(at, at - 1);
                at -= 1;
            }
        }
        Ok(())
    }

    /// Moves the two sorted runs of `from`, which meet at `middle`, into one.
    fn merge(&self, from: &mut [Value], middle: usize, into: &mut [Value]) -> Result<()> {
        let (mut left, mut right, mut gap) = (0..middle, middle..from.len(), 0..from.len());
        // Runs that are already in order cost one call, so sorted input takes linear time.
        let are_mixed = (self.precedes)(&from[middle], &from[middle - 1])?;
        while are_mixed && !left.is_empty() && !right.is_empty() {
            if middle > LONG_RUN {
                let ends = [left.end, right.end].map(|end| end.wrapping_sub(AHEAD));
                let coming = [left.start + AHEAD, right.start + AHEAD, ends[0], ends[1]];
                coming.into_iter().filter_map(|at| from.get(at)).for_each(Value::prefetch);
            }
            let takes_right = (self.precedes)(&from[right.start], &from[left.start])?;
            swap(
                &mut into[gap.start],
                &mut from[if takes_right { right.start } else { left.start }],
            );
            left.start += usize::from(!takes_right);
            right.start += usize::from(takes_right);
            gap.start += 1;
            if left.is_empty() || right.is_empty() {
                break;
            }
            // Working from the other end too gives the processor two comparisons to overlap.
            let takes_left = (self.precedes)(&from[right.end - 1], &from[left.end - 1])?;
            left.end -= usize::from(takes_left);
            right.end -= usize::from(!takes_left);
            gap.end -= 1;
            swap(&mut into[gap.end], &mut from[if takes_left { left.end } else { right.end }]);
        }
        let (first, second) = into[gap].split_at_mut(left.len());
        first.swap_with_slice(&mut from[left]);
        second.swap_with_slice(&mut from[right]);
        Ok(())
    }
}

/// `sortstr`
pub fn as_text(items: Vec<Value>) -> Result<ArrayRef> {
    if items.iter().all(|item| item.as_text().is_some()) {
        return Ok(texts(items));
    }
    by_key(items, |item| Ok((0, item.render()?)))
}

/// The same, where all are Strings.
pub fn texts(items: Vec<Value>) -> ArrayRef {
    let mut texts = Vec::<Str>::from_iter(items.into_iter().map(Boxed::cast));
    texts.sort_unstable();
    ArrayRef::holding(texts.into_iter().map(Boxed::cast).collect())
}

/// `sortnum`. A scalar that is like a number becomes one, and what is not sorts as zero.
pub fn as_numbers(mut items: Vec<Value>) -> Result<ArrayRef> {
    if items.iter().all(|item| item.as_num().is_some()) {
        items.sort_unstable_by_key(|item| item.as_num().map(rank));
        return Ok(ArrayRef::holding(items));
    }
    by_key(items, |item| {
        let number = lenient_number(item)?;
        if let Some(number) = number.filter(|_| item.as_object().is_none()) {
            *item = number.into();
        }
        Ok((rank(number.unwrap_or(0.0)), Str::EMPTY))
    })
}

/// An integer that sorts as `number` does. NaN comes last.
#[inline]
fn rank(number: f64) -> i64 {
    let magnitude = number.abs().to_bits() as i64;
    if number < 0.0 { -magnitude } else { magnitude }
}

/// Numbers and text have one type of key, since each sort adds 10 kB to every executable.
fn by_key(items: Vec<Value>, key: fn(&mut Value) -> Result<(i64, Str)>) -> Result<ArrayRef> {
    let keyed = items.into_iter().map(|mut item| Ok((key(&mut item)?, item)));
    let mut keyed: Vec<(_, Value)> = keyed.collect::<Result<_>>()?;
    keyed.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(keyed.into_iter().map(|(_, item)| item).collect())
}
