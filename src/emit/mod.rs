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
mod statements;
mod tables;
mod variables;

use proc_macro2::TokenStream;

use crate::infer::Facts;
use crate::ir::{ModuleId, Program};

use functions::Frame;
use names::ItemNames;
use print::Notes;

pub struct Rust {
    pub script: String,
    /// One Rust module for each imported module.
    pub modules: String,
}

pub fn program(program: &Program, facts: &Facts) -> Rust {
    let names = ItemNames::new(program, facts);
    let mut items = items::by_module(program, facts).into_iter();
    let mut emitter = Emitter {
        program,
        facts,
        names: &names,
        module: ModuleId::SCRIPT,
        notes: Notes::default(),
        frame: Frame::default(),
    };
    let script = emitter.module(ModuleId::SCRIPT, &items.next().unwrap_or_default());
    let modules: TokenStream = (1..)
        .map(ModuleId)
        .zip(items)
        .map(|(id, items)| emitter.imported_module(id, &items))
        .collect();
    if let Some(interface) = &program.interface {
        let whole = emitter.hosted(interface, script, modules);
        return Rust { script: emitter.notes.print(whole), modules: String::new() };
    }
    Rust { script: emitter.notes.print(script), modules: emitter.notes.print(modules) }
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
