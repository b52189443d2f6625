//! Modules, and the items at their top level.

use std::collections::BTreeSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::names::ident;
use super::print::compact;
use crate::ir::{ClassId, FunctionId, ModuleId, RecordId, Settings, Stretch, VarId};
use crate::typed::{Home, Program, Storage};

/// What one module has outside its top-level code.
#[derive(Clone, Default)]
pub struct Items {
    statics: Vec<VarId>,
    /// With the line that orders them.
    definitions: Vec<(u32, Definition)>,
    has_capitals_in_names: bool,
    /// The same definitions, if they have been printed already.
    pub printed: Option<Printed>,
}

/// Definitions as text, with what they name.
#[derive(Clone, Default)]
pub struct Printed {
    lines: Vec<String>,
    imports: BTreeSet<ModuleId>,
    library_imports: BTreeSet<Vec<&'static str>>,
}

impl Items {
    pub fn definition_count(&self) -> usize {
        self.definitions.len()
    }

    pub fn function_count(&self) -> usize {
        let count = |(_, definition): &(u32, Definition)| match definition {
            Definition::Class(_, methods) => methods.len(),
            _ => 1,
        };
        self.definitions.iter().map(count).sum()
    }
}

impl FromIterator<Printed> for Printed {
    fn from_iter<I: IntoIterator<Item = Printed>>(parts: I) -> Printed {
        parts.into_iter().fold(Printed::default(), |mut all, part| {
            all.lines.extend([String::new()].into_iter().chain(part.lines));
            all.imports.extend(part.imports);
            all.library_imports.extend(part.library_imports);
            all
        })
    }
}

#[derive(Clone)]
enum Definition {
    Function(FunctionId),
    Class(ClassId, Vec<FunctionId>),
    Record(RecordId),
}

pub fn by_module(program: &Program) -> Vec<Items> {
    let mut modules = vec![Items::default(); program.source.modules.len()];
    for (id, record) in program.records.iter().enumerate() {
        let items = &mut modules[record.module.0];
        items.has_capitals_in_names |=
            record.entries.iter().any(|(key, _)| is_odd(&format!("set_{key}")));
        items.definitions.push((record.line, Definition::Record(RecordId(id))));
    }
    let mut methods = vec![Vec::new(); program.classes.len()];
    for (id, variable) in program.variables() {
        let items = &mut modules[variable.module.0];
        match variable.storage {
            Storage::Global | Storage::Constant(_) | Storage::Function(_) => items.statics.push(id),
            _ => items.has_capitals_in_names |= is_odd(&variable.name),
        }
    }
    for (id, function) in program.functions() {
        let items = &mut modules[function.module.0];
        items.has_capitals_in_names |= is_odd(&function.name);
        match function.home {
            Home::Class(class) => methods[class.0].push(id),
            Home::Module | Home::Continuation => {
                items.definitions.push((function.line, Definition::Function(id)))
            }
            Home::TopLevel | Home::Inline => {}
        }
    }
    for (class, (layout, mut methods)) in program.source.layouts.iter().zip(methods).enumerate() {
        let items = &mut modules[layout.module.0];
        items.has_capitals_in_names |=
            layout.slots.iter().any(|slot| is_odd(&format!("set_{}", slot.name)));
        methods.sort_by_key(|&method| program[method].line);
        let line = program.source[layout.module].source.line_of(layout.span);
        items.definitions.push((line, Definition::Class(ClassId(class), methods)));
    }
    modules.iter_mut().for_each(|items| items.definitions.sort_by_key(|&(line, _)| line));
    modules
}

/// Whether rustc would not call it snake case.
fn is_odd(name: &str) -> bool {
    name.contains(char::is_uppercase) || name.trim_matches('_').contains("__")
}

fn has_names_outside_ascii(program: &Program) -> bool {
    let variables = program.variables.iter().map(|variable| &variable.name);
    let functions = program.functions().map(|(_, function)| &function.name);
    let fields = program.source.layouts.iter().flat_map(|it| &it.slots).map(|slot| &slot.name);
    !variables.chain(functions).chain(fields).all(|name| name.is_ascii())
}

