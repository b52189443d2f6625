//! Functions, and `return`.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::code::{Binding, Code, Holding};
use super::control::Enclosing;
use super::expressions::count_token;
use super::names::{Namespace, ident};
use crate::ir::{FunctionId, Note, VarId};
use crate::operations::Repr;
use crate::typed::{Block, Expr, Function, Home, Kind, Param, Passing, Storage, last_statement};

/// The state of writing one Rust function.
pub struct Frame {
    pub exit: Exit,
    /// The name of its `Args`, if it takes them.
    pub args: Option<Ident>,
    pub locals: HashMap<VarId, Local>,
    pub namespace: Namespace,
    /// The names taken in `namespace`, oldest first.
    pub declared: Vec<Ident>,
    /// How many steps enclose the code being written.
    pub steps: usize,
}

/// How the function, or the Rust closure in it, is left.
pub struct Exit {
    pub function: FunctionId,
    pub result: Repr,
    throws: bool,
    pub enclosing: Vec<Enclosing>,
}

#[derive(Clone)]
pub struct Local {
    pub name: Ident,
    pub holding: Holding,
}

impl Exit {
    fn of(id: FunctionId, function: &Function) -> Exit {
        Exit {
            function: id,
            result: function.result,
            throws: function.throws,
            enclosing: Vec::new(),
        }
    }
}

impl Frame {
    pub fn new(id: FunctionId, function: &Function) -> Frame {
        let (locals, namespace, declared) = Default::default();
        Frame { exit: Exit::of(id, function), args: None, locals, namespace, declared, steps: 0 }
    }
}

