//! The declarations that every language makes.

/// An `Err` with an exception that has this message.
macro_rules! fail {
    ($($message:tt)*) => {
        Err(zuzu_runtime::prelude::Thrown::new(format!($($message)*)))
    };
}

/// Declares operators that try two integers inline, and otherwise call a function on values.
/// The integer case may give `None` to decline, as when it overflows.
macro_rules! operators {
    ($($name:ident -> $result:ident: $on_ints:expr, $otherwise:expr;)*) => {$(
        #[inline]
        pub fn $name(left: impl Operand, right: impl Operand) -> Result<$result> {
            #[inline(never)]
            fn on_values(left: Value, right: Value) -> Result<$result> {
                let otherwise: fn(&Value, &Value) -> Result<$result> = $otherwise;
                otherwise(&left, &right)
            }

            let on_ints: fn(i64, i64) -> Option<_> = $on_ints;
            if let (Some(left), Some(right)) = (left.int(), right.int())
                && let Some(result) = on_ints(left, right)
            {
                return Ok(operators!(@as $result result));
            }
            on_values(left.value(), right.value())
        }
    )*};
    (@as Value $int:ident) => { Value::int($int) };
    (@as bool $truth:ident) => { $truth };
}

/// Declares a module of built-in functions, as statics with the names that scripts use. Each is
/// `name = function`, where that takes `Args`.
macro_rules! library {
    ($module:ident: $($name:ident = $function:expr,)*) => {
        #[allow(non_upper_case_globals)]
        pub mod $module {
            #[allow(unused_imports)]
            use super::*;

            $(pub static $name: Definition = Definition::function($function);)*

            pub static ALL: zuzu_std_core::Exports = &[$((zuzu_std_core::unraw(stringify!($name)), &$name),)*];
        }
    };
}
