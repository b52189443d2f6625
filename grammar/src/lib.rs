//! The parsers that pest generates from the `.pest` files, each a `Grammar` with its `Rule`s. They
//! serve `zuzu-compiler`, and can change in any release.
//!
//! Generating and compiling them is slow, and in a crate of their own only an edit to a grammar
//! repeats it.

#![forbid(unsafe_code)]
#![doc(hidden)]

pub mod zuzu;

zuzu_sources::hand_over!(
    "grammar",
    "common.pest",
    "copper.pest",
    "langur.pest",
    "praia.pest",
    "zaid.pest",
    "zuzu.pest"
);

/// Code of Copper.
#[cfg(feature = "siblings")]
pub mod copper {
    #[derive(pest_derive::Parser)]
    #[grammar = "common.pest"]
    #[grammar = "copper.pest"]
    pub struct Grammar;
}

/// langur.
#[cfg(feature = "siblings")]
pub mod langur {
    #[derive(pest_derive::Parser)]
    #[grammar = "common.pest"]
    #[grammar = "langur.pest"]
    pub struct Grammar;
}

/// Praia.
#[cfg(feature = "siblings")]
pub mod praia {
    #[derive(pest_derive::Parser)]
    #[grammar = "common.pest"]
    #[grammar = "praia.pest"]
    pub struct Grammar;
}

/// Zaid.
#[cfg(feature = "siblings")]
pub mod zaid {
    #[derive(pest_derive::Parser)]
    #[grammar = "common.pest"]
    #[grammar = "zaid.pest"]
    pub struct Grammar;
}
