//! Exceptions in flight.

use std::fmt;

use crate::class::ClassBuilder;
use crate::function::Definition;
use crate::ops::Operand;
use crate::raw::{Str, Value};
use crate::types::Type;
use crate::{builtin, traced};

/// A result, or what was thrown instead.
pub type Result<T, E = Thrown> = std::result::Result<T, E>;

/// Gives the results in a generated module an `at(line)`, which notes where an error passed by,
/// and a `within(file, line)` for a check that is made on behalf of another file.
#[cfg_attr(not(feature = "project"), doc(hidden))]
#[macro_export]
macro_rules! source_file {
    ($file:literal) => {
        pub const FILE: &str = $file;

        trait At {
            fn at(self, line: u32) -> Self;
            fn within(self, file: &'static &'static str, line: u32) -> Self;
        }

        impl<T> At for $crate::thrown::Result<T> {
            #[inline(always)]
            fn at(self, line: u32) -> Self {
                match self {
                    Ok(value) => Ok(value),
                    Err(thrown) => Err(thrown.passing(&FILE, line)),
                }
            }

            #[inline(always)]
            fn within(self, file: &'static &'static str, line: u32) -> Self {
                match self {
                    Ok(value) => Ok(value),
                    Err(thrown) => Err(thrown.passing(file, line)),
                }
            }
        }
    };
}

/// The slots of an Exception's fields.
pub mod exception_slot {
    /// The slot of `message`.
    pub const MESSAGE: usize = 0;
    /// The slot of `file`.
    pub const FILE: usize = 1;
    /// The slot of `line`.
    pub const LINE: usize = 2;
    /// The slot of `code`.
    pub const CODE: usize = 3;
}

pub use exception_slot::{FILE, LINE, MESSAGE};

/// Runaway recursion keeps this many of its innermost places.
const MAX_TRACE: usize = 32;

/// A line of a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The name of the script's file.
    pub file: &'static str,
    /// The line, counted from 1.
    pub line: u32,
}

/// A value that has been thrown, on its way to a `catch`. One pointer wide.
#[derive(Clone)]
pub struct Thrown(Box<Flight>);

#[derive(Clone)]
struct Flight {
    value: Value,
    trace: Vec<Location>,
    places_omitted: usize,
    cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    Exception,
    Cancellation,
    Exit(i32),
}

/// The class of a [`Thrown`] that a cleanup is holding.
static IN_FLIGHT: Definition = Definition::lazy(|| ClassBuilder::new("Unwinding").build());

traced! { Thrown { 0 } Flight { value } }

impl Thrown {
    /// A plain `Exception`.
    #[cold]
    #[inline(never)]
    pub fn new(message: impl Into<Str>) -> Self {
        Self::of_class(&builtin::EXCEPTION, message)
    }

    /// A `TypeException`.
    #[cold]
    pub fn type_error(message: impl Into<Str>) -> Self {
        Self::of_class(&builtin::TYPE_EXCEPTION, message)
    }

    /// An instance of `class`, which is `Exception` or a native subclass of it.
    #[cold]
    pub fn of_class(class: &'static Definition, message: impl Into<Str>) -> Self {
        Self::value(exception(class, message.into()))
    }

    /// What `throw value` throws.
    pub fn value(value: Value) -> Self {
        value.native().cloned().unwrap_or_else(|| Self::caused_by(Cause::Exception, value))
    }

    fn caused_by(cause: Cause, value: Value) -> Self {
        Self(Box::new(Flight { value, trace: Vec::new(), places_omitted: 0, cause }))
    }

    /// What unwinds a cancelled task. No `catch` takes it.
    pub(crate) fn uncatchable() -> Self {
        Self::caused_by(Cause::Cancellation, Value::NULL)
    }

    /// What unwinds a whole program that is ending with `status`. No `catch` takes it.
    pub(crate) fn exit(status: i32) -> Self {
        Self::caused_by(Cause::Exit(status), Value::NULL)
    }

    /// The status, if the program is ending.
    pub fn exit_status(&self) -> Option<i32> {
        if let Cause::Exit(status) = self.0.cause { Some(status) } else { None }
    }

    /// Notes that the exception has come through a line. The first becomes its `file` and `line`.
    #[cold]
    #[inline(never)]
    pub fn passing(mut self, file: &&'static str, line: u32) -> Self {
        let location = Location { file, line };
        let flight = &mut *self.0;
        if flight.trace.is_empty() {
            locate(&flight.value, location);
        }
        if flight.trace.len() == MAX_TRACE {
            flight.places_omitted += 1;
        } else {
            flight.trace.push(location);
        }
        self
    }

    /// The value that was thrown.
    pub fn thrown_value(&self) -> &Value {
        &self.0.value
    }

    /// Where it was thrown, then each call that it has left.
    pub fn trace(&self) -> &[Location] {
        &self.0.trace
    }

    /// Whether `catch ( ty e )` takes this. A thrown String counts as an Exception.
    pub fn is(&self, ty: Type) -> bool {
        let Flight { value, cause, .. } = &*self.0;
        let fits = || ty.includes(value) || ty.is_exception() && value.as_text().is_some();
        *cause == Cause::Exception && fits() || matches!(ty, Type::Unwinding)
    }

    /// What `catch ( ty e )` binds.
    pub fn caught_as(self, ty: Type) -> Value {
        match self.0.value.as_text() {
            _ if matches!(ty, Type::Unwinding) => IN_FLIGHT.class().wrap(self),
            Some(message) if ty.is_exception() => {
                let exception = exception(&builtin::EXCEPTION, message.clone());
                self.0.trace.iter().take(1).for_each(|&location| locate(&exception, location));
                exception
            }
            _ => self.0.value,
        }
    }

    /// The thrown value as text, such as `Exception: no such file`.
    pub fn describe(&self) -> Str {
        self.0.value.render().unwrap_or_else(|_| self.0.value.render_plain())
    }
}

/// `throw value`
#[inline]
pub fn throw<T>(value: Value) -> Result<T> {
    Err(Thrown::value(value))
}

/// `die value`: an object is thrown as it is, and anything else becomes an Exception's message.
#[inline]
pub fn die<T>(value: impl Operand) -> Result<T> {
    Err(death(&value.lend()))
}

#[cold]
#[inline(never)]
fn death(value: &Value) -> Thrown {
    if value.as_object().is_some() {
        return Thrown::value(value.clone());
    }
    value.render().map_or_else(|thrown| thrown, Thrown::new)
}

fn exception(class: &'static Definition, message: Str) -> Value {
    let exception = class.class().blank_instance();
    exception.field(MESSAGE).set(message.into());
    exception
}

/// Fills in an exception's `file` and `line`, unless it has them from an earlier throw.
fn locate(value: &Value, location: Location) {
    if !value.as_object().is_some_and(|object| object.class().is_exception()) {
        return;
    }
    for (slot, detail) in [(FILE, location.file.into()), (LINE, f64::from(location.line).into())] {
        if value.field(slot).get().is_null() {
            value.field(slot).set(detail);
        }
    }
}

impl fmt::Display for Thrown {
    /// The message, then one line for each place in the trace.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.describe().as_str())?;
        for (depth, Location { file, line }) in self.0.trace.iter().enumerate() {
            write!(f, "\n    {} {file}:{line}", if depth == 0 { "at" } else { "called from" })?;
        }
        match self.0.places_omitted {
            0 => Ok(()),
            omitted => write!(f, "\n    and {omitted} more calls"),
        }
    }
}

impl fmt::Debug for Thrown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
