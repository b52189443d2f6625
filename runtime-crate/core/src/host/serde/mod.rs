//! Structs and enums, through serde.

mod read;
mod write;

use std::fmt::Display;

use serde_core::de::DeserializeOwned;
use serde_core::{Serialize, de, ser};

use super::argument::Fallible;
use super::{Error, FromValue, Result, ToValue};
use crate::raw::Value;

/// Takes any type that serde knows to or from a script.
///
/// The shapes are those of JSON: a struct is a Dict, a tuple is an Array, and a variant is its
/// name, or a Dict with its name as the only key. A struct can also be had from an object.
///
/// ```
/// use zuzu_runtime::{Serde, ToValue};
///
/// let value = Serde(("kettle", 2)).to_value()?;
/// let Serde((name, count)): Serde<(String, u8)> = value.to()?;
/// assert_eq!((name.as_str(), count), ("kettle", 2));
/// # Ok::<(), zuzu_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Serde<T>(pub T);

impl<T: Serialize> ToValue for Serde<T> {
    fn to_value(&self) -> Result<Value> {
        self.0.serialize(write::Writer).map_err(|error| {
            located(error, serde_path_to_error::serialize(&self.0, write::Writer).err())
        })
    }
}

impl<T: DeserializeOwned> FromValue for Serde<T> {
    fn from_value(value: &Value) -> Result<Self> {
        let reader = || read::Reader::new(value.clone());
        let retry = || serde_path_to_error::deserialize::<_, T>(reader()).err();
        T::deserialize(reader()).map(Serde).map_err(|error| located(error, retry()))
    }
}

impl<T: Serialize> Fallible for Serde<T> {}
impl<T: Serialize> Fallible for &Serde<T> {}

/// Keeping track of the path is slow, so a conversion does that only as a second try.
#[cold]
fn located(error: Error, again: Option<serde_path_to_error::Error<Error>>) -> Error {
    match again.filter(|it| it.inner().message() == error.message() && it.path().iter().len() > 0) {
        Some(again) => error.inside(again.path()),
        None => error,
    }
}

impl ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Error::conversion(message)
    }
}

impl de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Error::conversion(message)
    }
}
