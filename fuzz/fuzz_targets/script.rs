//! Any text becomes Rust or diagnostics that can be shown. The compiler parses its own output,
//! so this also finds output that is not Rust.

#![no_main]

use zz2rs::compile::{Options, compile};
use zz2rs::loader::{self, FileLoader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = loader::read("script.zzs", bytes) else { return };
    let diagnostics = match compile(source, &mut FileLoader::new(Vec::new()), &Options::default()) {
        Ok(program) => program.warnings,
        Err(diagnostics) => diagnostics,
    };
    for diagnostic in diagnostics {
        assert!(!diagnostic.render(false).is_empty());
    }
});