impl Emitter<'_> {
    /// Classes and modules go by their Rust names, since a `Value` becomes `Value_2`.
    fn has_odd_names(&self, items: &Items) -> bool {
        let is_odd_class = |(_, definition): &(u32, Definition)| {
            let Definition::Class(class, _) = definition else { return false };
            let name = self.names.classes[class.0].to_string();
            !name.starts_with(char::is_uppercase) || name.contains('_')
        };
        items.has_capitals_in_names
            || items.definitions.iter().any(is_odd_class)
            || is_odd(&self.names.modules[self.module.0].to_string())
    }

    /// Whether the module being written is an executable's script.
    pub(super) fn is_crate_root(&self) -> bool {
        self.module == ModuleId::SCRIPT && self.program.source.interface.is_none()
    }

    /// `pub`, for what another module, or a host, may use.
    pub(super) fn visibility(&self) -> TokenStream {
        if self.is_crate_root() { quote!() } else { quote!(pub) }
    }

    pub(super) fn imported_module(&mut self, id: ModuleId, items: &Items) -> TokenStream {
        let (gap, name, contents) =
            (self.notes.blank_line(), &self.names.modules[id.0], self.module(id, items));
        quote!(#gap pub mod #name { #contents })
    }

    pub(super) fn module(&mut self, id: ModuleId, items: &Items) -> TokenStream {
        self.module = id;
        let source = self.program.source;
        let mut parts = vec![self.constants(&items.statics), self.globals(&items.statics)];
        match &items.printed {
            Some(printed) => {
                self.imports.get_mut().extend(&printed.imports);
                self.library_imports.get_mut().extend(printed.library_imports.iter().cloned());
                parts.push(self.notes.verbatim(printed.lines.clone()));
            }
            None => parts.extend(items.definitions.iter().map(|it| self.item(&it.1))),
        }
        parts.push(self.function_values(&items.statics));
        parts.push(self.function(source[id].body));
        parts.push(match id {
            ModuleId::SCRIPT if source.interface.is_some() => self.starter(),
            ModuleId::SCRIPT => self.entry_point(),
            _ => self.loader(),
        });
        parts.push(self.source_file());

        let head = match source.interface {
            Some(_) => self.hosted_head(),
            None => self.allowances(items),
        };
        let library = source.library.map(ident).map(|library| quote!(use zuzu_std::#library;));
        let bundled = self.library_imports();
        let macros = source.interface.is_some().then(|| self.own_macros());
        let (gap, imports) = (self.notes.blank_line(), self.imports());
        quote! {
            #head
            #gap
            use zuzu_runtime::prelude::*;
            #library
            #bundled
            #imports
            #macros
            #(#gap #parts)*
        }
    }

    fn item(&mut self, definition: &Definition) -> TokenStream {
        match definition {
            Definition::Function(function) => self.function(*function),
            Definition::Class(class, methods) => self.class_items(*class, methods),
            Definition::Record(record) => self.record_declaration(*record),
        }
    }

    /// Prints one definition of a module, ahead of the rest.
    pub(super) fn printed(mut self, module: ModuleId, items: &Items, position: usize) -> Printed {
        self.module = module;
        let tokens = self.item(&items.definitions[position].1);
        Printed {
            lines: self.notes.print(tokens).lines().map(String::from).collect(),
            imports: self.imports.take(),
            library_imports: self.library_imports.take(),
        }
    }

    /// These lints would judge how the script is written, which is not for rustc to do. A hosted
    /// program allows none, since its host may have forbidden them: it comes through a macro.
    fn allowances(&self, items: &Items) -> TokenStream {
        let lints = [
            (self.has_odd_names(items), quote!(nonstandard_style)),
            // Only a crate root can allow these, and the file may yet be used as a module.
            (
                self.is_crate_root() && has_names_outside_ascii(self.program),
                quote!(
                    unused_attributes,
                    confusable_idents,
                    mixed_script_confusables,
                    uncommon_codepoints
                ),
            ),
            (self.program.source.library.is_some(), quote!(unused_imports)),
        ];
        let lints = lints.into_iter().filter(|(is_needed, _)| *is_needed).map(|(_, lints)| lints);
        quote! {
            #![allow(dead_code, unreachable_code, unused_assignments, unused_mut, unused_variables)]
            #(#![allow(#lints)])*
        }
    }

    /// What a trace says of the module's lines.
    fn source_file(&mut self) -> TokenStream {
        let module = &self.program.source[self.module];
        let file = Literal::string(module.source.name());
        let stretches = self.program.marks.stretches(self.module);
        if stretches.is_empty() {
            return quote!(source_file!(#file););
        }
        let rows = stretches.iter().map(|Stretch { first, last, function }| {
            format!("{first}..={last} => {},", Literal::string(function))
        });
        self.notes.block("source_file!", [format!("{file},")].into_iter().chain(rows).collect())
    }

    fn constants(&mut self, statics: &[VarId]) -> TokenStream {
        let constant = |&id: &VarId| {
            let variable = &self.program[id];
            let Storage::Constant(value) = &variable.storage else { return None };
            let (visibility, name) = (self.visibility(), &self.names.statics[&id]);
            let (ty, value) = (self.rust_type(variable.repr), self.literal(value, variable.repr));
            let [before, after]: [TokenStream; 2] = (variable.notes.each_ref())
                .map(|notes| notes.iter().map(|note| self.notes.add(note.clone())).collect());
            Some(quote!(#before #visibility const #name: #ty = #value; #after))
        };
        statics.iter().filter_map(constant).collect()
    }

    fn globals(&mut self, statics: &[VarId]) -> TokenStream {
        let visibility = if self.is_crate_root() { "" } else { "pub " };
        let globals = statics.iter().filter(|&&id| self.program[id].storage == Storage::Global);
        let globals = globals.map(|&id| {
            let (name, ty) =
                (&self.names.statics[&id], compact(self.rust_type(self.program[id].repr)));
            format!("{visibility}static {name}: {ty};")
        });
        self.notes.block("globals!", globals.collect())
    }

    /// The statement that tells the runtime how the program was compiled.
    pub(super) fn configuration(&self) -> Option<TokenStream> {
        self.program.source.settings.as_ref().map(|settings| {
            let Settings { module_path, denied_capabilities, denied_modules, debug_level } = settings;
            let debug_level = Literal::u32_unsuffixed(*debug_level);
            quote!(program::configure(&[#(#module_path),*], &[#(#denied_capabilities),*], &[#(#denied_modules),*], #debug_level);)
        })
    }

    fn entry_point(&self) -> TokenStream {
        let (configure, run) = (
            self.configuration(),
            match self.program.source.is_server {
                true => {
                    let forget = self.forgetting_globals(|_| true);
                    quote!(zuzu_std::server::run(script, #forget))
                }
                false => quote!(program::run(script)),
            },
        );
        quote! {
            pub fn main() -> ExitCode {
                #configure
                #run
            }
        }
    }

    fn loader(&self) -> TokenStream {
        let name = &self.program.source[self.module].name;
        let top_level = self.top_level_for_any_thread();
        quote! {
            pub fn load() -> Result<()> {
                load_once!(#name, #top_level)
            }
        }
    }
}
