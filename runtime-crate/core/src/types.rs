//! The types that annotations and `catch` clauses name.

use crate::raw::{Kind, Str, Value};
use crate::symbol::Symbol;
use crate::thrown::{Result, Thrown};

macro_rules! types {
    ($($builtin:ident)*) => {
        /// A type that an annotation or a `catch` clause names. No script can name `Unwinding`:
        /// a cleanup catches as that, which takes all that is in flight, so as to throw it on.
        #[derive(Clone, Copy)]
        pub enum Type {
            $(#[doc = concat!("`", stringify!($builtin), "`")] $builtin,)*
            /// A class or trait. It is matched by name, so it need not be in scope.
            Named(&'static Symbol<'static>),
        }

        impl Type {
            /// The built-in type with this name.
            pub fn builtin(name: &str) -> Option<Type> {
                match name {
                    $(stringify!($builtin) => Some(Type::$builtin),)*
                    _ => None,
                }
            }

            /// Its name in a script.
            pub fn name(self) -> &'static str {
                match self {
                    $(Type::$builtin => stringify!($builtin),)*
                    Type::Named(name) => name.name(),
                }
            }
        }
    };
}

types! {
    Any Null Boolean Number String BinaryString Regexp Function Class Trait Object Collection
    Array Bag Set Dict PairList Pair Unwinding
}

impl Type {
    /// Whether `value` has this type.
    #[inline]
    pub fn includes(self, value: &Value) -> bool {
        match self {
            Type::Any => true,
            Type::Null => value.is_null(),
            Type::Boolean => value.as_bool().is_some(),
            Type::Number => value.as_num().is_some(),
            Type::String => value.as_text().is_some(),
            Type::Function => value.as_function().is_some(),
            Type::Array => value.as_array().is_some() || self.is_extended_by(value),
            Type::Dict => value.as_dict().is_some() || self.is_extended_by(value),
            Type::PairList => value.as_pair_list().is_some() || self.is_extended_by(value),
            Type::Named(name) => answers_to(value, name),
            _ => self.includes_other(value),
        }
    }

    /// [`includes`](Self::includes), for a type that is not a constant.
    #[inline(never)]
    pub(crate) fn admits(self, value: &Value) -> bool {
        self.includes(value)
    }

    /// Whether `value` is an instance of a subclass of this collection.
    #[inline(always)]
    fn is_extended_by(self, value: &Value) -> bool {
        value.as_object().is_some() && self.includes_other(value)
    }

    #[inline(never)]
    fn includes_other(self, value: &Value) -> bool {
        match (self, value.unwrapped().kind()) {
            (Type::Class, Kind::Class(class)) => !class.is_trait(),
            (Type::Trait, Kind::Class(class)) => class.is_trait(),
            (Type::BinaryString, Kind::Bytes(_))
            | (Type::Regexp | Type::Object, Kind::Regexp(_))
            | (Type::Pair | Type::Object, Kind::Pair(_))
            | (Type::Object, Kind::Object(_))
            | (Type::Array, Kind::Array(_))
            | (Type::Bag, Kind::Bag(_))
            | (Type::Set, Kind::Set(_))
            | (Type::Dict, Kind::Dict(_))
            | (Type::PairList, Kind::PairList(_)) => true,
            (Type::Object | Type::Collection, _) => value.item_count().is_some(),
            _ => false,
        }
    }

    pub(crate) fn is_exception(self) -> bool {
        matches!(self, Type::Named(name) if name.name() == "Exception")
    }

    /// Throws unless `value`, which is to be the `subject`, has this type.
    #[inline]
    pub fn check(self, value: &Value, subject: &str) -> Result<()> {
        if self.includes(value) { Ok(()) } else { Err(self.mismatch(value, subject)) }
    }

    /// Like [`check`](Self::check), but null passes too.
    #[inline]
    pub fn check_unless_null(self, value: &Value, subject: &str) -> Result<()> {
        if value.is_null() || self.includes(value) {
            Ok(())
        } else {
            self.check_stored(value, subject)
        }
    }

    /// A weak reference has the type of its target.
    #[cold]
    fn check_stored(self, value: &Value, subject: &str) -> Result<()> {
        self.check(&value.load(), subject)
    }

    /// The `TypeException` for a `subject` whose `value` does not have this type.
    #[cold]
    #[inline(never)]
    pub fn mismatch(self, value: &Value, subject: &str) -> Thrown {
        Thrown::type_error(format!(
            "'{subject}' must be {}, got {}",
            self.name(),
            value.type_name()
        ))
    }
}

#[inline(never)]
fn answers_to(value: &Value, name: &Symbol) -> bool {
    #[inline(never)]
    fn otherwise(value: &Value, name: &Symbol) -> bool {
        match value.kind() {
            Kind::Object(object) => object.class().answers_to(name),
            Kind::Class(class) => class.answers_to(name),
            _ => value.type_name().as_str() == name.name(),
        }
    }

    value.as_object().is_some_and(|it| it.class().is_known_as(name)) || otherwise(value, name)
}

/// Checks of a type annotation, which give back the value, unboxed where it can be.
#[cfg_attr(not(feature = "project"), doc(hidden))]
impl Value {
    /// The Number. Throws a `TypeException` about `subject` if this is not one.
    #[inline]
    pub fn expect_num(&self, subject: &str) -> Result<f64> {
        self.as_num().ok_or_else(|| Type::Number.mismatch(self, subject))
    }

    /// The Boolean. Throws a `TypeException` about `subject` if this is not one.
    #[inline]
    pub fn expect_bool(&self, subject: &str) -> Result<bool> {
        self.as_bool().ok_or_else(|| Type::Boolean.mismatch(self, subject))
    }

    /// The String. Throws a `TypeException` about `subject` if this is not one.
    #[inline]
    pub fn expect_str(&self, subject: &str) -> Result<&Str> {
        self.as_text().ok_or_else(|| Type::String.mismatch(self, subject))
    }

    /// This value. Throws a `TypeException` about `subject` unless it has the type `ty`.
    #[inline]
    pub fn expect(&self, ty: Type, subject: &str) -> Result<&Value> {
        ty.check(self, subject).map(|()| self)
    }

    /// Like [`expect`](Self::expect), but null passes too.
    #[inline]
    pub fn expect_or_null(&self, ty: Type, subject: &str) -> Result<&Value> {
        ty.check_unless_null(self, subject).map(|()| self)
    }
}
