//! Changing part of a value through the place that holds it.
//!
//! An Array is changed where it is, but a String is immutable: `s[0] := "x"` and `s _= "x"` put
//! a new String in the variable, field or element that `s` stands for.

use std::ops::Range;

use crate::access::{position, span};
use crate::bytes::Bytes;
use crate::ops::{self, Index, Operand};
use crate::raw::{Boxed, Kind, Nullable, Str, Value, Var};
use crate::thrown::{Result, Thrown};

/// Somewhere that a value is stored.
pub trait Place: Sized {
    /// The value that is stored here.
    fn read(&self) -> Result<Value>;

    /// Stores `value` here.
    fn write(&mut self, value: Value) -> Result<()>;

    /// Lets go of a string that is about to be replaced, so that it can be changed in place.
    fn release(&mut self) {}

    /// `place[index] := value`
    #[inline(always)]
    fn set_index(self, index: impl Operand, value: Value) -> Result<()> {
        let container = self.read()?;
        let refused = match (container.as_array(), index.position()) {
            (Some(array), Some(at)) => array.overwrite(at, value),
            _ => Some(value),
        };
        let Some(value) = refused else { return Ok(()) };
        let splice = container.aside(|it| with_item(it, index.into_value(), value))?;
        splice.map_or(Ok(()), |splice| splice.store(container, self))
    }

    /// `place[start:length] := value`
    fn set_slice(self, start: &Value, length: &Value, value: &Value) -> Result<()> {
        let container = self.read()?;
        let range = |len| span(len, start, length);
        let splice = spliced(container.unwrapped(), range, value)?;
        splice.map_or(Ok(()), |splice| splice.store(container, self))
    }

    /// `place _= more`
    #[inline(always)]
    fn append(self, more: impl Operand) -> Result<()> {
        append(self, &more.lend())
    }
}

/// The body of [`Place::append`], for any place and any values.
#[inline(never)]
fn append(mut place: impl Place, more: &Value) -> Result<()> {
    let joined = match place.read()?.into_text() {
        Ok(text) => {
            let more = more.clone().into_text().or_else(|more| ops::concat_operand(&more))?;
            place.release();
            (text + &more).into()
        }
        Err(other) => ops::concat(&other, more)?,
    };
    place.write(joined)
}

/// The same for a variable, in which a String can be added to without being counted.
#[inline(never)]
fn append_to_variable(variable: &Var<Value>, more: &Value) -> Result<()> {
    if let Some(more) = more.as_text() {
        let (Ok(stored) | Err(stored)) =
            variable.replace(Value::NULL).into_text().map(|text| (text + more).into());
        let is_done = Value::as_text(&stored).is_some();
        std::mem::forget(variable.replace(stored));
        if is_done {
            return Ok(());
        }
    }
    append(variable, more)
}

/// A change to a String or a BinaryString: a range of its bytes, and what replaces them.
struct Splice(Range<usize>, Value);

impl Splice {
    /// Makes the change to `whole`, which was read from `place`.
    #[inline(always)]
    fn store(self, whole: Value, mut place: impl Place) -> Result<()> {
        place.release();
        place.write(self.applied_to(whole))
    }

    #[cold]
    #[inline(never)]
    fn applied_to(self, whole: Value) -> Value {
        let Splice(range, part) = self;
        match (whole.into_text(), part.as_text(), part.downcast::<Bytes>()) {
            (Ok(text), Some(part), _) => text.spliced(range, part).into(),
            (Err(bytes), _, Some(part)) => bytes.with_bytes_spliced(range, part),
            _ => unreachable!("a splice has the type of what it changes"),
        }
    }
}

/// Stores an item in an Array, or gives the change to a string.
#[cold]
#[inline(never)]
fn with_item(container: &Value, index: Value, value: Value) -> Result<Option<Splice>> {
    let (container, index) = (container.unwrapped(), index.to_num()?);
    let Some(array) = container.as_array() else {
        let range = |len| {
            Ok(position(len, index).map_or(0, |start| start.min(len)))
                .map(|start| start..len.min(start + 1))
        };
        return spliced(container, range, &value);
    };
    array.set_anywhere(index, value).map(|()| None)
}

