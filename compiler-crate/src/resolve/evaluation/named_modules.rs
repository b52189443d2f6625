//! The modules that a program's string literals name, which evaluated code may well import.

use std::collections::BTreeSet;

use crate::bundled;
use crate::ir::{Block, Expr, FieldDefault, Kind, Literal, Program};

/// A search of a program that grows meanwhile, as a module that is named may name others.
pub struct NamedModules {
    names: BTreeSet<String>,
    /// How many of the program's functions have been searched.
    scanned: usize,
}

impl NamedModules {
    /// Starts with `script`, which is not in the program yet.
    pub fn new(script: &Block) -> Self {
        let mut names = BTreeSet::new();
        script.parts().for_each(|part| find_module_names(part, &mut names));
        Self { names, scanned: 0 }
    }

    pub fn next_in(&mut self, program: &Program) -> Option<String> {
        let bodies = program.functions[self.scanned..].iter().map(|function| &function.body);
        bodies.flat_map(Block::parts).for_each(|part| find_module_names(part, &mut self.names));
        self.scanned = program.functions.len();
        self.names.pop_first()
    }
}

fn find_module_names(expr: &Expr, names: &mut BTreeSet<String>) {
    match &expr.kind {
        Kind::Literal(Literal::Str(text)) => names.extend(module_names(text)),
        Kind::Class(class) => {
            for field in &class.fields {
                if let Some(FieldDefault::Constant(Literal::Str(text))) = &field.default {
                    names.extend(module_names(text));
                }
            }
        }
        _ => {}
    }
    expr.for_each_child(|child| find_module_names(child, names));
}

/// The bundled modules in `text`, and any other that it imports. A name that ends in `/` is there
/// to be completed, and stands for the bundled modules that start with it.
fn module_names(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !(c.is_alphanumeric() || c == '_' || c == '/'));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let imported = words.windows(3).filter_map(|phrase| match *phrase {
        ["from", module, "import" | "try"] => Some(module),
        _ => None,
    });
    let named = words.iter().filter(|word| word.contains('/')).flat_map(|&word| {
        let is_meant = move |module: &&bundled::Module| match word {
            "std/" if module.marks.has("slow_to_build") => false,
            _ => module.name == word || word.ends_with('/') && module.name.starts_with(word),
        };
        bundled::modules().filter(is_meant).map(|module| module.name)
    });
    imported.map(String::from).chain(named.map(String::from)).collect()
}
