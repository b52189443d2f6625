//! `try` and `catch`.
//!
//! The body becomes a closure, so that `?` inside it stops at the `catch`. A `return` or a jump
//! that leaves the body is passed out as a `Flow`, and made again outside.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Code, rust_type};
use super::control::Enclosing;
use super::expressions::{count_token, runtime_type};
use crate::ir::{Block, Catch, Jump, Ty};

impl Emitter<'_> {
    /// A `match` that gives a `ty`.
    pub(super) fn try_catch(&mut self, body: &Block, catches: &[Catch], ty: Ty) -> TokenStream {
        let body_type = if body.diverges() { Ty::Never } else { ty };
        self.frame.enclosing.push(Enclosing::Try { jumps: Vec::new(), returns: false });
        let (statements, value) = self.scoped(|this| match body_type {
            Ty::Never | Ty::Null => (this.block(body), Code::atom(quote!(()), Ty::Null)),
            _ => (this.statements(&body.statements), this.block_value(body, ty)),
        });
        let Some(Enclosing::Try { jumps, returns }) = self.frame.enclosing.pop() else {
            unreachable!("it was pushed above")
        };

        let has_exits = returns || !jumps.is_empty();
        let (done, result) =
            (rust_type(body_type), rust_type(if returns { self.frame.result } else { Ty::Never }));
        let jump = (!jumps.is_empty()).then(|| quote!(, u32));
        let (type_argument, ending) = match (has_exits, body_type) {
            (false, Ty::Never) => (quote!(::<Never>), quote!()),
            (false, _) => (quote!(), value.into_result()),
            (true, Ty::Never) => (quote!(::<Flow<Never, #result #jump>>), quote!()),
            (true, _) => (quote!(::<Flow<#done, #result #jump>>), quote!(Ok(Flow::Done(#value)))),
        };
        let (pattern, outcome) =
            if ty == Ty::Null { (quote!(()), quote!({})) } else { (quote!(value), quote!(value,)) };
        let completion = match (has_exits, body_type) {
            (_, Ty::Never) => quote!(),
            (false, _) => quote!(Ok(#pattern) => #outcome),
            (true, _) => quote!(Ok(Flow::Done(#pattern)) => #outcome),
        };
        let exits = has_exits.then(|| self.exit_arms(&jumps, returns));
        let handlers = self.handler_arms(catches, ty);
        quote! {
            match attempt #type_argument(|| { #statements #ending }) {
                #completion
                #exits
                #handlers
            }
        }
    }

    fn exit_arms(&mut self, jumps: &[Jump], returns: bool) -> TokenStream {
        let mut arms = TokenStream::new();
        if returns {
            let (pattern, value) = if self.frame.result == Ty::Null {
                (quote!(()), None)
            } else {
                (quote!(value), Some(Code::atom(quote!(value), self.frame.result)))
            };
            let leave = self.leave_with(value);
            arms.extend(quote!(Ok(Flow::Return(#pattern)) => { #leave }));
        }
        for (position, &jump) in jumps.iter().enumerate() {
            let number =
                if position + 1 == jumps.len() { quote!(_) } else { count_token(position) };
            let jump = self.jump(jump);
            arms.extend(quote!(Ok(Flow::Jump(#number)) => { #jump }));
        }
        arms
    }

    fn handler_arms(&mut self, catches: &[Catch], ty: Ty) -> TokenStream {
        let mut arms = TokenStream::new();
        for catch in catches {
            let caught = catch.ty.as_ref().map(runtime_type);
            arms.extend(self.scoped(|this| {
                let thrown = this.fresh_name("thrown");
                let guard = caught.as_ref().map(|caught| quote!(if #thrown.is(#caught)));
                let caught = caught.unwrap_or(quote!(Type::Any));
                let is_used =
                    this.facts[catch.variable].reads > 0 || this.facts[catch.variable].is_mutable;
                let binding = is_used.then(|| {
                    this.bind(
                        catch.variable,
                        Code::atom(quote!(#thrown.caught_as(#caught)), Ty::Any),
                    )
                });
                let body = this.valued_block(&catch.body, ty);
                quote!(Err(#thrown) #guard => { #binding #body })
            }));
            if catch.ty.is_none() {
                return arms;
            }
        }
        quote!(#arms Err(thrown) => return Err(thrown),)
    }
}
