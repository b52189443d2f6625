//! The body of a function that watches the stack. Its base cases go before the check, as they have
//! no need of it.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::typed::{Expr, Function, Home, Kind, Storage};

impl Emitter<'_> {
    pub(super) fn recursive_tail(&mut self, function: &Function) -> TokenStream {
        let (guards, rest) = function.body.statements.split_at(function.base_cases);
        self.scoped(|this| {
            let (guards, rest) = (this.statements(guards), this.last_statements(rest));
            match this.has_inlined_base_cases(function) {
                true => quote!(#guards stack::deeper(move || { #rest })),
                false => quote!(#guards stack::check()?; #rest),
            }
        })
    }

    /// Whether the rest of the body is a closure, so that a call that ends in a base case is no
    /// call at all. The closure may only copy what it takes, or values would be freed out of order.
    /// It pays only where a call is most of the work, which is in a short function.
    pub(super) fn has_inlined_base_cases(&self, function: &Function) -> bool {
        const MAX_STATEMENTS: usize = 6;
        let owns_nothing = |statement: &Expr| match statement.kind {
            Kind::Let(variable, _) => {
                self.program[variable].repr.is_copy()
                    && self.program[variable].storage == Storage::Local
            }
            _ => true,
        };
        let statements = &function.body.statements;
        function.base_cases > 0
            && function.home != Home::Inline
            && statements.iter().filter(|statement| !statement.is_note()).count() <= MAX_STATEMENTS
            && statements[..function.base_cases].iter().all(owns_nothing)
    }
}
