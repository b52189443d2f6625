//! Each path language takes any text, or throws.

#![no_main]

use zuzu_runtime::prelude::*;
use zuzu_std::{path_jsonpointer, path_simple, path_z, path_zz};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let languages = [
        path_z::ZPath::CLASS,
        path_zz::ZZPath::CLASS,
        path_simple::SimplePath::CLASS,
        path_jsonpointer::JSONPointer::CLASS,
    ];
    for language in languages {
        let _ = language.value().invoke_with(ArgList::new().named(text!("path"), text.into()));
    }
});
