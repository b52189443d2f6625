//! What `for` loops over.

use crate::collections::{self, Array, Snapshot, Walk};
use crate::name;
use crate::ops::Index;
use crate::raw::{ArrayRef, Boxed, Kind, Str, Value};
use crate::thrown::{Result, Thrown};
use crate::types::Type;

/// No range has more items than this, which would take months to count. So one that starts near
/// zero stays where every integer is a Number.
const MAX_RANGE: u64 = 1 << 52;

/// The integers from `first` to `last` inclusive, counting down if `last` is the smaller.
#[inline]
pub fn range(first: f64, last: f64) -> impl Iterator<Item = f64> {
    whole_range(first, last).map(|number| number as f64)
}

/// The same, where each is proven to be exactly a Number.
#[inline]
pub fn whole_range(first: impl Index, last: impl Index) -> Range {
    let (first, last) = (first.to_i64(), last.to_i64());
    Range {
        next: first,
        step: if first <= last { 1 } else { -1 },
        remaining: first.abs_diff(last).min(MAX_RANGE - 1) + 1,
    }
}

/// What [`whole_range`] gives.
pub struct Range {
    next: i64,
    step: i64,
    remaining: u64,
}

impl ArrayRef<f64> {
    /// `[ first ... last ]`
    pub fn range(first: f64, last: f64) -> Result<Self> {
        let (numbers, mut items) = (whole_range(first, last), Vec::new());
        collections::reserve(&mut items, usize::try_from(numbers.remaining).unwrap_or(usize::MAX))?;
        items.extend(numbers.map(|number| Value::from(number as f64)));
        Ok(Array::of(items).cast())
    }
}

impl Iterator for Range {
    type Item = i64;

    #[inline(always)]
    fn next(&mut self) -> Option<i64> {
        self.remaining = self.remaining.checked_sub(1)?;
        let current = self.next;
        self.next = current.wrapping_add(self.step);
        Some(current)
    }
}

/// The characters of a String, each as a String.
pub struct Chars {
    text: Str,
    offset: usize,
}

impl Str {
    /// Its characters, each as a String.
    pub fn chars(&self) -> Chars {
        Chars { text: self.clone(), offset: 0 }
    }
}

impl Iterator for Chars {
    type Item = Str;

    #[inline]
    fn next(&mut self) -> Option<Str> {
        let character = self.text.char_from(self.offset)?;
        self.offset += character.as_str().len();
        Some(character)
    }
}

/// The items of any iterable value.
pub struct Items(Walk<Lazy>);

enum Lazy {
    Members(Snapshot),
    Chars(Chars),
    /// A BinaryString, and how much of it has been visited.
    Bytes(Value, usize),
    /// Called for each item, until it throws `ExhaustedException`.
    Function(Value),
}

impl From<Snapshot> for Lazy {
    fn from(members: Snapshot) -> Self {
        Lazy::Members(members)
    }
}

impl Iterator for Lazy {
    type Item = Result<Value>;

    fn next(&mut self) -> Option<Result<Value>> {
        match self {
            Lazy::Members(members) => members.next().map(Ok),
            Lazy::Chars(chars) => chars.next().map(|character| Ok(character.into())),
            Lazy::Bytes(bytes, visited) => {
                let byte = *bytes.as_bytes()?.get(*visited)?;
                *visited += 1;
                Some(Ok(Value::bytes([byte])))
            }
            Lazy::Function(function) => match function.invoke(&[]) {
                Err(thrown) if thrown.is(Type::Named(name!("ExhaustedException"))) => None,
                item => Some(item),
            },
        }
    }
}

impl Iterator for Items {
    type Item = Result<Value>;

    #[inline(always)]
    fn next(&mut self) -> Option<Result<Value>> {
        self.0.step(Ok, |item| item)
    }
}

impl Value {
    /// What `for` visits in a collection or in null, which cannot throw.
    #[cfg_attr(not(feature = "project"), doc(hidden))]
    #[inline]
    pub fn walk(&self) -> Walk {
        Walk::over(self)
    }

    /// What `for` visits in this value.
    #[cfg_attr(not(feature = "project"), doc(hidden))]
    #[inline(never)]
    pub fn iterate(&self) -> Result<Items> {
        match self.as_array() {
            Some(_) => Ok(Items(Walk::over(self))),
            None => self.aside(Self::iterate_other),
        }
    }

    #[inline(never)]
    fn iterate_other(&self) -> Result<Items> {
        Ok(Items(match self.kind() {
            Kind::Null | Kind::Bag(_) | Kind::Set(_) | Kind::Dict(_) => Walk::over(self),
            Kind::Str(text) => Walk::lazily(Lazy::Chars(text.chars())),
            Kind::Bytes(_) => Walk::lazily(Lazy::Bytes(self.clone(), 0)),
            Kind::Function(_) => Walk::lazily(Lazy::Function(self.clone())),
            _ => {
                let convert = |method| self.convert(method, Value::iterate);
                if let Some(items) =
                    convert(name!("to_Iterator")).or_else(|| convert(name!("to_Array")))
                {
                    return items;
                }
                if self.item_count().is_none() {
                    return Err(Thrown::new(format!("cannot iterate over {}", self.type_name())));
                }
                Walk::over(self)
            }
        }))
    }
}
