//! `include_zuzu!`

/// Declares the module that `zz2rs::Build` made of a script: `scripts/pricing.zzm` becomes
/// `pub mod pricing`.
///
/// ```ignore
/// zuzu_runtime::include_zuzu!(pricing);
///
/// let due: f64 = pricing::total(3.0, 2.5)?;
/// ```
///
/// Attributes and doc comments before the name go to the module.
#[macro_export]
macro_rules! include_zuzu {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        #[doc = ""]
        // These lints would judge how the script is written, which is not for Rust's tools to do.
        #[allow(unreachable_code, clippy::all, clippy::nursery, clippy::pedantic, rustdoc::all)]
        pub mod $name {
            $crate::generated_items!($name);
        }
    };
}

#[cfg(feature = "include")]
#[doc(hidden)]
#[macro_export]
macro_rules! generated_items {
    ($name:ident) => {
        $crate::generated!($name);
    };
}

#[cfg(not(feature = "include"))]
#[doc(hidden)]
#[macro_export]
macro_rules! generated_items {
    ($name:ident) => {
        #[allow(nonstandard_style, unreachable_pub, unused, unused_qualifications)]
        #[allow(elided_lifetimes_in_paths)]
        mod included {
            ::core::include!(::core::concat!(
                ::core::env!("OUT_DIR", "include_zuzu! needs a build.rs that runs zz2rs::Build"),
                "/zuzu/",
                ::core::stringify!($name),
                ".rs"
            ));
        }
        pub use included::*;
    };
}
