//! Exceptions in flight.

mod class;
mod location;
mod story;

use std::fmt;

use crate::class::ClassBuilder;
use crate::function::Definition;
use crate::ops::Operand;
use crate::raw::{Str, Value};
use crate::types::Type;
use crate::{builtin, traced};

pub use class::Exception;
pub use location::{Frame, SourceFile, quote_from};
pub use story::nearest;
pub(crate) use story::{Details, Story};

/// A result, or what was thrown instead.
pub type Result<T, E = Thrown> = std::result::Result<T, E>;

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

/// A value that has been thrown, on its way to a `catch`. One pointer wide.
#[derive(Clone)]
pub struct Thrown(Box<Flight>);

#[derive(Clone)]
struct Flight {
    value: Value,
    story: Story,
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
        Self(Box::new(Flight { value, story: Story::default(), cause }))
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
    pub fn passing(mut self, file: &'static SourceFile, line: u32) -> Self {
        let (Flight { value, story, .. }, frame) = (&mut *self.0, Frame::new(file, line));
        if story.trace.is_empty() {
            locate(value, frame);
        }
        story.note(frame);
        self
    }

    pub(crate) fn with(mut self, details: Details) -> Self {
        self.0.story.details = Some(Box::new(details));
        self
    }

    /// Hints at the one of `names` that is nearest to a `wrong` one.
    #[cold]
    pub(crate) fn suggesting<'a>(self, wrong: &str, names: impl Iterator<Item = &'a str>) -> Self {
        match nearest(wrong, names) {
            Some(name) => self.with(Details::Hint(format!("did you mean '{name}'?"))),
            None => self,
        }
    }

    /// Whether arguments have just been refused, by a function that has not given its name.
    pub(crate) fn is_wrong_call(&self) -> bool {
        let Story { trace, details, .. } = &self.0.story;
        trace.is_empty() && matches!(details.as_deref(), Some(Details::WrongCall))
    }

    /// Names the function that this is leaving, if it has refused its arguments. One that has no
    /// name gives an empty one.
    #[cold]
    #[inline(never)]
    pub fn in_call_of(self, function: &str) -> Self {
        match function {
            _ if !self.is_wrong_call() => self,
            "" => self.with(Details::Hint("in the call of an anonymous function".into())),
            _ => self.with(Details::Hint(format!("in the call of '{function}'"))),
        }
    }

    /// The story of the value's first flight, and then that of this one if it is another.
    pub(crate) fn stories(&self) -> (&Story, Option<&Story>) {
        match self.0.value.as_object().and_then(|object| object.first_story()) {
            Some(first) => (first, Some(&self.0.story)),
            None => (&self.0.story, None),
        }
    }

    /// The value that was thrown.
    pub fn thrown_value(&self) -> &Value {
        &self.0.value
    }

    /// Where it was thrown, then each call that it has left.
    pub fn trace(&self) -> &[Frame] {
        &self.0.story.trace
    }

    /// Whether `catch ( ty e )` takes this. A thrown String counts as an Exception.
    pub fn is(&self, ty: Type) -> bool {
        let Flight { value, cause, .. } = &*self.0;
        let fits = || ty.includes(value) || ty.is_exception() && value.as_text().is_some();
        *cause == Cause::Exception && fits() || matches!(ty, Type::Unwinding)
    }

    /// What `catch ( ty e )` binds. An object remembers where it came from, in case it is thrown again.
    pub fn caught_as(self, ty: Type) -> Value {
        if matches!(ty, Type::Unwinding) {
            return IN_FLIGHT.class().wrap(self);
        }
        let Flight { mut value, story, .. } = *self.0;
        if let Some(message) = value.as_text().filter(|_| ty.is_exception()) {
            value = exception(&builtin::EXCEPTION, message.clone());
            story.trace.iter().take(1).for_each(|&frame| locate(&value, frame));
        }
        if let Some(object) = value.as_object() {
            object.remember(story);
        }
        value
    }

    /// The thrown value as text, such as `Exception: no such file`.
    pub fn describe(&self) -> Str {
        self.0.value.render().unwrap_or_else(|_| self.0.value.render_plain())
    }

    /// The same, without running a script's `to_String`.
    pub(crate) fn describe_plainly(&self) -> Str {
        let value = &self.0.value;
        match value.as_object().is_some_and(|object| object.class().is_exception()) {
            true => format!("{}: {}", value.type_name(), value.field(MESSAGE).get().render_plain())
                .into(),
            false => value.render_plain(),
        }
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
fn locate(value: &Value, frame: Frame) {
    if !value.as_object().is_some_and(|object| object.class().is_exception()) {
        return;
    }
    for (slot, detail) in [(FILE, frame.file().into()), (LINE, f64::from(frame.line()).into())] {
        if value.field(slot).get().is_null() {
            value.field(slot).set(detail);
        }
    }
}

impl fmt::Display for Thrown {
    /// The message, then the trace.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.describe().as_str())?;
        let (first, latest) = self.stories();
        first.hint().iter().try_for_each(|hint| write!(f, " ({hint})"))?;
        first.tell("at", f)?;
        latest.iter().try_for_each(|story| story.tell("thrown again at", f))
    }
}

impl fmt::Debug for Thrown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
