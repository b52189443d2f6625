//! `try` and `catch`.
//!
//! The body becomes a closure, so that `?` inside it stops at the `catch`. A `return` or a jump
//! that leaves the body is passed out as a `Flow`, and made again outside.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::Code;
use super::control::{Enclosing, arm_body};
use super::expressions::count_token;
use super::types::runtime_type;
use crate::ir::Jump;
use crate::operations::Repr;
use crate::typed::{Block, Catch};

impl Emitter<'_> {
    /// A `match` that gives a `ty`.
    pub(super) fn try_catch(&mut self, body: &Block, catches: &[Catch], ty: Repr) -> TokenStream {
        let body_type = if body.diverges() { Repr::Never } else { ty };
        self.frame.exit.enclosing.push(Enclosing::Try { jumps: Vec::new(), returns: false });
        let (statements, value) =
            self.scoped(|this| (this.statements(&body.statements), this.block_value(body)));
        let value = value.unwrap_or(Code::atom(quote!(()), Repr::Null));
        let Some(Enclosing::Try { jumps, returns }) = self.frame.exit.enclosing.pop() else {
            unreachable!("it was pushed above")
        };

        let has_exits = returns || !jumps.is_empty();
        let (done, result) = (
            self.rust_type(body_type),
            self.rust_type(if returns { self.frame.exit.result } else { Repr::Never }),
        );
        let jump = (!jumps.is_empty()).then(|| quote!(, u32));
        let (type_argument, ending) = match (has_exits, body_type) {
            (false, Repr::Never) => (quote!(::<Never>), quote!()),
            (false, Repr::Whole) => (quote!(::<i64>), value.into_result()),
            (false, _) => (quote!(), value.into_result()),
            (true, Repr::Never) => (quote!(::<Flow<Never, #result #jump>>), quote!()),
            (true, _) => (quote!(::<Flow<#done, #result #jump>>), quote!(Ok(Flow::Done(#value)))),
        };
        let (pattern, outcome) = if ty == Repr::Null {
            (quote!(()), quote!({}))
        } else {
            (quote!(value), quote!(value,))
        };
        let completion = match (has_exits, body_type) {
            (_, Repr::Never) => quote!(),
            (false, _) => quote!(Ok(#pattern) => #outcome),
            (true, _) => quote!(Ok(Flow::Done(#pattern)) => #outcome),
        };
        let exits = has_exits.then(|| self.exit_arms(&jumps, returns));
        let handlers = self.handler_arms(catches);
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
            let (pattern, value) = if self.frame.exit.result == Repr::Null {
                (quote!(()), None)
            } else {
                (quote!(value), Some(Code::atom(quote!(value), self.frame.exit.result)))
            };
            let leave = arm_body(self.leave_with(value));
            arms.extend(quote!(Ok(Flow::Return(#pattern)) => #leave));
        }
        for (position, &jump) in jumps.iter().enumerate() {
            let number =
                if position + 1 == jumps.len() { quote!(_) } else { count_token(position) };
            let jump = arm_body(self.jump(jump));
            arms.extend(quote!(Ok(Flow::Jump(#number)) => #jump));
        }
        arms
    }

    fn handler_arms(&mut self, catches: &[Catch]) -> TokenStream {
        let mut arms = TokenStream::new();
        for catch in catches {
            let caught = catch.ty.as_ref().map(runtime_type);
            arms.extend(self.scoped(|this| {
                let thrown = this.fresh_name("thrown");
                let guard = caught.as_ref().map(|caught| quote!(if #thrown.is(#caught)));
                let caught = caught.unwrap_or(quote!(Type::Any));
                let variable = &this.program[catch.variable];
                let binding = (variable.is_read || variable.is_mutable).then(|| {
                    let mut value = Code::atom(quote!(#thrown.caught_as(#caught)), Repr::Any);
                    if variable.repr != Repr::Any {
                        value = value.cast_to(variable.repr, this.rust_type(variable.repr)).owned();
                    }
                    this.bind(catch.variable, value, false)
                });
                let body = this.block(&catch.body);
                quote!(Err(#thrown) #guard => { #binding #body })
            }));
            if catch.ty.is_none() {
                return arms;
            }
        }
        quote!(#arms Err(thrown) => return Err(thrown),)
    }
}
