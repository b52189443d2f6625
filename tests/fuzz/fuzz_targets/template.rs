//! Each template language takes any text, or throws.

#![no_main]

use zuzu_runtime::prelude::*;
use zuzu_std::{template_z, template_zz};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for language in [&template_z::ZTemplate, &template_zz::ZZTemplate] {
        // An include would read whatever file the input names.
        let args = ArgList::new().named(text!("includes"), false.into());
        let _ = language.value().invoke_with(args.named(text!("string"), text.into()));
    }
});
