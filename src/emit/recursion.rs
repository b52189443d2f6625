//! The body of a function that watches the stack. Its base cases go before the check, as they have
//! no need of it.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::statements::reachable;
use crate::infer::Storage;
use crate::ir::{Block, Expr, FunctionId, Kind, Note, last_statement};

impl Emitter<'_> {
    pub(super) fn recursive_tail(&mut self, function: FunctionId) -> TokenStream {
        let body = &self.program[function].body;
        if body.value.is_some() {
            let body = self.tail(body);
            return quote!(stack::check()?; #body);
        }
        let (guards, rest) = body.statements.split_at(base_cases(body).len());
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
    pub(super) fn has_inlined_base_cases(&self, function: FunctionId) -> bool {
        let (facts, guards) = (&self.facts[function], base_cases(&self.program[function].body));
        let owns_nothing = |statement: &Expr| match statement.kind {
            Kind::Let(variable, _) => {
                self.facts[variable].ty.is_copy() && self.facts[variable].storage == Storage::Local
            }
            _ => true,
        };
        facts.is_direct
            && facts.checks_stack
            && !guards.is_empty()
            && guards.iter().all(owns_nothing)
    }
}

/// The first statements, as far as they lead up to a way of returning before any call.
fn base_cases(body: &Block) -> &[Expr] {
    let statements = reachable(&body.statements);
    let last = last_statement(statements);
    let statements = &statements[..last.filter(|_| body.value.is_none()).unwrap_or(0)];
    let returns =
        |statement: &Expr| statement.contains(&|part| matches!(part.kind, Kind::Return(_)));
    let call_free = statements.iter().take_while(|statement| !statement.makes_calls()).count();
    let count = statements[..call_free].iter().rposition(returns).map_or(0, |last| last + 1);
    let has_comment = matches!(
        statements.get(count),
        Some(Expr { kind: Kind::Note(Note::TrailingComment(_)), .. })
    );
    &statements[..count + usize::from(count > 0 && has_comment)]
}
