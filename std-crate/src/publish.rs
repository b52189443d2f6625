//! How the modules that are turned on get their names in this crate.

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
        $($name:literal if $feature:literal => $module:ident = $($source:ident)::+ $([$($mark:literal),+])?,)*;
        $($language:ident if $switch:literal,)*
    ) => {
        $(
            #[cfg(feature = $switch)]
            #[doc(hidden)]
            pub use zuzu_std_siblings::$language;
        )*

        $(
            #[cfg(feature = $feature)]
            #[doc = concat!("The exports of `", $name, "`, which change with the compiler.")]
            #[cfg_attr(not(feature = "project"), doc(hidden))]
            pub use $($source)::+::exports as $module;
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

        /// Each module that is turned on: its name, its Rust name, its marks, and what it has.
        #[doc(hidden)]
        pub const DESCRIPTIONS: &[(&str, &str, &[&str], zuzu_std_core::Description)] = &[$(
            #[cfg(feature = $feature)]
            ($name, stringify!($module), &[$($($mark),+)?], $module::DESCRIPTION),
        )*];

        #[test]
        fn every_module_is_listed_as_bundled() {
            assert_eq!(BUNDLED, [$($name),*]);
        }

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
