//! An exception that has left its script.

use std::fmt;

use crate::raw::Value;
use crate::thrown::{FILE, LINE, MESSAGE, Thrown};

/// What a call into a script gives.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// An exception that a script did not catch, or a value that could not be converted.
///
/// It holds only text, so it can cross threads, and `?` takes it into any boxed error.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    class: String,
    message: String,
    place: Option<(String, u32)>,
}

impl Error {
    /// A `TypeException`, for a [`ToValue`](crate::ToValue) or [`FromValue`](crate::FromValue)
    /// that refuses a value.
    #[cold]
    pub fn conversion(message: impl fmt::Display) -> Self {
        Self::new("TypeException", message)
    }

    pub(super) fn new(class: &str, message: impl fmt::Display) -> Self {
        Self(Box::new(Details { class: class.into(), message: message.to_string(), place: None }))
    }

    #[cold]
    pub(super) fn mismatch(expected: &str, found: &Value) -> Self {
        Self::conversion(format_args!("expected {expected}, got {}", found.type_name()))
    }

    /// The name of the exception's class, such as `TypeException`. A thrown String counts as an
    /// `Exception`, as it does for `catch`.
    pub fn class(&self) -> &str {
        &self.0.class
    }

    /// The exception's message, without its class or place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file where it was thrown. A failed conversion has none.
    pub fn file(&self) -> Option<&str> {
        self.0.place.as_ref().map(|(file, _)| file.as_str())
    }

    /// The line where it was thrown, counted from 1.
    pub fn line(&self) -> Option<u32> {
        self.0.place.as_ref().map(|&(_, line)| line)
    }
}

#[doc(hidden)]
impl From<Thrown> for Error {
    #[cold]
    #[inline(never)]
    fn from(thrown: Thrown) -> Self {
        let value = thrown.thrown_value();
        let is_exception = value.as_object().is_some_and(|object| object.class().is_exception());
        let class = match value.as_text() {
            Some(_) => "Exception".into(),
            None => value.type_name(),
        };
        let message = match is_exception {
            true => value.field(MESSAGE).get().render_plain(),
            false => thrown.describe(),
        };
        let mut error = Self::new(class.as_str(), message);
        // An exception that is thrown again remembers where it began, and its trace does not.
        let origin = if is_exception { place_of(value) } else { None };
        let first_in_trace = || thrown.trace().first().map(|at| (at.file().into(), at.line()));
        error.0.place = origin.or_else(first_in_trace);
        error
    }
}

fn place_of(exception: &Value) -> Option<(String, u32)> {
    Some((exception.field(FILE).get().to().ok()?, exception.field(LINE).get().to().ok()?))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.class, self.0.message)?;
        self.0.place.iter().try_for_each(|(file, line)| write!(f, " at {file}:{line}"))
    }
}

/// The same as `Display`, since this is what `main` and `unwrap` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
