//! Making values, and asking what they are.

use std::fmt;

use crate::class::Class;
use crate::collections::{Array, Bag, Dict, Pair, PairList, Set};
use crate::function::Function;
use crate::raw::{Handle, Kind, Str, Value};
use crate::regexp::Regexp;
use crate::text;

macro_rules! payloads {
    ($($view:ident: $payload:ty,)*) => {$(
        impl From<$payload> for Value {
            #[inline(never)]
            fn from(payload: $payload) -> Self {
                Handle::new(payload).into_value()
            }
        }

        impl Value {
            #[doc = concat!("The [`", stringify!($payload), "`], if this is one.")]
            #[cfg_attr(not(feature = "project"), doc(hidden))]
            #[inline(always)]
            pub fn $view(&self) -> Option<&$payload> {
                self.downcast()
            }
        }
    )*};
}

payloads! {
    as_array: Array,
    as_bag: Bag,
    as_set: Set,
    as_dict: Dict,
    as_pair_list: PairList,
    as_pair: Pair,
    as_regexp: Regexp,
    as_function: Function,
    as_class: Class,
}

impl Value {
    /// The text, if this is a String. Nothing is coerced.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        self.as_text().map(Str::as_str)
    }

    /// What `typeof` gives.
    #[cfg_attr(not(feature = "project"), doc(hidden))]
    pub fn type_name(&self) -> Str {
        match self.kind() {
            Kind::Null => text!("Null"),
            Kind::Bool(_) => text!("Boolean"),
            Kind::Num(_) => text!("Number"),
            Kind::Int(_) => text!("Integer"),
            Kind::Str(_) => text!("String"),
            Kind::Bytes(_) => text!("BinaryString"),
            Kind::Array(_) => text!("Array"),
            Kind::Bag(_) => text!("Bag"),
            Kind::Set(_) => text!("Set"),
            Kind::Dict(_) => text!("Dict"),
            Kind::PairList(_) => text!("PairList"),
            Kind::Pair(_) => text!("Pair"),
            Kind::Regexp(_) => text!("Regexp"),
            Kind::Function(function) if function.is_method() => text!("Method"),
            Kind::Function(_) => text!("Function"),
            Kind::Class(class) if class.is_trait() => text!("Trait"),
            Kind::Class(_) => text!("Class"),
            Kind::Object(object) => object.class().name().clone(),
        }
    }

    /// What `but weak` stores. Scalars, and functions that live for ever, are stored as they are.
    #[cfg_attr(not(feature = "project"), doc(hidden))]
    pub fn weak(&self) -> Value {
        match self.kind() {
            Kind::Bytes(_) | Kind::Regexp(_) => self.clone(),
            Kind::Function(function) if function.is_static() => self.clone(),
            _ => self.downgrade(),
        }
    }
}

impl Default for Value {
    #[inline]
    fn default() -> Self {
        Value::NULL
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            Kind::Null => f.write_str("null"),
            Kind::Str(text) => text.fmt(f),
            _ => f.write_str(self.render_plain().as_str()),
        }
    }
}

impl From<()> for Value {
    #[inline(always)]
    fn from((): ()) -> Self {
        Value::NULL
    }
}

impl From<Str> for Value {
    #[inline(always)]
    fn from(text: Str) -> Self {
        text.into_value()
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Str::new(text).into_value()
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Str::new(&text).into_value()
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Self {
        option.map_or(Value::NULL, Into::into)
    }
}
