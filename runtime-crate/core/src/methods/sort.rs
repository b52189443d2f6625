//! Sorting. Every sort here is stable.

use std::mem::swap;

use super::arguments::{Callback, lenient_number};
use crate::raw::{ArrayRef, Boxed, Str, Value};
use crate::thrown::Result;

/// Runs of at most this length are sorted by insertion.
const SHORT_RUN: usize = 4;

/// `sort`: a merge sort. The standard library's could not stop at an exception, and may panic
/// when the comparator contradicts itself.
pub fn by_callback(mut items: Vec<Value>, comparator: impl Callback) -> Result<ArrayRef> {
    let mut spare = vec![Value::NULL; items.len()];
    MergeSort { comparator }.sort(&mut items, &mut spare, false)?;
    Ok(ArrayRef::holding(items))
}

struct MergeSort<C> {
    comparator: C,
}

impl<C: Callback> MergeSort<C> {
    #[inline(always)]
    fn precedes(&self, later: &Value, earlier: &Value) -> Result<bool> {
        Ok(self.comparator.call(&[later, earlier])?.to_num()? < 0.0)
    }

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
            while at > 0 && self.precedes(&items[at], &items[at - 1])? {
                items.swap(at, at - 1);
                at -= 1;
            }
        }
        Ok(())
    }

    /// Moves the two sorted runs of `from`, which meet at `middle`, into one.
    fn merge(&self, from: &mut [Value], middle: usize, into: &mut [Value]) -> Result<()> {
        let (mut left, mut right, mut filled) = (0, middle, 0);
        // Runs that are already in order cost one call, so sorted input takes linear time.
        if self.precedes(&from[middle], &from[middle - 1])? {
            while left < middle && right < from.len() {
                let takes_right = self.precedes(&from[right], &from[left])?;
                swap(&mut into[filled], &mut from[if takes_right { right } else { left }]);
                left += usize::from(!takes_right);
                right += usize::from(takes_right);
                filled += 1;
            }
        }
        into[filled..right].swap_with_slice(&mut from[left..middle]);
        into[right..].swap_with_slice(&mut from[right..]);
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
