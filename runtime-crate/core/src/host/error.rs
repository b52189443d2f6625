//! An exception that has left its script.

use std::fmt;
use std::sync::Arc;

use super::FromValue;
use super::copy::{Plain, Refusal, refused};
use super::from_value::entries;
use crate::raw::{Str, Value};
use crate::thrown::{self, FILE, Frame, LINE, MESSAGE, Thrown};

/// A field that holds more values is not copied, so that a failure stays cheap.
const MAX_FIELD_VALUES: usize = 10_000;

/// The name of a field of what was thrown, and its copy.
type Field = (String, Result<Plain, Refusal>);

/// What a call into a script gives.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// An exception that a script did not catch, or a value that could not be converted.
///
/// It holds only copies, so it can cross threads, and `?` takes it into any boxed error.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone, Default)]
struct Details {
    class: String,
    message: String,
    place: Option<(String, u32)>,
    hint: Option<String>,
    path: Option<String>,
    fields: Option<Arc<[Field]>>,
    trace: Vec<Frame>,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
    is_stop: bool,
}

impl Error {
    /// A `TypeException`, for a [`ToValue`](crate::ToValue) or [`FromValue`](crate::FromValue)
    /// that refuses a value.
    #[cold]
    pub fn conversion(message: impl fmt::Display) -> Self {
        Self::new("TypeException", message)
    }

    pub(super) fn new(class: &str, message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            class: class.into(),
            message: message.to_string(),
            ..Details::default()
        }))
    }

    /// Says that the value at fault was in a collection, at a `step` such as `[1]` or `name`.
    #[cold]
    pub(super) fn inside(mut self, step: impl fmt::Display) -> Self {
        let rest = self.0.path.take().unwrap_or_default();
        let dot = if rest.is_empty() || rest.starts_with('[') { "" } else { "." };
        self.0.path = Some(format!("{step}{dot}{rest}"));
        self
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

    /// A copy of a field of the object that was thrown, or of an entry of the Dict. One that it
    /// lacks is null. An object inside it is a Dict of its own fields.
    ///
    /// # Errors
    ///
    /// If it is not a `T`, or could not be copied: it has a function, itself, or over 10,000 values.
    pub fn field<T: FromValue>(&self, name: &str) -> Result<T> {
        let mut fields = self.0.fields.iter().flat_map(|fields| fields.iter());
        let value = match fields.find(|(known, _)| known == name) {
            Some((_, copy)) => copy.as_ref().map_err(|why| refused(name, why))?.to_value(),
            None => Value::NULL,
        };
        value.to().map_err(|error: Error| error.inside(name))
    }

    /// Where it was first thrown, then each call that it left, and then the same for its last throw
    /// if it was caught and thrown again. Each of the two has at most 32.
    pub fn trace(&self) -> &[Frame] {
        &self.0.trace
    }

    /// Where in a collection or a struct a conversion failed, such as `notes[1]`.
    pub fn path(&self) -> Option<&str> {
        self.0.path.as_deref()
    }

    /// Whether a [`Stopper`](crate::Stopper) ended the script.
    pub fn is_stop(&self) -> bool {
        self.0.is_stop
    }
}

#[doc(hidden)]
impl From<Thrown> for Error {
    #[cold]
    #[inline(never)]
    fn from(thrown: Thrown) -> Self {
        let (value, (first, latest)) = (thrown.thrown_value(), thrown.stories());
        let is_exception = value.as_object().is_some_and(|object| object.class().is_exception());
        let is_stop = thrown.exit_status().is_some();
        let (class, message) = match value.as_text() {
            _ if is_stop => ("Stopped".into(), "the host stopped the script".into()),
            _ if is_exception => (value.type_name(), value.field(MESSAGE).get().render_plain()),
            Some(text) => ("Exception".into(), text.clone()),
            None => (value.type_name(), thrown.describe()),
        };
        let stories = [first].into_iter().chain(latest);
        let trace = Vec::from_iter(stories.flat_map(|story| story.trace.iter().copied()));
        // A script can give an exception a place of its own.
        let origin = if is_exception { place_of(value) } else { None };
        let fields =
            value.as_object().map(|it| it.slots().entries()).or_else(|| entries(value).ok());
        let copy = |(name, it): &(Str, Value)| (name.to_string(), Plain::of(it, MAX_FIELD_VALUES));
        Self(Box::new(Details {
            class: class.to_string(),
            message: message.to_string(),
            place: origin.or_else(|| trace.first().map(|at| (at.file().into(), at.line()))),
            hint: first.hint().map(String::from),
            path: None,
            fields: fields.map(|fields| fields.iter().map(copy).collect()),
            trace,
            source: match first.details.as_deref() {
                Some(thrown::Details::Source(source)) => Some(Arc::clone(source)),
                _ => None,
            },
            is_stop,
        }))
    }
}

fn place_of(exception: &Value) -> Option<(String, u32)> {
    Some((exception.field(FILE).get().to().ok()?, exception.field(LINE).get().to().ok()?))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.0.class, self.0.message)?;
        self.0.hint.iter().try_for_each(|hint| write!(f, " ({hint})"))?;
        self.0.path.iter().try_for_each(|path| write!(f, " at {path}"))?;
        self.0.place.iter().try_for_each(|(file, line)| write!(f, " at {file}:{line}"))
    }
}

/// The same as `Display`, since this is what `main` and `unwrap` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {
    /// The error of the host's own closure, if the exception began as that.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}
