//! A program that a Rust program hosts: how it starts, and how its entries are called.
//!
//! It goes in a private module, `compiled`, behind the functions that the host sees.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Emitter, facade};
use crate::ir::{FunctionId, Interface, ModuleId, Settings};
use crate::operations::{Repr, Spelling};
use crate::typed::{Expr, Kind, Operation, Storage};

/// The prelude's macros.
const MACROS: &str = "class entry functions globals key load_once methods name record regexp source_file step str text";

impl Emitter<'_> {
    /// What starts each module, so that it needs no prelude of its host's.
    pub(super) fn hosted_head(&self) -> TokenStream {
        let source = self.program.source;
        let library = (!source.bundled.is_empty() || source.library.is_some()).then(|| {
            quote!(
                use ::zuzu_std;
            )
        });
        let policy = self.policy().map(|settings| {
            let Settings { module_path, denied_capabilities, denied_modules, debug_level } =
                settings;
            quote! {
                static HOST_POLICY: host::Policy = host::Policy {
                    module_path: &[#(#module_path),*],
                    denied_capabilities: &[#(#denied_capabilities),*],
                    denied_modules: &[#(#denied_modules),*],
                    debug_level: #debug_level,
                };
            }
        });
        quote! {
            use ::zuzu_runtime::{self, prelude::host::rust::*};
            #library
            #policy
        }
    }

    /// The settings, if they are a host's and must not reach its other programs.
    pub(super) fn policy(&self) -> Option<&Settings> {
        let source = self.program.source;
        source.interface.as_ref().and(source.settings.as_ref()).filter(|settings| {
            let Settings { denied_capabilities, denied_modules, debug_level, .. } = settings;
            !denied_capabilities.is_empty() || !denied_modules.is_empty() || *debug_level > 0
        })
    }

    /// A host's `macro_rules!` reach into every module after them, and only another hides one.
    pub(super) fn own_macros(&mut self) -> TokenStream {
        let forward = |name| {
            format!(
                "macro_rules! {name} {{ ($($all:tt)*) => {{ ::zuzu_runtime::prelude::{name}! {{ $($all)* }} }} }}"
            )
        };
        self.notes.verbatim(MACROS.split(' ').map(forward).collect())
    }

    pub(super) fn hosted(
        &mut self,
        interface: &Interface,
        script: TokenStream,
        modules: TokenStream,
    ) -> TokenStream {
        let facade = match interface {
            Interface::Library(files) => self.facades(files),
            Interface::Snippet { entry, has_value, .. } => self.snippet(*entry, *has_value),
        };
        let (head, gap) = (facade::head(), self.notes.blank_line());
        let modules = (!modules.is_empty()).then(|| quote!(#gap mod modules { #modules }));
        quote!(#head #gap #facade #gap mod compiled { #script #modules })
    }

    /// What a hosted program has in place of `main`.
    pub(super) fn starter(&self) -> TokenStream {
        let configure = self.configuration().filter(|_| self.policy().is_none());
        let (start, forget) = (self.start_name(), self.forgetting_globals(|_| true));
        quote! {
            #[inline]
            pub fn #start() -> zuzu_runtime::Result<()> {
                ::std::thread_local! { static STARTED: host::Started = const { host::Started::NOT_YET }; }
                host::start(&STARTED, || { #configure script() }, #forget)
            }
        }
    }

    /// The closure that lets go of some modules' variables as a thread ends.
    pub(super) fn forgetting_globals(&self, is_meant: impl Fn(ModuleId) -> bool) -> TokenStream {
        let globals = self.program.variables();
        let globals =
            globals.filter(|(_, it)| it.storage == Storage::Global && is_meant(it.module));
        let globals: Vec<TokenStream> = globals.map(|(id, _)| self.holder(id)).collect();
        quote!(|| { #(#globals.unset();)* })
    }

    pub(super) fn start_name(&self) -> Ident {
        self.names.values[ModuleId::SCRIPT.0].clone().take("start", None)
    }

    /// `pub fn start`, and `pub fn run`, which takes each input as a `&Value`. They are apart so
    /// that the inputs are boxed after the start, where the optimiser can unbox them again.
    fn snippet(&self, entry: FunctionId, has_value: bool) -> TokenStream {
        let count = self.program[entry].params.len();
        let inputs: Vec<Ident> = (0..count).map(|input| format_ident!("input_{input}")).collect();
        let call =
            self.call_once_started(entry, inputs.iter().map(|input| quote!(#input)).collect());
        let start = self.start_name();
        // rustc could not infer a `T` for a result that nobody looks at.
        let (generics, result) = match has_value || self.program[entry].result != Repr::Null {
            true => (quote!(<T: zuzu_runtime::FromValue>), quote!(T)),
            false => (quote!(), quote!(())),
        };
        quote! {
            pub use compiled::#start as start;
            #[inline]
            pub fn run #generics(#(#inputs: &zuzu_runtime::Value),*) -> zuzu_runtime::Result<#result> {
                zuzu_runtime::Value::from(#call).to()
            }
        }
    }

    /// The statements that start the program, and leave what `entry` gives in `result`.
    pub(super) fn entry_call(&self, entry: FunctionId, args: Vec<TokenStream>) -> TokenStream {
        let (start, call) = (self.start_name(), self.call_once_started(entry, args));
        quote!(compiled::#start()?; let result = #call;)
    }

    fn call_once_started(&self, entry: FunctionId, args: Vec<TokenStream>) -> TokenStream {
        let name = &self.names.functions[&entry];
        let call = quote!(compiled::#name(#(#args),*));
        match self.program[entry].throws {
            false => call,
            true if self.may_recurse(entry) => {
                quote!(zuzu_runtime::prelude::host::with_room(|| #call)?)
            }
            true => quote!(#call?),
        }
    }

    /// Whether a call is worth the few nanoseconds that moving to a deep stack takes.
    ///
    /// An operator that runs an object's `to_String`, say, is not counted. It would get less room
    /// than elsewhere, and still could not overflow the stack.
    fn may_recurse(&self, entry: FunctionId) -> bool {
        let (mut waiting, mut seen) = (vec![entry], HashSet::from([entry]));
        while let Some(function) = waiting.pop() {
            let mut callees = Vec::new();
            let parts = self.program[function].body.parts();
            parts.for_each(|part| part.walk(&mut |expr| callees.extend(callee_of(expr))));
            if self.program[function].checks_stack || callees.contains(&None) {
                return true;
            }
            waiting.extend(callees.into_iter().flatten().filter(|&callee| seen.insert(callee)));
        }
        false
    }
}

/// The function that `expr` calls, if it is a call, or `None` for one that is not known.
fn callee_of(expr: &Expr) -> Option<Option<FunctionId>> {
    let Kind::Apply(operation, _) = &expr.kind else { return None };
    match operation {
        Operation::Call(callee) | Operation::Lambda(callee) => Some(Some(*callee)),
        Operation::Send(..) | Operation::Instantiate(_) | Operation::Load(_) => Some(None),
        Operation::Form(form) => match form.spelling {
            Spelling::Call(name) | Spelling::Method(name) => {
                (name == "task::wait" || name.starts_with("call_")).then_some(None)
            }
            _ => None,
        },
        _ => None,
    }
}
