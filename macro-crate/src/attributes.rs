//! The attributes, such as `#![deny(fs)]`, that say how a script is compiled.

use proc_macro::{Delimiter, Span, TokenStream, TokenTree};
use zuzu_compiler::options::Options;

use crate::script::Complaint;

const USAGE: &str = r#"a script's attributes are like #![deny(fs, net)], #![deny_module("std/eval")] and #![debug(1)]"#;

/// Applies those that `input` begins with, and gives the rest of it.
pub fn take(input: TokenStream, options: &mut Options) -> Result<TokenStream, Complaint> {
    let trees = Vec::from_iter(input);
    let mut rest = trees.as_slice();
    while let [TokenTree::Punct(hash), TokenTree::Punct(bang), TokenTree::Group(group), more @ ..] =
        rest
        && (*hash == '#' && *bang == '!' && group.delimiter() == Delimiter::Bracket)
        && let [TokenTree::Ident(name), TokenTree::Group(list)] = &*Vec::from_iter(group.stream())
    {
        let is_comma = |tree: &TokenTree| matches!(tree, TokenTree::Punct(mark) if *mark == ',');
        for item in list.stream().into_iter().filter(|tree| !is_comma(tree)) {
            apply(&name.to_string(), &item.to_string(), options)
                .map_err(|message| complaint(message, name.span(), item.span()))?;
        }
        rest = more;
    }
    Ok(rest.iter().cloned().collect())
}

fn apply(name: &str, item: &str, options: &mut Options) -> Result<(), String> {
    let unquoted = item.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    match (name, unquoted, item.parse()) {
        ("deny", ..) => options.deny(unquoted.unwrap_or(item))?,
        ("deny_module", Some(module), _) => options.denied_modules.push(module.into()),
        ("debug", _, Ok(level)) => options.debug_level = level,
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

fn complaint(message: String, first: Span, last: Span) -> Complaint {
    Complaint { message, tokens: [first, last] }
}
