//! The three coercions that operators apply: to a Number, to a String and to a Boolean.

use crate::args::Args;
use crate::raw::{Kind, Str, Value};
use crate::symbol::Symbol;
use crate::thrown::{Result, Thrown};
use crate::{name, num};

#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// The coercion of the numeric operators.
    #[inline(always)]
    pub fn to_num(&self) -> Result<f64> {
        match self.as_num() {
            Some(number) => Ok(number),
            None => self.aside(Self::coerce_to_num).map(f64::from_bits),
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn into_coerced_num(self) -> Result<u64> {
        self.coerce_to_num()
    }

    /// Gives the bits, since a `Result<f64>` would come back through memory, and make the fast
    /// path store its own there too.
    #[cold]
    #[inline(never)]
    fn coerce_to_num(&self) -> Result<u64> {
        let number = match self.kind() {
            Kind::Num(number) => Ok(number),
            Kind::Null => Ok(0.0),
            Kind::Int(int) => Ok(int as f64),
            Kind::Bool(truth) => Ok(truth.into()),
            Kind::Str(text) => num::parse(text.as_str())
                .ok_or_else(|| Thrown::new(format!("cannot coerce '{text}' to Number"))),
            _ => self
                .convert(name!("to_Number"), Value::to_num)
                .unwrap_or_else(|| Err(self.cannot_coerce("Number"))),
        };
        number.map(f64::to_bits)
    }

    /// The coercion of the string operators, which refuses collections. See also `render`.
    #[inline]
    pub fn to_str(&self) -> Result<Str> {
        match self.as_text() {
            Some(text) => Ok(text.clone()),
            None => self.aside(Self::coerce_to_str),
        }
    }

    #[inline(never)]
    fn coerce_to_str(&self) -> Result<Str> {
        match self.kind() {
            Kind::Null => Ok(Str::EMPTY),
            Kind::Bool(truth) => Ok(truth.into()),
            Kind::Num(number) => Ok(number.into()),
            Kind::Int(_) => Ok(self.render_plain()),
            Kind::Regexp(regexp) => Ok(regexp.pattern().clone()),
            _ => self
                .convert(name!("to_String"), Value::to_str)
                .unwrap_or_else(|| Err(self.cannot_coerce("String"))),
        }
    }

    /// The coercion of conditions and the logical operators.
    #[inline(always)]
    pub fn is_true(&self) -> Result<bool> {
        match self.as_bool() {
            Some(truth) => Ok(truth),
            None if self.is_null() => Ok(false),
            None => self.aside(Self::coerce_to_bool).map(|truth| truth != 0),
        }
    }

    /// The same, for a value that has no `to_Boolean` to run.
    #[inline(always)]
    pub fn is_truthy(&self) -> bool {
        match self.as_bool() {
            Some(truth) => truth,
            None => !self.is_null() && self.aside(Self::has_content),
        }
    }

    #[inline(never)]
    fn has_content(&self) -> bool {
        match self.kind() {
            Kind::Null => false,
            Kind::Int(int) => int != 0,
            Kind::Num(number) => num::is_true(number),
            Kind::Str(text) => text.has_text(),
            Kind::Bytes(bytes) => !bytes.is_empty(),
            _ => self.item_count() != Some(0),
        }
    }

    /// Gives a word, for the same reason as [`coerce_to_num`](Self::coerce_to_num).
    #[inline(never)]
    fn coerce_to_bool(&self) -> Result<u64> {
        let converted = self.convert(name!("to_Boolean"), Value::is_true).transpose()?;
        Ok(converted.unwrap_or_else(|| self.has_content()).into())
    }

    /// Calls an object's conversion method, if it has it, and coerces what that gives.
    pub(crate) fn convert<T>(
        &self,
        method: &Symbol,
        coerce: fn(&Value) -> Result<T>,
    ) -> Option<Result<T>> {
        let method = self.as_object()?.class().method(method)?;
        Some(method.run(self, Args::NONE).and_then(|converted| coerce(&converted)))
    }

    fn cannot_coerce(&self, target: &str) -> Thrown {
        Thrown::new(format!("cannot coerce {} to {target}", self.type_name()))
    }
}