/// Replaces part of an Array, or gives the change to a string.
fn spliced(
    container: &Value,
    range: impl FnOnce(usize) -> Result<Range<usize>>,
    part: &Value,
) -> Result<Option<Splice>> {
    match (container.kind(), part.unwrapped().kind()) {
        (Kind::Array(array), Kind::Array(part)) => {
            array.splice(range(array.len())?, part.to_vec());
            Ok(None)
        }
        (Kind::Str(text), Kind::Str(_)) => {
            let range = range(text.char_count())?;
            let bytes = text.offset_of(range.start)..text.offset_of(range.end);
            Ok(Some(Splice(bytes, part.clone())))
        }
        (Kind::Bytes(bytes), Kind::Bytes(_)) => Ok(Some(Splice(range(bytes.len())?, part.clone()))),
        (Kind::Array(_) | Kind::Str(_) | Kind::Bytes(_), _) => {
            let (whole, part) = (container.type_name(), part.type_name());
            Err(Thrown::new(format!(
                "assignment to part of a {whole} requires a {whole} value, got {part}"
            )))
        }
        _ => {
            let found = container.type_name();
            Err(Thrown::new(format!(
                "index assignment requires an Array, String, or BinaryString value, got {found}"
            )))
        }
    }
}

impl Place for &mut Value {
    #[inline(always)]
    fn read(&self) -> Result<Value> {
        Ok(Value::clone(self))
    }

    fn write(&mut self, value: Value) -> Result<()> {
        **self = value;
        Ok(())
    }

    fn release(&mut self) {
        **self = Value::NULL;
    }
}

impl Place for &mut Str {
    #[inline(always)]
    fn read(&self) -> Result<Value> {
        Ok(Value::clone(self))
    }

    fn write(&mut self, value: Value) -> Result<()> {
        **self = value.into_text().or_else(|other| other.to_str())?;
        Ok(())
    }

    fn release(&mut self) {
        **self = Str::EMPTY;
    }
}

impl Place for &mut Nullable<Str> {
    #[inline(always)]
    fn read(&self) -> Result<Value> {
        Ok(Value::clone(self))
    }

    fn write(&mut self, value: Value) -> Result<()> {
        **self = value.cast();
        Ok(())
    }

    fn release(&mut self) {
        **self = Nullable::NULL;
    }
}

impl Place for &Var<Value> {
    #[inline(always)]
    fn read(&self) -> Result<Value> {
        Ok(self.get())
    }

    fn write(&mut self, value: Value) -> Result<()> {
        self.set(value);
        Ok(())
    }

    fn release(&mut self) {
        self.set(Value::NULL);
    }

    #[inline(always)]
    fn append(self, more: impl Operand) -> Result<()> {
        append_to_variable(self, &more.lend())
    }
}

/// A value that is not in any place that may be assigned: a constant, or a call's result.
pub struct Fixed<'a>(&'a Value);

impl Place for Fixed<'_> {
    #[inline(always)]
    fn read(&self) -> Result<Value> {
        Ok(self.0.clone())
    }

    #[cold]
    fn write(&mut self, _: Value) -> Result<()> {
        Err(Thrown::new("cannot change part of a string that is not in an assignable variable"))
    }
}

/// An item of a container.
pub struct Element<'a, I>(&'a Value, I);

impl<I: Index> Place for Element<'_, I> {
    #[inline(always)]
    fn read(&self) -> Result<Value> {
        self.0.index(self.1)
    }

    fn write(&mut self, value: Value) -> Result<()> {
        self.0.fixed().set_index(self.1, value)
    }

    fn release(&mut self) {
        if let Some(array) = self.0.as_array() {
            array.overwrite(self.1.to_f64() as i64 as usize, Value::NULL);
        }
    }
}

/// The place `collection{key}`.
pub struct Entry<'a>(&'a Value, &'a Str);

impl Place for Entry<'_> {
    #[inline]
    fn read(&self) -> Result<Value> {
        self.0.key(self.1)
    }

    fn write(&mut self, value: Value) -> Result<()> {
        self.0.set_key(self.1, value)
    }

    fn release(&mut self) {
        if let Some(dict) = self.0.as_dict() {
            dict.replace(self.1, Value::NULL);
        }
    }
}

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// This value as a place that cannot itself be assigned.
    #[inline(always)]
    pub fn fixed(&self) -> Fixed<'_> {
        Fixed(self)
    }

    /// The place `self[index]`.
    #[inline(always)]
    pub fn element<I: Index>(&self, index: I) -> Element<'_, I> {
        Element(self, index)
    }

    /// The place `self{key}`.
    #[inline(always)]
    pub fn entry<'a>(&'a self, key: &'a Str) -> Entry<'a> {
        Entry(self, key)
    }
}
