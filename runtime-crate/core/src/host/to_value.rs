//! From Rust's values to a script's.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use super::argument::Fallible;
use super::callback::for_each_arity;
use super::{Error, Result};
use crate::collections::{Array, Dict, Set};
use crate::raw::{Str, Value};

/// Up to here, every integer is a Number.
const MAX_EXACT: u128 = 1 << f64::MANTISSA_DIGITS;

/// Makes a [`Value`] of a copy of some Rust data, or refuses if that would lose something.
///
/// | Rust | ZuzuScript |
/// |---|---|
/// | `()`, `None` | `null` |
/// | `bool` | Boolean |
/// | floats, and integers from -2⁵³ to 2⁵³ | Number |
/// | `str`, `String`, `char` | String |
/// | `[u8]`, `Vec<u8>` | BinaryString |
/// | other slices, arrays, `Vec`, `VecDeque`, tuples of up to six | Array |
/// | `HashSet`, `BTreeSet` | Set |
/// | `HashMap`, `BTreeMap`, with string keys | Dict |
///
/// Where nothing can be lost, there is also `Value::from`.
///
/// ```
/// use zuzu_runtime::ToValue;
///
/// assert!([1_u64, 2, 3].to_value().is_ok());
/// assert!(u64::MAX.to_value().is_err());
/// ```
#[diagnostic::on_unimplemented(message = "a script has no value for `{Self}`")]
pub trait ToValue {
    /// The value, or a `TypeException` that says what would be lost.
    fn to_value(&self) -> Result<Value>;

    /// Lets bytes be a BinaryString, though any other sequence is an Array.
    #[doc(hidden)]
    fn slice_to_value(items: &[Self]) -> Result<Value>
    where
        Self: Sized,
    {
        values_of(items).map(Array::of)
    }
}

fn values_of<'a, T: ToValue + 'a>(items: impl IntoIterator<Item = &'a T>) -> Result<Vec<Value>> {
    items.into_iter().map(T::to_value).collect()
}

/// For types that are `Copy`, and `Into<Value>`.
macro_rules! scalars {
    ($($scalar:ty),*) => {$(
        impl ToValue for $scalar {
            #[inline]
            fn to_value(&self) -> Result<Value> {
                Ok((*self).into())
            }
        }
    )*};
}

scalars!((), bool, char, f32, f64, i8, i16, i32, u16, u32);

macro_rules! narrow_numbers {
    ($($number:ty),*) => {$(
        impl From<$number> for Value {
            #[inline]
            fn from(number: $number) -> Self {
                f64::from(number).into()
            }
        }
    )*};
}

// With `u8` among these, a `Vec<u8>` would have to be an Array.
narrow_numbers!(f32, i8, i16, i32, u16, u32);

macro_rules! wide_integers {
    ($($integer:ty),*) => {$(
        impl ToValue for $integer {
            #[inline]
            fn to_value(&self) -> Result<Value> {
                if u128::try_from(self.abs_diff(0)).is_ok_and(|size| size <= MAX_EXACT) {
                    Ok((*self as f64).into())
                } else {
                    Err(Error::conversion(format_args!("{self} is too large for a Number to hold exactly")))
                }
            }
        }
    )*};
}

wide_integers!(i64, i128, isize, u64, u128, usize);

impl ToValue for u8 {
    #[inline]
    fn to_value(&self) -> Result<Value> {
        Ok(f64::from(*self).into())
    }

    fn slice_to_value(bytes: &[u8]) -> Result<Value> {
        Ok(bytes.into())
    }
}

impl ToValue for Value {
    #[inline]
    fn to_value(&self) -> Result<Value> {
        Ok(self.clone())
    }
}

impl ToValue for str {
    fn to_value(&self) -> Result<Value> {
        Ok(self.into())
    }
}

impl<T: ToValue> ToValue for Option<T> {
    fn to_value(&self) -> Result<Value> {
        self.as_ref().map_or(Ok(Value::NULL), T::to_value)
    }
}

