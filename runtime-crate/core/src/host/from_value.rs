//! From a script's values to Rust's.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};

use super::callback::for_each_arity;
use super::{Error, Result};
use crate::raw::{Kind, Str, Value};

/// Makes Rust data of a [`Value`]. Nothing is coerced, and nothing may be lost: neither `"2"` nor
/// `2.5` is an `i32`.
///
/// The types are those of [`ToValue`](crate::ToValue) that own their data. A `Vec` or a set can be
/// had from an Array, a Bag or a Set, a tuple from an Array of its length, and a map from a Dict or a PairList. `()` takes any value.
///
/// ```
/// use zuzu_runtime::Value;
///
/// assert_eq!(Value::from([1.0, 2.0]).to::<Vec<i32>>()?, [1, 2]);
/// assert!(Value::from(2.5).to::<i32>().is_err());
/// # Ok::<(), zuzu_runtime::Error>(())
/// ```
#[diagnostic::on_unimplemented(message = "a script's value cannot become `{Self}`")]
pub trait FromValue: Sized {
    /// The data, or a `TypeException` that says what was found instead.
    fn from_value(value: &Value) -> Result<Self>;

    /// Lets a `Vec<u8>` be had from a BinaryString.
    #[doc(hidden)]
    fn vec_from_value(value: &Value) -> Result<Vec<Self>> {
        collected(value)
    }
}

/// The items of a collection that has no keys.
pub(super) fn items(value: &Value) -> Result<Vec<Value>> {
    match value.unwrapped().kind() {
        Kind::Array(_) | Kind::Bag(_) | Kind::Set(_) => Ok(value.members().unwrap_or_default()),
        _ => Err(Error::mismatch("Array, Bag or Set", value)),
    }
}

pub(super) fn entries(value: &Value) -> Result<Vec<(Str, Value)>> {
    match value.unwrapped().kind() {
        Kind::Dict(dict) => Ok(dict.entries()),
        Kind::PairList(list) => {
            let (entries, mut seen) = (list.entries(), HashSet::new());
            if let Some((key, _)) = entries.iter().find(|(key, _)| !seen.insert(key.as_str())) {
                return Err(Error::conversion(format_args!("the key {key:?} is there twice")));
            }
            Ok(entries)
        }
        _ => Err(Error::mismatch("Dict or PairList", value)),
    }
}

fn collected<T: FromValue, C: FromIterator<T>>(value: &Value) -> Result<C> {
    items(value)?.iter().enumerate().map(item_at).collect()
}

fn item_at<T: FromValue>((position, item): (usize, &Value)) -> Result<T> {
    item.to().map_err(|error: Error| error.inside(format_args!("[{position}]")))
}

fn collected_entries<V: FromValue, C: FromIterator<(String, V)>>(value: &Value) -> Result<C> {
    let entry = |(key, value): &(Str, Value)| {
        Ok((key.as_str().into(), V::from_value(value).map_err(|error| error.inside(key))?))
    };
    entries(value)?.iter().map(entry).collect()
}

/// `value`, if it is an instance of `class`.
pub fn instance(value: &Value, class: &Value) -> Result<Value> {
    match class.as_class() {
        Some(class) if class.includes(value) => Ok(value.clone()),
        Some(class) => Err(Error::mismatch(class.name().as_str(), value)),
        None => Err(Error::mismatch("Class", class)),
    }
}

#[cold]
fn does_not_fit(value: &Value, target: &str) -> Error {
    Error::conversion(format_args!("{value:?} does not fit in {target}"))
}

#[inline]
fn integer<T: TryFrom<i128>>(value: &Value, name: &str) -> Result<T> {
    let number = f64::from_value(value)?;
    // The cast saturates, and at the top rounds back to the number that it fell short of.
    let whole = Some(number as i128).filter(|&whole| whole as f64 == number && whole < i128::MAX);
    whole.and_then(|whole| whole.try_into().ok()).ok_or_else(|| does_not_fit(value, name))
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl FromValue for $integer {
            #[inline]
            fn from_value(value: &Value) -> Result<Self> {
                integer(value, stringify!($integer))
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u16, u32, u64, u128, usize);

impl FromValue for u8 {
    fn from_value(value: &Value) -> Result<Self> {
        integer(value, "u8")
    }

    fn vec_from_value(value: &Value) -> Result<Vec<u8>> {
        value.as_bytes().map_or_else(|| collected(value), |bytes| Ok(bytes.into()))
    }
}

impl FromValue for f64 {
    #[inline]
    fn from_value(value: &Value) -> Result<Self> {
        value.as_num().ok_or_else(|| Error::mismatch("Number", value))
    }
}

impl FromValue for f32 {
    fn from_value(value: &Value) -> Result<Self> {
        let number = f64::from_value(value)?;
        let is_exact = f64::from(number as f32) == number || number.is_nan();
        if is_exact { Ok(number as f32) } else { Err(does_not_fit(value, "f32")) }
    }
}

impl FromValue for bool {
    #[inline]
    fn from_value(value: &Value) -> Result<Self> {
        value.as_bool().ok_or_else(|| Error::mismatch("Boolean", value))
    }
}

impl FromValue for String {
    fn from_value(value: &Value) -> Result<Self> {
        value.as_str().map(String::from).ok_or_else(|| Error::mismatch("String", value))
    }
}

impl FromValue for char {
    fn from_value(value: &Value) -> Result<Self> {
        String::from_value(value)?.parse().map_err(|_| does_not_fit(value, "char"))
    }
}

impl FromValue for () {
    #[inline]
    fn from_value(_: &Value) -> Result<Self> {
        Ok(())
    }
}

impl FromValue for Value {
    #[inline]
    fn from_value(value: &Value) -> Result<Self> {
        Ok(value.clone())
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: &Value) -> Result<Self> {
        (!value.is_null()).then(|| value.to()).transpose()
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: &Value) -> Result<Self> {
        T::vec_from_value(value)
    }
}

impl<T: FromValue + Ord> FromValue for BTreeSet<T> {
    fn from_value(value: &Value) -> Result<Self> {
        collected(value)
    }
}

impl<T: FromValue + Eq + Hash, S: BuildHasher + Default> FromValue for HashSet<T, S> {
    fn from_value(value: &Value) -> Result<Self> {
        collected(value)
    }
}

impl<V: FromValue> FromValue for BTreeMap<String, V> {
    fn from_value(value: &Value) -> Result<Self> {
        collected_entries(value)
    }
}

impl<V: FromValue, S: BuildHasher + Default> FromValue for HashMap<String, V, S> {
    fn from_value(value: &Value) -> Result<Self> {
        collected_entries(value)
    }
}

macro_rules! tuples {
    (() $(($($item:ident: $ty:ident),+))*) => {$(
        impl<$($ty: FromValue),+> FromValue for ($($ty,)+) {
            fn from_value(value: &Value) -> Result<Self> {
                let array = value.unwrapped().as_array();
                let items = array.ok_or_else(|| Error::mismatch("Array", value))?.to_vec();
                let [$($item),+] = &Vec::from_iter(items.iter().enumerate())[..] else {
                    let (wanted, found) = ([$(stringify!($item)),+].len(), items.len());
                    return Err(Error::conversion(format_args!("expected {wanted} items, got {found}")));
                };
                Ok(($(item_at(*$item)?,)+))
            }
        }
    )*};
}

for_each_arity!(tuples);
