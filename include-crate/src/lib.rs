//! The macro behind `include_zuzu!`. It is apart from `zuzu!` so as to depend on nothing.

#![forbid(unsafe_code)]

use std::{env, fs};

use proc_macro::TokenStream;

/// The items of the module that `zz2rs::Build` has written under this name.
///
/// With `include!` they would be the host's own code, which its lints judge, and no `allow` can lift
/// a `forbid`. Lints leave alone what another crate's macro makes.
#[proc_macro]
pub fn generated(name: TokenStream) -> TokenStream {
    let rust = match env::var("OUT_DIR").map(|folder| format!("{folder}/zuzu/{name}.rs")) {
        Err(_) => complaint("include_zuzu! needs a build.rs that runs zz2rs::Build"),
        Ok(path) => match fs::read_to_string(&path) {
            // Including a file is the one way to have rustc notice when it changes.
            Ok(items) => format!("{items}\nconst _: &[u8] = ::core::include_bytes!({path:?});"),
            Err(error) => complaint(&format!("zz2rs::Build has made no module `{name}`: {error}")),
        },
    };
    rust.parse().expect("zz2rs writes Rust")
}

fn complaint(message: &str) -> String {
    format!("::core::compile_error!({message:?});")
}
