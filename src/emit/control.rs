//! Conditions, loops and jumps.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Lifetime, LitBool};

use super::Emitter;
use super::code::Code;
use super::expressions::count_token;
use crate::infer::Storage;
use crate::ir::{Block, Expr, Jump, Kind, Label, Op, Ty, VarId};

/// rustc recurses over `else if`, so a longer chain is written another way.
const MAX_BRANCHES: usize = 64;

/// What a jump must pass on its way out.
pub enum Enclosing {
    Target {
        label: Label,
        is_loop: bool,
        is_named: bool,
    },
    /// The condition of a `while`, where Rust wants every jump labelled.
    Condition,
    /// The closure of a `try`, with the jumps that leave it and whether a `return` does.
    Try {
        jumps: Vec<Jump>,
        returns: bool,
    },
}

impl Emitter<'_> {
    /// An `if`, with each block written by `contents`.
    pub(super) fn choice(
        &mut self,
        branches: &[(Expr, Block)],
        otherwise: Option<&Block>,
        contents: impl Fn(&mut Self, &Block) -> TokenStream,
    ) -> TokenStream {
        if branches.len() > MAX_BRANCHES {
            return self.long_choice(branches, otherwise, contents);
        }
        let mut parts: Vec<TokenStream> = Vec::new();
        for (condition, body) in branches {
            let (condition, body) = (self.value(condition), contents(self, body));
            parts.push(quote!(if #condition { #body }));
        }
        let otherwise = otherwise.map(|otherwise| contents(self, otherwise));
        parts.extend(
            otherwise
                .filter(|otherwise| !otherwise.is_empty())
                .map(|otherwise| quote!({ #otherwise })),
        );
        quote!(#(#parts)else*)
    }

    /// The same as a `match` with guards, which rustc takes at any length.
    fn long_choice(
        &mut self,
        branches: &[(Expr, Block)],
        otherwise: Option<&Block>,
        contents: impl Fn(&mut Self, &Block) -> TokenStream,
    ) -> TokenStream {
        let arms: Vec<TokenStream> = branches
            .iter()
            .map(|(condition, body)| {
                let (condition, body) = (self.value(condition), contents(self, body));
                quote!(() if #condition => { #body })
            })
            .collect();
        let otherwise = otherwise.map(|otherwise| contents(self, otherwise));
        quote!(match () { #(#arms)* () => { #otherwise } })
    }

    pub(super) fn while_loop(
        &mut self,
        label: Label,
        condition: &Expr,
        body: &Block,
    ) -> TokenStream {
        self.frame.enclosing.push(Enclosing::Condition);
        let condition = self.value(condition).into_token_stream();
        let is_endless = matches!(syn::parse2(condition.clone()), Ok(LitBool { value: true, .. }));
        let head = if is_endless { quote!(loop) } else { quote!(while #condition) };
        self.frame.enclosing.pop();
        let (name, body) = self.target(label, true, body);
        quote!(#name #head { #body })
    }

    pub(super) fn for_loop(
        &mut self,
        label: Label,
        variable: VarId,
        items: &Expr,
        body: &Block,
        line: u32,
    ) -> TokenStream {
        let (items, item_type) = match &items.kind {
            Kind::Op(Op::Range, ends) => {
                let ends = self.values(&ends.iter().collect::<Vec<_>>());
                (quote!(range(#(#ends),*)), Ty::Num)
            }
            _ if items.ty == Ty::Str => {
                let text = self.value(items).receiver();
                (quote!(#text.chars()), Ty::Str)
            }
            _ => {
                let items = self.value(items).boxed().receiver();
                (
                    Code::attempt(quote!(#items.iterate()), Ty::Any, line).into_token_stream(),
                    Ty::Any,
                )
            }
        };
        self.scoped(|this| {
            let facts = &this.facts[variable];
            let (pattern, binding) =
                if item_type != Ty::Any && facts.ty == item_type && facts.storage == Storage::Local
                {
                    (this.pattern(variable), quote!())
                } else {
                    // The item and the variable can share a name, as the second shadows the first.
                    let item = this.scoped(|this| this.fresh_name(&this.program[variable].name));
                    (
                        quote!(#item),
                        this.bind(
                            variable,
                            Code::call(quote!(#item), item_type, item_type == Ty::Any, line),
                        ),
                    )
                };
            let (name, body) = this.target(label, true, body);
            quote!(#name for #pattern in #items { #binding #body })
        })
    }

    pub(super) fn labelled(&mut self, label: Label, body: &Block) -> TokenStream {
        let (name, body) = self.target(label, false, body);
        quote!(#name { #body })
    }

    /// Writes a body that can be jumped out of. Gives its label too, if a jump names it.
    fn target(
        &mut self,
        label: Label,
        is_loop: bool,
        body: &Block,
    ) -> (Option<TokenStream>, TokenStream) {
        self.frame.enclosing.push(Enclosing::Target { label, is_loop, is_named: false });
        let body = self.block(body);
        let is_named =
            matches!(self.frame.enclosing.pop(), Some(Enclosing::Target { is_named: true, .. }));
        let name = label_name(is_loop, self.frame.enclosing.len());
        (is_named.then(|| quote!(#name:)), body)
    }

    pub(super) fn jump(&mut self, jump: Jump) -> TokenStream {
        let (keyword, wanted) = match jump {
            Jump::Break(label) => (quote!(break), label),
            Jump::Continue(label) => (quote!(continue), label),
        };
        let innermost = self.frame.enclosing.len().saturating_sub(1);
        for (depth, enclosing) in self.frame.enclosing.iter_mut().enumerate().rev() {
            match enclosing {
                Enclosing::Target { label, is_loop: true, .. }
                    if *label == wanted && depth == innermost =>
                {
                    return quote!(#keyword;);
                }
                Enclosing::Target { label, is_loop, is_named } if *label == wanted => {
                    *is_named = true;
                    let name = label_name(*is_loop, depth);
                    return quote!(#keyword #name;);
                }
                Enclosing::Try { jumps, .. } => {
                    if !jumps.contains(&jump) {
                        jumps.push(jump);
                    }
                    let number =
                        count_token(jumps.iter().take_while(|&&known| known != jump).count());
                    return quote!(return Ok(Flow::Jump(#number)););
                }
                _ => {}
            }
        }
        unreachable!("a jump is inside its target")
    }
}

fn label_name(is_loop: bool, depth: usize) -> Lifetime {
    Lifetime::new(
        &format!("'{}_{}", if is_loop { "loop" } else { "block" }, depth + 1),
        Span::call_site(),
    )
}
