//! The attributes that make Rust functions and types into ZuzuScript's library. They are used, and
//! documented, through the runtime's module `library`.
//!
//! From each `pub fn` they derive the entry for a dynamic call, and the signature that the compiler
//! reads.

#![forbid(unsafe_code)]

mod blocks;
mod function;
mod parameter;
mod tokens;

use proc_macro::{Literal, TokenStream};

use tokens::{Error, fill};

/// Makes an `impl` into a class, and declares its struct.
#[proc_macro_attribute]
pub fn class(settings: TokenStream, item: TokenStream) -> TokenStream {
    blocks::class(settings, item).unwrap_or_else(Error::into_tokens)
}

/// Makes an `impl` into a part of a class, under the name that it is given.
#[proc_macro_attribute]
pub fn methods(settings: TokenStream, item: TokenStream) -> TokenStream {
    blocks::methods(settings, item).unwrap_or_else(Error::into_tokens)
}

/// Makes an inline `mod` into functions and constants that a module exports.
#[proc_macro_attribute]
pub fn functions(_: TokenStream, item: TokenStream) -> TokenStream {
    blocks::functions(item).unwrap_or_else(Error::into_tokens)
}

/// This crate's files, as pairs of a path and a text, with its manifest first. The `zz2rs` command
/// carries them, and a crate of macros can export nothing but macros.
#[proc_macro]
pub fn sources(_: TokenStream) -> TokenStream {
    macro_rules! files {
        ($($path:literal)*) => { [$(($path, include_str!(concat!("../", $path)))),*] };
    }
    let files = files!("Cargo.toml" "src/blocks.rs" "src/function.rs" "src/lib.rs" "src/parameter.rs" "src/tokens.rs");
    let pair = |(path, text)| fill("($0, $1),", [&Literal::string(path), &Literal::string(text)]);
    fill("[$0]", [&TokenStream::from_iter(files.map(pair))])
}
