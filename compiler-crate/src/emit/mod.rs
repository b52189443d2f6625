//! Spelling the typed IR in Rust.
//!
//! The code is built with `quote!`, parsed by `syn` and printed by `prettyplease`.

mod calls;
mod classes;
mod closures;
mod code;
mod collections;
mod control;
mod exceptions;
mod expressions;
mod facade;
mod functions;
mod hosted;
mod items;
mod layout;
mod library;
mod names;
mod operations;
mod print;
mod records;
mod recursion;
mod statements;
mod types;
mod variables;
mod workers;

use std::cell::RefCell;
use std::collections::BTreeSet;

use proc_macro2::TokenStream;

use crate::ir::{Interface, ModuleId};
use crate::parallel;
use crate::typed::Program;

use functions::Frame;
use items::Items;
use names::ItemNames;
use print::Notes;

pub struct Rust {
    pub script: String,
    pub modules: Vec<Module>,
}

/// An imported module as Rust.
#[derive(Debug)]
pub struct Module {
    /// Its name in Rust.
    pub name: String,
    /// The name of its source.
    pub file: String,
    /// The contents of a Rust module, which finds the others under `super`.
    pub rust: String,
}

pub fn program(program: &Program) -> Rust {
    let items = items::by_module(program);
    match &program.source.interface {
        Some(interface) => for_host(program, &items, interface),
        None => executable(program, items),
    }
}

/// Each module is printed alone, so that the cores share the work and few tokens are alive at once.
fn executable(program: &Program, mut items: Vec<Items>) -> Rust {
    print_largest(program, &mut items);
    let items = &items;
    let mut modules = parallel::map(items.len(), || {
        let names = ItemNames::new(program);
        move |index| {
            let mut emitter = Emitter::new(program, &names);
            let tokens = emitter.module(ModuleId(index), &items[index]);
            Module {
                name: names.modules[index].to_string(),
                file: program.source.modules[index].source.name().into(),
                rust: emitter.notes.print(tokens),
            }
        }
    });
    Rust { script: modules.remove(0).rust, modules }
}

/// A module that is much of the program is shared among the cores by its definitions.
fn print_largest(program: &Program, all: &mut [Items]) {
    const MIN_FUNCTIONS: usize = 32;
    let least = MIN_FUNCTIONS.max(all.iter().map(Items::function_count).sum::<usize>() / 2);
    let Some((index, items)) = all.iter_mut().enumerate().find(|it| it.1.function_count() > least)
    else {
        return;
    };
    let parts = parallel::map(items.definition_count(), || {
        let (names, items) = (ItemNames::new(program), &*items);
        move |position| Emitter::new(program, &names).printed(ModuleId(index), items, position)
    });
    items.printed = Some(parts.into_iter().collect());
}

/// This stays on the caller's thread: inside a macro, no other can make tokens.
fn for_host(program: &Program, items: &[Items], interface: &Interface) -> Rust {
    let names = ItemNames::new(program);
    let mut emitter = Emitter::new(program, &names);
    let script = emitter.module(ModuleId::SCRIPT, &items[0]);
    let modules: TokenStream = (1..items.len())
        .map(|index| emitter.imported_module(ModuleId(index), &items[index]))
        .collect();
    let whole = emitter.hosted(interface, script, modules);
    Rust { script: emitter.notes.print(whole), modules: Vec::new() }
}

struct Emitter<'a> {
    program: &'a Program<'a>,
    names: &'a ItemNames,
    module: ModuleId,
    notes: Notes,
    /// The other modules that it names.
    imports: RefCell<BTreeSet<ModuleId>>,
    /// The paths in `zuzu_std` that it names by their last parts.
    library_imports: RefCell<BTreeSet<Vec<&'static str>>>,
    /// The Rust function being written.
    frame: Frame,
}

impl<'a> Emitter<'a> {
    fn new(program: &'a Program<'a>, names: &'a ItemNames) -> Self {
        let (module, notes) = (ModuleId::SCRIPT, Notes::default());
        let script = program.source[module].body;
        Self {
            program,
            names,
            module,
            notes,
            imports: RefCell::default(),
            library_imports: RefCell::default(),
            frame: Frame::new(script, &program[script]),
        }
    }
}
