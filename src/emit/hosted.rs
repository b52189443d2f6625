//! A program that a Rust program hosts: how it starts, and how its entries are called.
//!
//! It goes in a private module, `compiled`, behind the functions that the host sees.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::names::ident;
use crate::infer::Storage;
use crate::ir::{Expr, FunctionId, Interface, Kind, ModuleId, Op, Ty};

impl Emitter<'_> {
    pub(super) fn hosted(
        &mut self,
        interface: &Interface,
        script: TokenStream,
        modules: TokenStream,
    ) -> TokenStream {
        let facade = match interface {
            Interface::Library { functions, classes } => self.facade(functions, classes),
            Interface::Snippet { entry, has_value, .. } => self.snippet(*entry, *has_value),
        };
        let gap = self.notes.blank_line();
        let modules = (!modules.is_empty()).then(|| quote!(#gap mod modules { #modules }));
        quote!(#facade #gap mod compiled { #script #modules })
    }

    /// What a hosted program has in place of `main`.
    pub(super) fn starter(&mut self) -> [TokenStream; 2] {
        let (start, configure) = (self.start_name(), self.configuration());
        let globals =
            self.program.variable_ids().filter(|&id| self.facts[id].storage == Storage::Global);
        let globals: Vec<TokenStream> = globals.map(|id| self.holder(id)).collect();
        [
            self.top_level(ident("script")),
            quote! {
                #[inline]
                pub fn #start() -> zuzu_runtime::Result<()> {
                    use zuzu_runtime::host::{self, Started};
                    thread_local! { static STARTED: Started = const { Started::NOT_YET }; }
                    host::start(&STARTED, || { #configure script() }, || { #(#globals.set(Default::default());)* })
                }
            },
        ]
    }

    pub(super) fn start_name(&self) -> Ident {
        self.names.values[ModuleId::SCRIPT.0].clone().take("start", None)
    }

    /// `pub fn start`, and `pub fn run`, which takes each input as a `&Value`. They are apart so
    /// that the inputs are boxed after the start, where the optimiser can unbox them again.
    fn snippet(&self, entry: FunctionId, has_value: bool) -> TokenStream {
        let count = self.program[entry].params.fixed().len();
        let inputs: Vec<Ident> = (0..count).map(|input| format_ident!("input_{input}")).collect();
        let call =
            self.call_once_started(entry, inputs.iter().map(|input| quote!(#input)).collect());
        let start = self.start_name();
        // rustc could not infer a `T` for a result that nobody looks at.
        let (generics, result) = match has_value || self.facts[entry].result != Ty::Null {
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
        match self.facts[entry].throws {
            false => call,
            true if self.may_recurse(entry) => quote!(zuzu_runtime::host::with_room(|| #call)?),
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
            self.program[function]
                .body
                .parts()
                .for_each(|part| self.add_callees(part, &mut callees));
            if self.facts[function].checks_stack || callees.contains(&None) {
                return true;
            }
            waiting.extend(callees.into_iter().flatten().filter(|&callee| seen.insert(callee)));
        }
        false
    }

    /// Adds the functions that `expr` calls, and `None` for any that is not known.
    fn add_callees(&self, expr: &Expr, callees: &mut Vec<Option<FunctionId>>) {
        match &expr.kind {
            Kind::Call(callee, args) => {
                callees.push(self.facts.direct_callee(self.program, callee, args))
            }
            Kind::Instantiate(..) | Kind::Load(_) | Kind::Op(Op::Await, _) => callees.push(None),
            _ => {}
        }
        expr.for_each_child(|child| self.add_callees(child, callees));
    }
}
