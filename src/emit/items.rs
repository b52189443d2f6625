//! Modules, and the items at their top level.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::code::rust_type;
use super::names::ident;
use crate::infer::{Facts, Storage};
use crate::ir::{ClassId, FunctionId, ModuleId, Program, Role, Settings, VarId};

/// What one module has outside its top-level code.
#[derive(Clone, Default)]
pub struct Items {
    statics: Vec<VarId>,
    /// With the line that orders them.
    definitions: Vec<(u32, Definition)>,
    has_capitals_in_names: bool,
}

#[derive(Clone)]
enum Definition {
    Function(FunctionId),
    /// With the methods that capture nothing.
    Class(ClassId, Vec<FunctionId>),
}

pub fn by_module(program: &Program, facts: &Facts) -> Vec<Items> {
    let mut modules = vec![Items::default(); program.modules.len()];
    let mut methods = vec![Vec::new(); program.layouts.len()];
    for id in program.variable_ids() {
        let items = &mut modules[program.module_of(id).0];
        match facts[id].storage {
            Storage::Global | Storage::Constant(_) => items.statics.push(id),
            _ => items.has_capitals_in_names |= is_odd(&program[id].name),
        }
    }
    for (id, function) in program.function_ids().zip(&program.functions) {
        let items = &mut modules[function.module.0];
        items.has_capitals_in_names |= is_odd(&function.name);
        match function.role {
            Role::Method { class, .. } if facts[id].captures.is_empty() => {
                methods[class.0].push(id)
            }
            _ if facts[id].is_direct => {
                items.definitions.push((function.line, Definition::Function(id)))
            }
            _ => {}
        }
    }
    for (class, (layout, methods)) in program.layouts.iter().zip(methods).enumerate() {
        let items = &mut modules[layout.module.0];
        items.definitions.push((layout.line, Definition::Class(ClassId(class), methods)));
    }
    modules.iter_mut().for_each(|items| items.definitions.sort_by_key(|&(line, _)| line));
    modules
}

/// Whether rustc would not call it snake case.
fn is_odd(name: &str) -> bool {
    name.contains(char::is_uppercase) || name.trim_matches('_').contains("__")
}

fn has_names_outside_ascii(program: &Program) -> bool {
    let variables = program.variable_ids().map(|id| &program[id].name);
    let functions = program.functions.iter().map(|function| &function.name);
    let fields = program.layouts.iter().flat_map(|layout| &layout.slots).map(|slot| &slot.name);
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
    fn is_crate_root(&self) -> bool {
        self.module == ModuleId::SCRIPT && self.program.interface.is_none()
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
        let file = &self.program[id].file;
        // These lints would judge how the script is written, which is not for rustc to do.
        let style = self.has_odd_names(items).then(|| quote!(, nonstandard_style));
        // Only a crate root can allow these, and the file may yet be used as a module.
        let alphabets = (self.is_crate_root() && has_names_outside_ascii(self.program))
            .then(|| quote!(, unused_attributes, confusable_idents, mixed_script_confusables, uncommon_codepoints));
        let library = self.program.library.map(ident).into_iter();
        let imports = self.program.library.map(|_| quote!(, unused_imports));
        let mut parts = vec![
            quote!(use zuzu_runtime::prelude::*; #(use zuzu_std::#library;)*),
            quote!(source_file!(#file);),
            self.constants(&items.statics),
            self.globals(&items.statics),
        ];
        for (_, definition) in &items.definitions {
            parts.push(match definition {
                Definition::Function(function) => self.direct_function(*function),
                Definition::Class(class, methods) => self.class_items(*class, methods),
            });
        }
        parts.extend(match id {
            ModuleId::SCRIPT if self.program.interface.is_some() => self.starter(),
            ModuleId::SCRIPT => self.entry_point(),
            _ => self.loader(),
        });
        let gap = self.notes.blank_line();
        quote! {
            #![allow(dead_code, unreachable_code, unused_assignments, unused_mut, unused_variables #imports #style #alphabets)]
            #(#gap #parts)*
        }
    }

    fn constants(&mut self, statics: &[VarId]) -> TokenStream {
        let notes = self.notes_of_constants();
        let constant = |&id: &VarId| {
            let Storage::Constant(value) = &self.facts[id].storage else { return None };
            let (visibility, name, value) =
                (self.visibility(), &self.names.statics[&id], self.literal(value));
            let (ty, (before, after)) =
                (rust_type(value.ty), notes.get(&id).cloned().unwrap_or_default());
            Some(quote!(#before #visibility const #name: #ty = #value; #after))
        };
        statics.iter().filter_map(constant).collect()
    }

    fn globals(&self, statics: &[VarId]) -> TokenStream {
        let globals =
            statics.iter().filter(|&&id| self.facts[id].storage == Storage::Global).map(|&id| {
                let (visibility, name, ty) =
                    (self.visibility(), &self.names.statics[&id], rust_type(self.facts[id].ty));
                quote!(#visibility static #name: Global<#ty> = const { Global::UNSET };)
            });
        // The macro recurses once for each static, and rustc limits that.
        globals
            .collect::<Vec<_>>()
            .chunks(32)
            .map(|globals| quote!(thread_local! { #(#globals)* }))
            .collect()
    }

    /// The statement that tells the runtime how the program was compiled.
    pub(super) fn configuration(&self) -> Option<TokenStream> {
        self.program.settings.as_ref().map(|settings| {
            let Settings { module_path, denied_capabilities, denied_modules, debug_level } = settings;
            let debug_level = Literal::u32_unsuffixed(*debug_level);
            quote!(program::configure(&[#(#module_path),*], &[#(#denied_capabilities),*], &[#(#denied_modules),*], #debug_level);)
        })
    }

    fn entry_point(&mut self) -> [TokenStream; 2] {
        let configure = self.configuration();
        [
            self.top_level(ident("script")),
            quote! {
                pub fn main() -> ExitCode {
                    #configure
                    program::run(script)
                }
            },
        ]
    }

    fn loader(&mut self) -> [TokenStream; 2] {
        let name = &self.program[self.module].name;
        [
            self.top_level(ident("top_level")),
            quote! {
                pub fn load() -> Result<()> {
                    thread_local! { static MODULE: Module = const { Module::UNLOADED }; }
                    Module::load(&MODULE, #name, top_level)
                }
            },
        ]
    }
}
