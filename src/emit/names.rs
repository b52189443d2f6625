//! Rust names for what the script names.
//!
//! A name is kept unless Rust or the runtime has a use for it, or it is taken. Locals never shadow
//! each other, so code can be moved between blocks without changing its meaning.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Span};
use unicode_normalization::UnicodeNormalization;

use crate::infer::{Facts, Storage};
use crate::ir::{ClassId, FunctionId, ModuleId, Program, Role, VarId};

const KEYWORDS: &str = "_ abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self Self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield";

/// The functions and values that generated code calls by their plain names.
const VALUES: &str =
    "Err None Ok Some _scope attempt load main print range say template script top_level warn";

/// The types and modules that it names.
const TYPES: &str = "ArgList Args Array At Bag ClassBuilder Definition Dict ExitCode Field Fields Flow Function Global GlobalAccess GlobalIndex \
    Module Never PairList Place Regexp Result Set Shared Str TableRow Type Value bool builtin exception_slot f64 modules num ops path program props \
    stack std str task u32 usize zuzu_runtime zuzu_std";

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.split_whitespace().any(|keyword| keyword == name)
}

/// The names in use in one Rust namespace.
#[derive(Clone, Default)]
pub struct Namespace {
    taken: HashSet<String>,
    /// The last suffix given to each name, so that a thousand alike do not each start from 2.
    suffixes: HashMap<String, usize>,
}

impl Namespace {
    pub fn reserving(lists: &[&str]) -> Self {
        Self {
            taken: lists
                .iter()
                .flat_map(|list| list.split_whitespace())
                .map(String::from)
                .collect(),
            ..Self::default()
        }
    }

    /// Takes `wanted`, or the nearest free name. Those in `outer` are not free either.
    pub fn take(&mut self, wanted: &str, outer: Option<&Namespace>) -> Ident {
        let mut name = lawful(wanted);
        let is_taken = |name: &str| {
            self.taken.contains(name) || outer.is_some_and(|outer| outer.taken.contains(name))
        };
        if is_taken(&name) {
            let (stem, suffix) =
                (name.trim_end_matches('_').to_owned(), self.suffixes.entry(name).or_insert(1));
            name = loop {
                *suffix += 1;
                let candidate = format!("{stem}_{suffix}");
                if !is_taken(&candidate) {
                    break candidate;
                }
            };
        }
        let ident = ident(&name);
        self.taken.insert(name);
        ident
    }

    pub fn release(&mut self, name: &Ident) {
        let name = name.to_string();
        self.taken.remove(&name);
        if let Some((stem, _)) = name.rsplit_once('_') {
            self.suffixes.remove(stem);
        }
    }
}

/// `name` as rustc would normalise it, with anything that it refuses replaced.
fn lawful(name: &str) -> String {
    let mut lawful: String =
        name.nfc().map(|c| if unicode_ident::is_xid_continue(c) { c } else { '_' }).collect();
    if !lawful.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c)) {
        lawful.insert(0, '_');
    }
    lawful
}

/// `maxDepth` as `MAX_DEPTH`.
fn shouted(name: &str) -> String {
    let mut shouted = String::new();
    let mut follows_lower = false;
    for character in name.chars() {
        if follows_lower && character.is_uppercase() {
            shouted.push('_');
        }
        follows_lower = character.is_lowercase();
        shouted.extend(character.to_uppercase());
    }
    shouted
}

/// The names of everything outside function bodies.
pub struct ItemNames {
    pub modules: Vec<Ident>,
    /// For each module, the names that a local must not have.
    pub values: Vec<Namespace>,
    pub functions: HashMap<FunctionId, Ident>,
    /// Globals, constants, and the definitions of functions that are used as values.
    pub statics: HashMap<VarId, Ident>,
    pub classes: Vec<Ident>,
    pub slots: HashMap<(ClassId, usize), Ident>,
}

impl ItemNames {
    pub fn new(program: &Program, facts: &Facts) -> Self {
        let per_module = |lists: &[&str]| vec![Namespace::reserving(lists); program.modules.len()];
        let (mut values, mut types) =
            (per_module(&[KEYWORDS, VALUES]), per_module(&[KEYWORDS, TYPES]));
        let mut module_names = Namespace::reserving(&[KEYWORDS]);
        let mut members = vec![Namespace::reserving(&[KEYWORDS]); program.layouts.len()];
        let (mut functions, mut statics, mut slots) =
            (HashMap::new(), HashMap::new(), HashMap::new());

        for (id, function) in program.function_ids().zip(&program.functions) {
            let namespace = match function.role {
                Role::Method { class, .. } => &mut members[class.0],
                _ if facts[id].is_direct => &mut values[function.module.0],
                _ => continue,
            };
            functions.insert(id, namespace.take(&function.name, None));
        }
        for id in program.variable_ids() {
            let is_static = match facts[id].storage {
                Storage::Global | Storage::Constant(_) => true,
                Storage::Function(function) => facts[function].escapes,
                Storage::Local | Storage::Shared => false,
            };
            if is_static {
                statics.insert(
                    id,
                    values[program.module_of(id).0].take(&shouted(&program[id].name), None),
                );
            }
        }
        for (class, layout) in program.layouts.iter().enumerate() {
            for slot in &layout.slots {
                slots.insert(
                    (ClassId(class), slot.index),
                    members[class].take(&shouted(&slot.name), None),
                );
            }
        }
        Self {
            modules: program
                .modules
                .iter()
                .enumerate()
                .map(|(id, module)| {
                    module_names.take(if id == 0 { "" } else { &module.name }, None)
                })
                .collect(),
            classes: program
                .layouts
                .iter()
                .map(|layout| types[layout.module.0].take(&layout.name, None))
                .collect(),
            values,
            functions,
            statics,
            slots,
        }
    }
}

impl super::Emitter<'_> {
    /// The path, from the module being written, to an item of `home`.
    pub(super) fn path_to(&self, home: ModuleId, item: &Ident) -> proc_macro2::TokenStream {
        let module = &self.names.modules[home.0];
        match self.module {
            _ if home == self.module => quote::quote!(#item),
            ModuleId::SCRIPT => quote::quote!(modules::#module::#item),
            _ => quote::quote!(super::#module::#item),
        }
    }
}
