//! The `zuzu!` macro. Use it through `zuzu-runtime`, with the feature `macro`.

#![forbid(unsafe_code)]

mod attributes;
mod bare;
mod expand;
mod script;

use proc_macro::TokenStream;

/// Compiles a ZuzuScript expression or script, and gives a `Result` of its last value.
///
/// ```ignore
/// use zuzu_runtime::zuzu;
///
/// let (price, tags) = (12.5, vec!["new", "sale"]);
/// let net: f64 = zuzu!(price * 0.8 ** 2)?;
/// let label: String = zuzu!(r#" "sale" ∈ tags ? `${ ⌊ price ⌋ } only` : "" "#)?;
/// ```
///
/// It takes bare tokens, or one raw string for what Rust's lexer refuses: symbols outside ASCII,
/// backticks, backslashes and `'bytes'`.
///
/// A name that the script does not declare is the Rust variable of that name, which is borrowed.
/// The script gets a copy of anything that is `ToValue`, and can call anything that is a
/// `Callback`. The result can be any type that is `FromValue`; it is `()` if the script ends in a
/// statement that has no value.
///
/// Imported modules are looked for in the crate's `lib` folder, then where the command looks.
///
/// Before the script, `#![deny(fs, net)]`, `#![deny_module("std/eval")]` and `#![debug(1)]` do what
/// the command's `--deny`, `--denymodule` and `-d` do.
#[proc_macro]
pub fn zuzu(input: TokenStream) -> TokenStream {
    expand::expand(input, false).into()
}

/// The same as [`zuzu!`], for a script that a `Stopper` or `with_timeout` can stop.
///
/// That costs a check in each of its loops and calls.
#[proc_macro]
pub fn stoppable_zuzu(input: TokenStream) -> TokenStream {
    expand::expand(input, true).into()
}