impl<T: ToValue> ToValue for [T] {
    fn to_value(&self) -> Result<Value> {
        T::slice_to_value(self)
    }
}

impl<T: ToValue, const N: usize> ToValue for [T; N] {
    fn to_value(&self) -> Result<Value> {
        T::slice_to_value(self)
    }
}

impl<T: ToValue> ToValue for VecDeque<T> {
    fn to_value(&self) -> Result<Value> {
        values_of(self).map(Array::of)
    }
}

macro_rules! pointers {
    ($([$($generics:tt)*] $pointer:ty,)*) => {$(
        impl<$($generics)*> ToValue for $pointer {
            #[inline]
            fn to_value(&self) -> Result<Value> {
                (**self).to_value()
            }
        }
    )*};
}

pointers! {
    [] String,
    [T: ToValue] Vec<T>,
    [T: ToValue + ?Sized] &T,
    [T: ToValue + ?Sized] &mut T,
    [T: ToValue + ?Sized] Box<T>,
    [T: ToValue + ?Sized] Rc<T>,
    [T: ToValue + ?Sized] Arc<T>,
    [T: ToValue + ToOwned + ?Sized] Cow<'_, T>,
}

macro_rules! tuples {
    (() $(($($item:ident: $ty:ident),+))*) => {$(
        impl<$($ty: ToValue),+> ToValue for ($($ty,)+) {
            fn to_value(&self) -> Result<Value> {
                let ($($item,)+) = self;
                Ok(Array::of([$($item.to_value()?),+]))
            }
        }

        impl<$($ty: ToValue),+> Fallible for ($($ty,)+) {}
    )*};
}

for_each_arity!(tuples);

macro_rules! sets_and_maps {
    ($($set:ident and $map:ident $(with $hasher:ident)?,)*) => {$(
        impl<T: ToValue, $($hasher)?> ToValue for $set<T, $($hasher)?> {
            fn to_value(&self) -> Result<Value> {
                values_of(self).map(Set::of)
            }
        }

        impl<T: Into<Value>, $($hasher)?> From<$set<T, $($hasher)?>> for Value {
            fn from(members: $set<T, $($hasher)?>) -> Self {
                members.into_iter().collect::<Set>().into()
            }
        }

        impl<K: AsRef<str>, V: ToValue, $($hasher)?> ToValue for $map<K, V, $($hasher)?> {
            fn to_value(&self) -> Result<Value> {
                let entries = self.iter().map(|(key, value)| Ok((key.as_ref(), value.to_value()?)));
                entries.collect::<Result<Dict>>().map(Value::from)
            }
        }

        impl<K: AsRef<str>, V: Into<Value>, $($hasher)?> From<$map<K, V, $($hasher)?>> for Value {
            fn from(entries: $map<K, V, $($hasher)?>) -> Self {
                let entries = entries.into_iter().map(|(key, value)| (Str::new(key.as_ref()), value));
                entries.collect::<Dict>().into()
            }
        }
    )*};
}

sets_and_maps! {
    BTreeSet and BTreeMap,
    HashSet and HashMap with S,
}

impl From<char> for Value {
    fn from(character: char) -> Self {
        Str::from(character).into()
    }
}

impl From<&String> for Value {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<&Value> for Value {
    #[inline]
    fn from(value: &Value) -> Self {
        value.clone()
    }
}

impl From<Vec<u8>> for Value {
    fn from(bytes: Vec<u8>) -> Self {
        Value::bytes(bytes)
    }
}

impl From<&[u8]> for Value {
    fn from(bytes: &[u8]) -> Self {
        Value::bytes(bytes)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Value> + Clone> From<&[T]> for Value {
    fn from(items: &[T]) -> Self {
        items.iter().cloned().collect()
    }
}

/// Collects into an Array.
impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        items.into_iter().collect::<Array>().into()
    }
}
