//! Functions, closures and `return`.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::code::{Binding, Code, Holding, boxing, rust_type, spelled};
use super::control::Enclosing;
use super::names::Namespace;
use super::statements::reachable;
use crate::infer::Storage;
use crate::ir::{
    Block, Expr, Function, FunctionId, Kind, Note, Params, Role, Ty, VarId, last_statement,
};

/// The state of writing one Rust function or closure.
pub struct Frame {
    function: FunctionId,
    pub result: Ty,
    throws: bool,
    /// The name of its `Args`, if it takes them.
    pub args: Option<Ident>,
    pub locals: HashMap<VarId, (Ident, Holding)>,
    /// For each variable that is used as a record, the name of its `Fields`.
    pub records: HashMap<VarId, Ident>,
    pub namespace: Namespace,
    /// The names taken in `namespace`, oldest first.
    pub declared: Vec<Ident>,
    pub enclosing: Vec<Enclosing>,
}

impl Default for Frame {
    fn default() -> Self {
        Self {
            function: FunctionId(0),
            result: Ty::Null,
            throws: true,
            args: None,
            locals: HashMap::new(),
            records: HashMap::new(),
            namespace: Namespace::default(),
            declared: Vec::new(),
            enclosing: Vec::new(),
        }
    }
}

impl Frame {
    /// Whether the code being written may move out of the variables of `function`.
    pub fn owns(&self, function: FunctionId) -> bool {
        function == self.function
            && !self.enclosing.iter().any(|enclosing| matches!(enclosing, Enclosing::Try { .. }))
    }
}

