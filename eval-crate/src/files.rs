//! What traces know of the files that are evaluated.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use zuzu_compiler::ir::{Marks, Module, ModuleId, Program, Stretch};
use zuzu_runtime::thrown::{self, SourceFile};

/// Each file, with its text.
type Kept = BTreeMap<&'static str, (&'static SourceFile, &'static str)>;

/// The runtime takes these to last for ever, so each is kept once, however many threads run it.
static KEPT: Mutex<Kept> = Mutex::new(BTreeMap::new());

/// A file, whose lines and functions a trace can show.
pub fn described(program: &Program, marks: &Marks, module: ModuleId) -> &'static SourceFile {
    let source = &program[module].source;
    kept(source.name(), source.text(), &marks.stretches(module))
}

/// The text of an `eval` or of an input, which would never be freed if it were kept.
pub fn named(module: &Module) -> &'static SourceFile {
    kept(module.source.name(), "", &[])
}

fn kept(name: &str, text: &str, stretches: &[Stretch]) -> &'static SourceFile {
    fn lasting(text: &str) -> &'static str {
        text.to_owned().leak()
    }
    let mut all = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((file, _)) = all.get(name).filter(|(_, known)| *known == text) {
        return file;
    }
    let functions = stretches.iter().map(|it| (it.first, it.last, lasting(&it.function)));
    let (name, text, functions) = (lasting(name), lasting(text), Vec::from_iter(functions).leak());
    let file = Box::leak(Box::new(SourceFile { name, functions }));
    thrown::quote_from(name, text);
    all.insert(name, (file, text));
    file
}
