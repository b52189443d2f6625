//! Arguments here are never coerced: a key that is silently made from the wrong type is a weak key.

use std::fmt::Display;
use std::ops::RangeInclusive;

use zuzu_runtime::prelude::*;
use zuzu_std_core::arguments::Options;

/// One call of a method, which its refusals name.
pub struct Call<'a> {
    label: &'a str,
    pub this: &'a Value,
    args: Args<'a>,
}

impl<'a> Call<'a> {
    /// An argument, unless it is missing or null.
    pub fn given(&self, index: usize) -> Option<&'a Value> {
        self.args.positional().get(index).copied().filter(|value| !value.is_null())
    }

    pub fn refusal(&self, complaint: impl Display) -> Thrown {
        Thrown::new(format!("{} {complaint}", self.label))
    }

    pub fn expects(&self, what: impl Display) -> Thrown {
        self.refusal(format_args!("expects {what}"))
    }

    pub fn failure(&self, cause: impl Display) -> Thrown {
        self.refusal(format_args!("failed: {cause}"))
    }

    pub fn mistyped(&self, value: Option<&Value>, what: impl Display) -> Thrown {
        let found = value.cloned().unwrap_or_default().type_name();
        Thrown::type_error(format!("{} expects {what}, got {found}", self.label))
    }

    pub fn bytes<'v>(&self, value: Option<&'v Value>, name: &str) -> Result<&'v [u8]> {
        match value.map(Value::kind) {
            Some(Kind::Bytes(bytes)) => Ok(bytes),
            _ => Err(self.mistyped(value, format_args!("BinaryString {name}"))),
        }
    }

    pub fn bytes_or_none<'v>(&self, value: Option<&'v Value>, name: &str) -> Result<&'v [u8]> {
        value.map_or(Ok(&[]), |_| self.bytes(value, name))
    }

    pub fn text<'v>(&self, value: Option<&'v Value>, name: &str) -> Result<&'v str> {
        let text = value.and_then(Value::as_str);
        text.ok_or_else(|| self.mistyped(value, format_args!("String {name}")))
    }

    /// The name of an algorithm or a format, in lower case.
    pub fn word(&self, value: Option<&Value>, name: &str) -> Result<Option<String>> {
        value.map(|_| self.text(value, name).map(str::to_ascii_lowercase)).transpose()
    }

    pub fn option_word(&self, options: &Options, name: &str) -> Result<Option<String>> {
        self.word(options.get(name).as_ref(), name)
    }

    pub fn integer(
        &self,
        value: Option<&Value>,
        range: RangeInclusive<u64>,
        what: &str,
    ) -> Result<u64> {
        match value.map(Value::kind) {
            Some(Kind::Num(number))
                if number >= 0.0 && number.fract() == 0.0 && range.contains(&(number as u64)) =>
            {
                Ok(number as u64)
            }
            _ => Err(self.expects(what)),
        }
    }

    pub fn dict(&self, index: usize, name: &str) -> Result<Options> {
        let value = self.given(index);
        value
            .map_or(Some(Options::default()), Options::of)
            .ok_or_else(|| self.mistyped(value, format_args!("Dict {name}")))
    }

    pub fn options(&self, index: usize, known: &[&str]) -> Result<Options> {
        let options = self.dict(index, "options")?;
        options.expect(self.label, known).map(|()| options)
    }
}

/// The most arguments that a method takes.
type Arity = usize;
type Body = fn(&Call) -> Result<Value>;

/// A class whose methods are given a [`Call`]. Those `_and_task` have a twin that ends in `_async`.
pub struct Methods {
    name: &'static str,
    class: ClassBuilder,
}

impl Methods {
    pub fn of(name: &'static str) -> Self {
        Self { name, class: ClassBuilder::new(name) }
    }

    pub fn function(self, name: &str, arity: Arity, body: Body) -> Self {
        let body = self.labelled(name, arity, body);
        Self { class: self.class.static_method(name, body), ..self }
    }

    pub fn method(self, name: &str, arity: Arity, body: Body) -> Self {
        let body = self.labelled(name, arity, body);
        Self { class: self.class.method(name, body), ..self }
    }

    pub fn function_and_task(self, name: &str, arity: Arity, body: Body) -> Self {
        let (twin, settled) = self.twin(name, arity, body);
        Self { class: self.class.static_method(&twin, settled), ..self }.function(name, arity, body)
    }

    pub fn method_and_task(self, name: &str, arity: Arity, body: Body) -> Self {
        let (twin, settled) = self.twin(name, arity, body);
        Self { class: self.class.method(&twin, settled), ..self }.method(name, arity, body)
    }

    pub fn build(self) -> Value {
        self.class.build()
    }

    fn twin(
        &self,
        name: &str,
        arity: Arity,
        body: Body,
    ) -> (String, impl Fn(&Value, Args) -> Result<Value> + use<>) {
        let body = self.labelled(name, arity, body);
        (format!("{name}_async"), move |this: &Value, args: Args| {
            body(this, args).map(Ok).map(task::settled)
        })
    }

    fn labelled(
        &self,
        name: &str,
        arity: Arity,
        body: Body,
    ) -> impl Fn(&Value, Args) -> Result<Value> + use<> {
        let label = format!("{}.{name}", self.name);
        move |this, args| {
            // A missing argument is refused by its type, which says more than a count.
            args.expect(0, arity)?;
            body(&Call { label: &label, this, args })
        }
    }
}