impl Emitter<'_> {
    /// Writes a function in a frame of its own, which has the names of what it captures.
    fn in_function<T>(&mut self, function: FunctionId, write: impl FnOnce(&mut Self) -> T) -> T {
        let facts = &self.facts[function];
        let mut frame =
            Frame { function, result: facts.result, throws: facts.throws, ..Frame::default() };
        for captured in &facts.captures {
            let (name, _) = &self.frame.locals[captured];
            frame
                .locals
                .insert(*captured, (frame.namespace.take(&name.to_string(), None), Holding::Place));
        }
        let outer = std::mem::replace(&mut self.frame, frame);
        let written = write(self);
        self.frame = outer;
        written
    }

    pub(super) fn top_level(&mut self, name: Ident) -> TokenStream {
        let function = self.program[self.module].body;
        let body = self.in_function(function, |this| this.tail(&this.program[function].body));
        quote!(fn #name() -> Result<()> { #body })
    }

    /// A function that is called by name, and its `Definition` if it is also used as a value.
    pub(super) fn direct_function(&mut self, id: FunctionId) -> TokenStream {
        let (function, facts, name) =
            (&self.program[id], &self.facts[id], &self.names.functions[&id]);
        let (params, body) =
            self.in_function(id, |this| (this.typed_parameters(&function.params), this.body(id)));
        let result = rust_type(facts.result);
        let result = match (facts.throws, facts.result) {
            (true, _) => quote!(-> Result<#result>),
            (false, Ty::Null) => quote!(),
            (false, _) => quote!(-> #result),
        };
        let (comments, visibility) = (self.notes.comments(&function.comments), self.visibility());
        let inline = self.has_inlined_base_cases(id).then(|| quote!(#[inline]));
        let definition = facts.escapes.then(|| self.definition(id));
        quote! {
            #comments
            #inline
            #visibility fn #name(#(#params),*) #result { #body }
            #definition
        }
    }

    fn typed_parameters(&mut self, params: &Params) -> Vec<TokenStream> {
        let Params::Fixed(params) = params else {
            let args = self.name_arguments();
            return vec![quote!(#args: Args)];
        };
        let typed = |&param: &VarId| {
            let (name, ty) = (self.name_local(param, Holding::Borrowed), self.facts[param].ty);
            let (reference, ty) = ((!ty.is_copy()).then(|| quote!(&)), rust_type(ty));
            quote!(#name: #reference #ty)
        };
        params.iter().map(typed).collect()
    }

    fn name_arguments(&mut self) -> Ident {
        let args = self.fresh_name("args");
        self.frame.args = Some(args.clone());
        args
    }

    fn definition(&mut self, id: FunctionId) -> TokenStream {
        let (facts, name) = (&self.facts[id], &self.names.functions[&id]);
        let Role::Named(variable) = self.program[id].role else {
            unreachable!("only a named function is direct")
        };
        let entry = self.in_function(id, |this| {
            let (args, unpacking) = this.dynamic_parameters(id);
            let passed = match &this.program[id].params {
                Params::Fixed(params) => params.iter().map(|&param| this.holder(param)).collect(),
                Params::Open => vec![args.to_token_stream()],
            };
            let (call, boxing) = (quote!(#name(#(#passed),*)), boxing(facts.result));
            let result = match (facts.throws, facts.result) {
                (true, Ty::Any) => call,
                (true, _) => quote!(#call.map(#boxing)),
                (false, Ty::Any) => quote!(Ok(#call)),
                (false, Ty::Null) => quote!(#call; Ok(Value::NULL)),
                (false, _) => quote!(Ok(#boxing(#call))),
            };
            quote!(|#args| { #unpacking #result })
        });
        let (gap, visibility, name) =
            (self.notes.blank_line(), self.visibility(), &self.names.statics[&variable]);
        quote!(#gap #visibility static #name: Definition = Definition::function(#entry);)
    }

    /// The name of the `Args`, and the statement that takes fixed parameters out of it.
    fn dynamic_parameters(&mut self, function: FunctionId) -> (Ident, TokenStream) {
        let Params::Fixed(params) = &self.program[function].params else {
            return (self.name_arguments(), quote!());
        };
        // The name is free again afterwards, since nothing else uses the `Args`.
        let args = self.scoped(Self::name_arguments);
        let names: Vec<Ident> =
            params.iter().map(|&param| self.name_local(param, Holding::Borrowed)).collect();
        let bound = match self.program[function].binder.map(spelled) {
            Some(binder) => {
                let labels = params.iter().map(|&param| &self.program[param].name);
                quote!(#binder(#args, [#(#labels),*]))
            }
            None => quote!(#args.exactly()),
        };
        (args, quote!(let [#(#names),*] = #bound?;))
    }

    /// The receiver or own name if it has one, the name of the `Args`, and the body.
    pub(super) fn dynamic_function(
        &mut self,
        id: FunctionId,
    ) -> (Option<Ident>, Ident, TokenStream) {
        self.in_function(id, |this| {
            let first = match this.program[id].role {
                Role::Method { receiver, .. } => Some(receiver),
                Role::Named(itself) if this.facts[id].names_itself => Some(itself),
                _ => None,
            };
            let first = first.map(|first| this.name_local(first, Holding::Borrowed));
            let (args, unpacking) = this.dynamic_parameters(id);
            let body = this.body(id);
            (first, args, quote!(#unpacking #body))
        })
    }

    pub(super) fn closure(&mut self, id: FunctionId) -> Code {
        let constructor =
            if self.facts[id].names_itself { quote!(recursive) } else { quote!(closure) };
        let closure = self.rust_closure(id);
        Code::new(quote!(Function::#constructor(#closure)), Ty::Any, Binding::Atom)
    }

    /// A Rust closure, with its own copy of each variable that it captures.
    pub(super) fn rust_closure(&mut self, id: FunctionId) -> TokenStream {
        let (first, args, body) = self.dynamic_function(id);
        let (captures, first) = (&self.facts[id].captures, first.into_iter());
        let keyword = (!captures.is_empty()).then(|| quote!(move));
        let closure = quote!(#keyword |#(#first,)* #args| { #body });
        let needs_clone = |&&captured: &&VarId| {
            self.facts[captured].storage == Storage::Shared || !self.facts[captured].ty.is_copy()
        };
        let cloned: Vec<TokenStream> =
            captures.iter().filter(needs_clone).map(|&captured| self.holder(captured)).collect();
        if cloned.is_empty() {
            closure
        } else {
            quote!({ #(let #cloned = #cloned.clone();)* #closure })
        }
    }

    /// The body of a function whose parameters have their names.
    fn body(&mut self, function: FunctionId) -> TokenStream {
        let Function { params, body, .. } = &self.program[function];
        let records: TokenStream =
            params.fixed().iter().filter_map(|&param| self.view_as_record(param)).collect();
        let body = match self.facts[function].checks_stack {
            true => self.recursive_tail(function),
            false => self.tail(body),
        };
        quote!(#records #body)
    }

    /// The contents of a block that ends the function, with its last `return` as a plain value.
    pub(super) fn tail(&mut self, block: &Block) -> TokenStream {
        match block.value {
            Some(_) => self.block(block),
            None => self.last_statements(&block.statements),
        }
    }

    pub(super) fn last_statements(&mut self, statements: &[Expr]) -> TokenStream {
        let statements = reachable(statements);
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
                    let (effect, value) = this.result(value);
                    let value = this.function_result(value);
                    quote!(#effect #value)
                }
                Kind::Throw(op, operands) => this.operation(*op, operands, last.line).into_result(),
                Kind::If(branches, otherwise) if last.diverges() => {
                    this.choice(branches, otherwise.as_ref(), Self::tail)
                }
                _ => this.statement(last),
            });
            tokens
        })
    }

    /// A statement that evaluates what a function with no result returns, or else the result.
    fn result(&mut self, value: &Expr) -> (TokenStream, Option<Code>) {
        match self.frame.result {
            Ty::Null => (self.statement(value), None),
            _ if value.ty == Ty::Null => (self.statement(value), Some(Code::null())),
            ty => (quote!(), Some(self.last_value(value).owned_as(ty))),
        }
    }

    fn function_result(&self, value: Option<Code>) -> TokenStream {
        match (value, self.frame.throws) {
            (Some(value), true) => value.into_result(),
            (None, true) => quote!(Ok(())),
            (value, false) => quote!(#value),
        }
    }

    pub(super) fn return_statement(&mut self, value: &Expr) -> TokenStream {
        let (effect, value) = self.result(value);
        let leave = self.leave_with(value);
        quote!(#effect #leave)
    }

    /// Returns from the function, or from the innermost `try` on the way to that.
    pub(super) fn leave_with(&mut self, value: Option<Code>) -> TokenStream {
        for enclosing in self.frame.enclosing.iter_mut().rev() {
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