impl Emitter<'_> {
    pub(super) fn function(&mut self, id: FunctionId) -> TokenStream {
        let (function, name) = (&self.program[id], &self.names.functions[&id]);
        self.frame = Frame::new(id, function);
        let (params, captures) = (self.parameters(function), self.captures(function));
        let (result, body) = (self.result_type(function), self.body(function));
        let attribute = match function.home {
            Home::Continuation => quote!(#[inline(never)]),
            _ if self.has_inlined_base_cases(function) => quote!(#[inline]),
            _ => quote!(),
        };
        let visibility = match self.visibility() {
            _ if matches!(function.home, Home::TopLevel | Home::Continuation) => quote!(),
            public if public.is_empty() || function.is_public => public,
            _ => quote!(pub(crate)),
        };
        let comments = self.notes.comments(&function.comments);
        let policy = self.policy().map(|_| quote!(let _policy = HOST_POLICY.enforce();));
        quote! {
            #comments
            #attribute
            #visibility fn #name(#(#params),*) #result { #policy #captures #body }
        }
    }

    fn result_type(&self, function: &Function) -> TokenStream {
        let result = self.rust_type(function.result);
        match (function.throws, function.result) {
            (true, _) => quote!(-> Result<#result>),
            (false, Repr::Null) => quote!(),
            (false, _) => quote!(-> #result),
        }
    }

    fn parameters(&mut self, function: &Function) -> Vec<TokenStream> {
        let mut all = Vec::new();
        let is_self = |&this: &VarId| matches!(self.program[this].repr, Repr::Object(_));
        let this = function.receiver.filter(is_self);
        if let Some(this) = this {
            self.give_name(this, ident("self"), Holding::Borrowed);
            all.push(quote!(&self));
        }
        let leading =
            function.receiver.filter(|_| this.is_none()).into_iter().chain(function.closure);
        let leading = leading.map(|variable| Param { variable, passing: Passing::Lent });
        for Param { variable, passing } in leading.chain(function.params.iter().copied()) {
            let (repr, lent) =
                (self.program[variable].repr, self.lent_type(self.program[variable].repr));
            let (holding, ty) = match passing {
                Passing::Lent => (Holding::Borrowed, lent),
                Passing::Optional => (Holding::Borrowed, quote!(Option<#lent>)),
                Passing::Owned => (Holding::Owned, self.rust_type(repr)),
            };
            let name = self.name_local(variable, holding);
            all.push(quote!(#name: #ty));
        }
        if function.takes_args {
            let args = self.fresh_name("args");
            all.push(quote!(#args: Args));
            self.frame.args = Some(args);
        }
        all
    }

    /// The statements that name what a closure has captured.
    fn captures(&mut self, function: &Function) -> TokenStream {
        let closure = function.closure.map(|closure| self.holder(closure));
        let capture = |(position, &variable): (usize, &VarId)| {
            let (known, position) = (&self.program[variable], count_token(position));
            let mut ty = self.lent_type(known.repr);
            if known.storage == Storage::Shared {
                let content = self.rust_type(known.repr);
                ty = quote!(&Shared<#content>);
            }
            let name = self.fresh_name(&known.name);
            self.give_name(variable, name.clone(), Holding::Borrowed);
            quote!(let #name: #ty = #closure.capture(#position);)
        };
        function.captures.iter().enumerate().map(capture).collect()
    }

    /// A Rust closure, which borrows the variables around it.
    pub(super) fn lambda(&mut self, id: FunctionId, owned: Option<&Expr>) -> Code {
        let function = &self.program[id];
        if let Some((variable, value)) = function.closure.zip(owned) {
            return self.scoped(|this| {
                let (declaration, closure) = (this.declare(variable, value), this.lambda(id, None));
                Code::new(quote!({ #declaration move #closure }), Repr::Any, Binding::Braced)
            });
        }
        let outer = std::mem::replace(&mut self.frame.exit, Exit::of(id, function));
        let (params, body) = self.scoped(|this| {
            let params =
                function.params.iter().map(|it| this.name_local(it.variable, Holding::Borrowed));
            (Vec::from_iter(params), this.body(function))
        });
        self.frame.exit = outer;
        let is_expression =
            matches!(&function.body.statements[..], [Expr { kind: Kind::Return(Some(_)), .. }]);
        let closure = match function.throws.then(|| self.result_type(function)) {
            None if is_expression => quote!(|#(#params),*| #body),
            result => quote!(|#(#params),*| #result { #body }),
        };
        Code::new(closure, Repr::Any, Binding::Braced)
    }

    /// An optional parameter's argument, or else its `default`.
    pub(super) fn default(&mut self, given: VarId, default: &Expr) -> Code {
        let (name, value) = (self.holder(given), self.value(default).owned());
        let cloned = (!default.repr.is_copy()).then(|| quote!(.cloned()));
        if matches!(default.unconverted().kind, Kind::Literal(_)) {
            return Code::atom(quote!(#name #cloned.unwrap_or(#value)), default.repr);
        }
        let choice = quote!(match #name #cloned { Some(given) => given, None => #value });
        Code::new(choice, default.repr, Binding::Braced)
    }

    fn body(&mut self, function: &Function) -> TokenStream {
        if function.checks_stack {
            self.recursive_tail(function)
        } else {
            self.tail(&function.body)
        }
    }

    /// The contents of a block that ends the function, with its last `return` as a plain value.
    pub(super) fn tail(&mut self, block: &Block) -> TokenStream {
        self.last_statements(&block.statements)
    }

    pub(super) fn last_statements(&mut self, statements: &[Expr]) -> TokenStream {
        let Some(position) = last_statement(statements) else {
            return self.statements(statements);
        };
        let (before, [last, notes @ ..]) = statements.split_at(position) else {
            unreachable!("the position is of a statement")
        };
        self.scoped(|this| {
            let mut tokens = this.statements(before);
            for note in notes {
                // Nothing can follow the last expression, so its comments go above it.
                if let Kind::Note(Note::Comment(comment) | Note::TrailingComment(comment)) =
                    &note.kind
                {
                    tokens.extend(this.notes.add(Note::Comment(comment.clone())));
                }
            }
            tokens.extend(match &last.kind {
                Kind::Return(value) => {
                    let value = value.as_deref().map(|value| this.last_value(value));
                    this.function_result(value)
                }
                Kind::Throw(failure) => this.value(failure).into_result(),
                Kind::If(..) | Kind::Match(..) if last.diverges() => {
                    this.branches(last, Self::tail)
                }
                Kind::Block(block) if last.diverges() => this.tail(block),
                _ => this.statement(last),
            });
            tokens
        })
    }

    fn function_result(&self, value: Option<Code>) -> TokenStream {
        match (value, self.frame.exit.throws) {
            (Some(value), true) => value.into_result(),
            (None, true) => quote!(Ok(())),
            (value, false) => quote!(#value),
        }
    }

    /// Returns from the function, or from the innermost `try` on the way to that.
    pub(super) fn leave_with(&mut self, value: Option<Code>) -> TokenStream {
        for enclosing in self.frame.exit.enclosing.iter_mut().rev() {
            if let Enclosing::Try { returns, .. } = enclosing {
                *returns = true;
                let value = value.map_or(quote!(()), Code::into_token_stream);
                return quote!(return Ok(Flow::Return(#value)););
            }
        }
        let result = self.function_result(value);
        quote!(return #result;)
    }
}
