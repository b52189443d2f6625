//! How a crate hands its own sources to the `zz2rs` command, which builds scripts against them.
//!
//! Only a crate knows where its files are: in a checkout, in cargo's copy of a repository, or in
//! an unpacked archive. So each embeds its own, and only if the feature `embed` is on.

#![forbid(unsafe_code)]

#[cfg(feature = "embed")]
pub use include_dir;

/// All that it takes to build a crate.
#[cfg(feature = "embed")]
pub struct Sources {
    pub name: &'static str,
    /// Its place in the workspace.
    pub folder: &'static str,
    /// Its `Cargo.toml`, which in an archive is cargo's rewriting of the one in the workspace.
    pub manifest: &'static str,
    pub src: include_dir::Dir<'static>,
    /// The files outside `src`, by their paths in the crate.
    pub others: &'static [(&'static str, &'static str)],
}

/// Declares the crate's `SOURCES`. It takes the crate's folder in the workspace, and then any files
/// outside `src` that the crate is built from.
#[cfg(feature = "embed")]
#[macro_export]
macro_rules! hand_over {
    ($folder:literal $(, $other:literal)* $(,)?) => {
        #[doc(hidden)]
        pub static SOURCES: $crate::Sources = {
            use $crate::include_dir;

            $crate::Sources {
                name: env!("CARGO_PKG_NAME"),
                folder: $folder,
                manifest: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml")),
                src: include_dir::include_dir!("$CARGO_MANIFEST_DIR/src"),
                others: &[$(
                    ($other, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $other))),
                )*],
            }
        };
    };
}

/// Declares nothing, since the feature `embed` is off.
#[cfg(not(feature = "embed"))]
#[macro_export]
macro_rules! hand_over {
    ($($arguments:tt)*) => {};
}

hand_over!("sources-crate");
