//! How a module lists what scripts can import from it.

use zuzu_runtime::function::Definition;

/// A module's exports, by the names that scripts use.
pub type Exports = &'static [(&'static str, &'static Definition)];

/// Declares a module's exports, as statics with the names that scripts use.
///
/// `name = function(f)` exports `fn f(Args) -> Result<Value>`. `Name = lazy(f)` exports a class or
/// constant that `fn f() -> Value` makes once per thread. A variable that scripts may assign is a
/// `function` that reads when given no argument and writes when given one.
#[macro_export]
macro_rules! exports {
    ($($name:ident = $kind:ident($source:ident),)*) => {
        #[allow(non_upper_case_globals)]
        pub mod exports {
            use zuzu_runtime::function::Definition;

            $(
                #[doc = concat!("What a script imports as `", stringify!($name), "`.")]
                pub static $name: Definition =
                    Definition::$kind(super::$source).named($crate::unraw(stringify!($name)));
            )*

            #[doc(hidden)]
            pub static ALL: $crate::Exports = &[$(($crate::unraw(stringify!($name)), &$name),)*];
        }
    };
}

/// An identifier without the `r#` that a Rust keyword needs.
pub const fn unraw(identifier: &'static str) -> &'static str {
    match identifier.as_bytes() {
        [b'r', b'#', ..] => identifier.split_at(2).1,
        _ => identifier,
    }
}
