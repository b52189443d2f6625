//! From the IR, and what is inferred about it, to Rust.
//!
//! The code is built with `quote!`, parsed by `syn` and printed by `prettyplease`.

mod calls;
mod classes;
mod code;
mod control;
mod exceptions;
mod expressions;
mod facade;
mod functions;
mod fusion;
mod hosted;
mod items;
mod names;
mod operations;
mod print;
mod recursion;
mod statements;
mod tables;
mod variables;

use proc_macro2::TokenStream;

use crate::compile::Module;
use crate::infer::Facts;
use crate::ir::{Interface, ModuleId, Program};
use crate::parallel;

use functions::Frame;
use items::Items;
use names::ItemNames;
use print::Notes;

pub struct Rust {
    pub script: String,
    pub modules: Vec<Module>,
}

pub fn program(program: &Program, facts: &Facts) -> Rust {
    let items = items::by_module(program, facts);
    match &program.interface {
        Some(interface) => for_host(program, facts, &items, interface),
        None => executable(program, facts, &items),
    }
}

/// Each module is printed alone, so that the cores share the work and few tokens are alive at once.
fn executable(program: &Program, facts: &Facts, items: &[Items]) -> Rust {
    let mut modules = parallel::map(items.len(), || {
        let names = ItemNames::new(program, facts);
        move |index| {
            let mut emitter = Emitter::new(program, facts, &names);
            let tokens = emitter.module(ModuleId(index), &items[index]);
            Module {
                name: names.modules[index].to_string(),
                file: program.modules[index].file.clone(),
                rust: emitter.notes.print(tokens),
            }
        }
    });
    Rust { script: modules.remove(0).rust, modules }
}

/// This stays on the caller's thread: inside a macro, no other can make tokens.
fn for_host(program: &Program, facts: &Facts, items: &[Items], interface: &Interface) -> Rust {
    let names = ItemNames::new(program, facts);
    let mut emitter = Emitter::new(program, facts, &names);
    let script = emitter.module(ModuleId::SCRIPT, &items[0]);
    let modules: TokenStream = (1..items.len())
        .map(|index| emitter.imported_module(ModuleId(index), &items[index]))
        .collect();
    let whole = emitter.hosted(interface, script, modules);
    Rust { script: emitter.notes.print(whole), modules: Vec::new() }
}

struct Emitter<'a> {
    program: &'a Program,
    facts: &'a Facts,
    names: &'a ItemNames,
    module: ModuleId,
    notes: Notes,
    /// The Rust function or closure being written.
    frame: Frame,
}

impl<'a> Emitter<'a> {
    fn new(program: &'a Program, facts: &'a Facts, names: &'a ItemNames) -> Self {
        let (notes, frame) = Default::default();
        Self { program, facts, names, module: ModuleId::SCRIPT, notes, frame }
    }
}
