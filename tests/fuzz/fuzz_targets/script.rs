//! Any text becomes Rust or diagnostics that can be shown. The compiler parses its own output,
//! so this also finds output that is not Rust.

#![no_main]

use zuzu_compiler::files::{self, FileLoader};
use zuzu_compiler::language::Language;
use zuzu_compiler::options::Options;
use zuzu_compiler::rust::compile;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The first byte chooses the language.
    let Some((&first, bytes)) = bytes.split_first() else { return };
    let language = Language::ALL[usize::from(first) % Language::ALL.len()];
    let name = format!("script.{}", language.extensions()[0]);
    let Ok(source) = files::read(&name, bytes) else { return };
    let diagnostics = match compile(source, &mut FileLoader::new(Vec::new()), &Options::default()) {
        Ok(program) => program.warnings,
        Err(diagnostics) => diagnostics,
    };
    for diagnostic in diagnostics {
        assert!(!diagnostic.render(false).is_empty());
    }
});
