//! Conditions, loops and jumps.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::Emitter;
use super::code::Holding;
use super::expressions::count_token;
use crate::ir::{Jump, Label, Literal, VarId};
use crate::operations::Repr;
use crate::typed::{Block, Expr, Kind, Pattern};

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
    /// An `if` or a `match`, with each block written by `contents`.
    pub(super) fn branches(
        &mut self,
        expr: &Expr,
        contents: fn(&mut Self, &Block) -> TokenStream,
    ) -> TokenStream {
        match &expr.kind {
            Kind::If(branches, otherwise) => self.choice(branches, otherwise.as_ref(), contents),
            Kind::Match(subject, arms, otherwise) => self.cases(subject, arms, otherwise, contents),
            _ => unreachable!("a statement has no value"),
        }
    }

    fn cases(
        &mut self,
        subject: &Expr,
        arms: &[(Vec<Pattern>, Block)],
        otherwise: &Block,
        contents: fn(&mut Self, &Block) -> TokenStream,
    ) -> TokenStream {
        let is_text =
            arms.iter().any(|(patterns, _)| matches!(patterns[..], [Pattern::Text(_), ..]));
        let (tested, as_text) =
            (self.value(subject).receiver(), is_text.then(|| quote!(.as_str())));
        let arms = arms.iter().map(|(patterns, body)| {
            let patterns = Vec::from_iter(patterns.iter().map(|pattern| match pattern {
                Pattern::Text(text) => quote!(#text),
                Pattern::Class(class) => {
                    let class = self.class_path(*class);
                    quote!(#class::ID)
                }
            }));
            let (patterns, body) = (quote!(#(#patterns)|*), arm_body(contents(self, body)));
            match is_text && subject.repr == Repr::Any {
                true => quote!(Some(#patterns) => #body),
                false => quote!(#patterns => #body),
            }
        });
        let (arms, otherwise) = (Vec::from_iter(arms), arm_body(contents(self, otherwise)));
        quote!(match #tested #as_text { #(#arms)* _ => #otherwise })
    }

    fn choice(
        &mut self,
        branches: &[(Expr, Block)],
        otherwise: Option<&Block>,
        contents: fn(&mut Self, &Block) -> TokenStream,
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
        contents: fn(&mut Self, &Block) -> TokenStream,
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
        self.frame.exit.enclosing.push(Enclosing::Condition);
        let is_endless = matches!(condition.kind, Kind::Literal(Literal::Bool(true)));
        let condition = self.value(condition);
        let head = if is_endless { quote!(loop) } else { quote!(while #condition) };
        self.frame.exit.enclosing.pop();
        let (name, body) = self.target(label, true, body);
        quote!(#name #head { #body })
    }

    pub(super) fn for_loop(
        &mut self,
        label: Label,
        variable: VarId,
        items: &Expr,
        body: &Block,
    ) -> TokenStream {
        let items = self.value(items);
        self.scoped(|this| {
            // An item that another variable takes over from is given away to that.
            let is_passed_on = matches!(body.statements.first(), Some(Expr { kind: Kind::Let(next, _), .. })
                if this.program[*next].shadows == Some(variable));
            let pattern = match is_passed_on {
                true => this.name_local(variable, Holding::Owned).into_token_stream(),
                false => this.pattern(variable),
            };
            let (name, body) = this.target(label, true, body);
            quote!(#name for #pattern in #items { #body })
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
        self.frame.exit.enclosing.push(Enclosing::Target { label, is_loop, is_named: false });
        let body = self.block(body);
        let is_named = matches!(
            self.frame.exit.enclosing.pop(),
            Some(Enclosing::Target { is_named: true, .. })
        );
        let name = label_name(is_loop, self.frame.exit.enclosing.len());
        (is_named.then(|| quote!(#name:)), body)
    }

    pub(super) fn jump(&mut self, jump: Jump) -> TokenStream {
        let (keyword, wanted) = match jump {
            Jump::Break(label) => (quote!(break), label),
            Jump::Continue(label) => (quote!(continue), label),
        };
        let innermost = self.frame.exit.enclosing.len().saturating_sub(1);
        for (depth, enclosing) in self.frame.exit.enclosing.iter_mut().enumerate().rev() {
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

/// What follows `=>`. A lone jump needs no braces.
pub(super) fn arm_body(statements: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(statements.clone());
    let is_end = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ';');
    match &tokens[..] {
        [TokenTree::Ident(keyword), operand @ .., end]
            if ["return", "break", "continue"].iter().any(|jump| keyword == jump)
                && is_end(end)
                && !operand.iter().any(is_end) =>
        {
            quote!(#keyword #(#operand)*,)
        }
        _ => quote!({ #statements }),
    }
}
