//! Any text becomes Rust or diagnostics that can be shown. The compiler parses its own output,
//! so this also finds output that is not Rust.

#![no_main]

use zz2rs::compile::{Options, compile};
use zz2rs::language::Language;
use zz2rs::loader::{self, FileLoader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The first byte chooses the language.
    let Some((&first, bytes)) = bytes.split_first() else { return };
    let language = Language::ALL[usize::from(first) % Language::ALL.len()];
    let name = format!("script.{}", language.extensions()[0]);
    let Ok(source) = loader::read(&name, bytes) else { return };
    let diagnostics = match compile(source, &mut FileLoader::new(Vec::new()), &Options::default()) {
        Ok(program) => program.warnings,
        Err(diagnostics) => diagnostics,
    };
    for diagnostic in diagnostics {
        assert!(!diagnostic.render(false).is_empty());
    }
});
