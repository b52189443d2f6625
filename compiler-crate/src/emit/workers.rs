//! What lets compiled code stay compiled in a worker. See the runtime's `portable`.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::expressions::count_token;
use crate::ir::{Loads, ModuleId, VarId};
use crate::typed::{Expr, Kind, Operation, Storage};

impl Emitter<'_> {
    /// What lets another thread build the class that a top-level variable has just been given.
    pub(super) fn listing(&mut self, variable: VarId, value: &Expr) -> Option<TokenStream> {
        if !self.program.source.has_workers || self.program[variable].storage != Storage::Global {
            return None;
        }
        let mut built = value.unconverted();
        if let Kind::Apply(Operation::Step, inner) = &built.kind {
            built = inner[0].unconverted();
        }
        let Kind::Apply(Operation::Class(class), _) = built.kind else { return None };
        let (holder, is_open) = (self.holder(variable), self.program.classes[class.0].is_open);
        let class = self.value(value).owned();
        Some(quote!(portable::class(&#holder, #is_open, || Ok(#class));))
    }

    /// The module's top level, as a function. A worker that runs it frees its variables as it ends.
    pub(super) fn top_level_for_any_thread(&self) -> TokenStream {
        if !self.program.source.has_workers {
            return quote!(top_level);
        }
        let forget = self.forgetting_globals(|module| module == self.module);
        quote!(|| { host::at_thread_end(#forget); top_level() })
    }

    /// The thread-locals among `variables`, and all that importing `modules` may run.
    pub(super) fn needs(&self, variables: &[VarId], modules: &[ModuleId]) -> TokenStream {
        let globals = variables.iter().filter(|&&it| self.program[it].storage == Storage::Global);
        let slots = globals.map(|&it| {
            let (module, holder) = (count_token(self.program[it].module.0), self.holder(it));
            quote!((#module, &#holder))
        });
        let loads = (!modules.is_empty()).then(|| Loads::possible(self.program.source));
        let loads = loads.into_iter().flat_map(|loads| loads.from(modules.iter().copied()));
        let loads = loads.map(|module| count_token(module.0));
        quote!(portable::needs(&[#(#slots),*], &[#(#loads),*]))
    }
}
