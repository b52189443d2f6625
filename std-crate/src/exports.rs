//! How a module lists what scripts can import from it.

use zuzu_runtime::function::Definition;

/// A module's exports, by the names that scripts use.
pub type Exports = &'static [(&'static str, &'static Definition)];

/// Declares a module's exports, as statics with the names that scripts use.
///
/// `name = function(f)` exports `fn f(Args) -> Result<Value>`. `Name = lazy(f)` exports a class or
/// constant that `fn f() -> Value` makes once per thread. A variable that scripts may assign is a
/// `function` that reads when given no argument and writes when given one.
#[allow(unused_macros, reason = "a build may have no module turned on")]
macro_rules! exports {
    ($($name:ident = $kind:ident($source:ident),)*) => {
        #[allow(non_upper_case_globals)]
        pub mod exports {
            use zuzu_runtime::function::Definition;

            $(
                #[doc = concat!("What a script imports as `", stringify!($name), "`.")]
                pub static $name: Definition =
                    Definition::$kind(super::$source).named($crate::exports::unraw(stringify!($name)));
            )*

            #[doc(hidden)]
            pub static ALL: $crate::Exports = &[$(($crate::exports::unraw(stringify!($name)), &$name),)*];
        }
    };
}

/// An identifier without the `r#` that a Rust keyword needs.
#[allow(dead_code, reason = "a build may have no module turned on")]
pub const fn unraw(identifier: &'static str) -> &'static str {
    match identifier.as_bytes() {
        [b'r', b'#', ..] => identifier.split_at(2).1,
        _ => identifier,
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! is_on {
    ($complaint:literal $($code:tt)*) => { $($code)* };
}

#[doc(hidden)]
#[macro_export]
macro_rules! is_off {
    ($complaint:literal $($code:tt)*) => {
        ::core::compile_error! { $complaint }
    };
}

/// Publishes each module, and each sibling language, that is turned on.
macro_rules! modules {
    (
        $($name:literal if $feature:literal => $kind:ident::$module:ident,)*;
        $($language:ident if $switch:literal,)*
    ) => {
        $(
            #[cfg(feature = $switch)]
            #[doc(hidden)]
            pub use siblings::$language;
        )*

        $(
            #[cfg(feature = $feature)]
            #[doc = concat!("The exports of `", $name, "`, which change with the compiler.")]
            #[cfg_attr(not(feature = "project"), doc(hidden))]
            pub use $kind::$module::exports as $module;
        )*

        /// For each module, a macro that gives its code if the module is on, or else its complaint.
        #[doc(hidden)]
        pub mod require {
            $(
                #[cfg(feature = $feature)]
                pub use crate::is_on as $module;
                #[cfg(not(feature = $feature))]
                pub use crate::is_off as $module;
            )*
            $(
                #[cfg(feature = $switch)]
                pub use crate::is_on as $language;
                #[cfg(not(feature = $switch))]
                pub use crate::is_off as $language;
            )*
        }

        /// The name of every bundled module, whether or not it is turned on.
        #[doc(hidden)]
        pub const BUNDLED: &[&str] = &[$($name),*];

        /// The exports of a module that is turned on. Using this links them all.
        #[doc(hidden)]
        pub fn find(name: &str) -> Option<Exports> {
            match name {
                $(#[cfg(feature = $feature)] $name => Some($module::ALL),)*
                _ => None,
            }
        }
    };
}
