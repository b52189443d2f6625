//! What a host can do with a value.

use std::fmt;

use super::{Callback, FromValue, Result, with_room};
use crate::args::{ArgList, Args};
use crate::collections::PairList;
use crate::function::Function;
use crate::raw::{Str, Value};
use crate::symbol::Symbol;

impl Value {
    /// Converts it to Rust data. See [`FromValue`].
    #[inline]
    pub fn to<T: FromValue>(&self) -> Result<T> {
        T::from_value(self)
    }

    /// `self{key}`: an entry of a Dict or PairList, or a field of an object. Null if there is none.
    pub fn get(&self, key: &str) -> Result<Value> {
        with_room(|| self.key(&key.into()))
    }

    /// `self(args)`
    pub fn call_function(&self, args: &[Value]) -> Result<Value> {
        with_room(|| self.invoke(&args.iter().collect::<Vec<_>>()))
    }

    /// `self.name(args)`, on an object, a class or a collection.
    pub fn call_method(&self, name: &str, args: &[Value]) -> Result<Value> {
        with_room(|| self.call_named(name, Args::new(&args.iter().collect::<Vec<_>>())))
    }

    /// A Function that calls a Rust closure. See [`Callback`].
    ///
    /// The `source()` of an [`Error`](crate::Error) that began as the closure's has only its text.
    /// [`Argument::into_value`](crate::Argument::into_value) makes one that keeps the error itself.
    ///
    /// ```
    /// use zuzu_runtime::Value;
    ///
    /// let double = Value::function(|n: f64| 2.0 * n);
    /// assert_eq!(double.call_function(&[21.into()])?.to::<i32>()?, 42);
    /// # Ok::<(), zuzu_runtime::Error>(())
    /// ```
    pub fn function<Signature>(closure: impl Callback<Signature> + 'static) -> Value {
        Function::closure(move |args| closure.answer(args))
    }
}

/// What `say` would print. If an object's `to_String` throws, the object is shown without it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_room(|| self.render()).unwrap_or_else(|_| self.render_plain()).fmt(f)
    }
}

/// `new class( name: value, … )`
pub fn construct(class: &Value, fields: &[(&str, Value)]) -> Result<Value> {
    with_room(|| class.invoke_with(with_named(ArgList::new(), fields)))
}

/// Named arguments, as a PairList to spread.
pub fn named(arguments: &[(&str, Value)]) -> Value {
    arguments
        .iter()
        .map(|(name, value)| (Str::new(name), value.clone()))
        .collect::<PairList>()
        .into()
}

/// `receiver.name( args, ...rest, ...pairs )`
pub fn send_named(
    receiver: &Value,
    name: &Symbol,
    args: &[&Value],
    rest: &[Value],
    pairs: &[(&str, Value)],
) -> Result<Value> {
    let all = args.iter().copied().chain(rest).cloned().fold(ArgList::new(), ArgList::arg);
    with_room(|| receiver.call_with(name, with_named(all, pairs)))
}

fn with_named(args: ArgList, pairs: &[(&str, Value)]) -> ArgList {
    pairs.iter().fold(args, |args, (name, value)| args.named(Str::new(name), value.clone()))
}

/// `receiver.name( args, ...rest )`
#[inline]
pub fn send(receiver: &Value, name: &Symbol, args: &[&Value], rest: &[Value]) -> Result<Value> {
    with_room(|| match rest {
        [] => receiver.call(name, args),
        _ => receiver.call(name, &args.iter().copied().chain(rest).collect::<Vec<_>>()),
    })
}

/// `await { task }`
pub fn wait(task: &Value) -> Result<Value> {
    with_room(|| crate::task::wait(task))
}

/// Lets the struct of an exported class be used as the value in its field `object`.
#[doc(hidden)]
#[macro_export]
macro_rules! stands_for_object {
    ($class:ident) => {
        impl ::std::ops::Deref for $class {
            type Target = $crate::Value;

            fn deref(&self) -> &$crate::Value {
                &self.object
            }
        }

        impl $crate::ToValue for $class {
            fn to_value(&self) -> $crate::Result<$crate::Value> {
                Ok(self.into())
            }
        }

        impl ::std::convert::From<&$class> for $crate::Value {
            fn from(instance: &$class) -> Self {
                instance.object.clone()
            }
        }

        impl ::std::convert::From<$class> for $crate::Value {
            fn from(instance: $class) -> Self {
                instance.object
            }
        }
    };
}
