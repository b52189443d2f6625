//! A Rust expression, with enough known about it to use it without a needless bracket or clone.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::print::located;
use crate::ir::VarId;
use crate::operations::Repr;

#[derive(Clone)]
pub struct Code {
    tokens: TokenStream,
    pub repr: Repr,
    binding: Binding,
    pub holding: Holding,
    /// The local that it is, or that it borrows from.
    pub variable: Option<VarId>,
    pub upcast: Option<Upcast>,
    /// The text, if it is a String literal.
    pub text: Option<Literal>,
    /// If the tokens are a `Result` that still needs its `?`, the line that it throws at.
    throws_at: Option<u32>,
    unfinished: Option<Unfinished>,
}

/// What is still to follow the tokens. It names a type, unless rustc knows which is wanted.
#[derive(Clone)]
enum Unfinished {
    /// A cast, which `is_sure` if it only leaves null out. The holding is that of what it casts.
    Cast { to: TokenStream, is_sure: bool },
    /// The argument of the generic type that the tokens name, and then one of its members.
    Member(TokenStream, TokenStream),
}

/// The tokens have a narrower type than the code, which a reference to them derefs to.
#[derive(Clone)]
pub struct Upcast {
    pub from: Repr,
    /// The code's own type.
    pub to: TokenStream,
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    /// A block, `if` or `match`, which would end a statement that it began.
    Braced,
    /// It binds tightly, but before a `<` it would begin a list of types.
    Cast,
    Or,
    And,
    Comparison,
    Bits,
    Sum,
    Product,
    Prefix,
    Atom,
    /// A macro, which expands to a block.
    Macro,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holding {
    /// A value that the user of the code may keep.
    Owned,
    /// A variable, which must be borrowed or cloned.
    Place,
    /// A reference.
    Borrowed,
}

/// A name or a path from a table of operations.
pub fn spelled(text: &str) -> TokenStream {
    text.parse().expect("the tables of operations are spelt in Rust")
}

impl Code {
    pub fn atom(tokens: TokenStream, repr: Repr) -> Code {
        Code::new(tokens, repr, Binding::Atom)
    }

    pub fn new(tokens: TokenStream, repr: Repr, binding: Binding) -> Code {
        let holding = Holding::Owned;
        Code {
            tokens,
            repr,
            binding,
            holding,
            variable: None,
            upcast: None,
            text: None,
            throws_at: None,
            unfinished: None,
        }
    }

    /// A call that can throw at `line`.
    pub fn attempt(call: TokenStream, repr: Repr, line: u32) -> Code {
        Code { throws_at: Some(line), ..Code::atom(call, repr) }
    }

    pub fn call(call: TokenStream, repr: Repr, throws: bool, line: u32) -> Code {
        if throws { Code::attempt(call, repr, line) } else { Code::atom(call, repr) }
    }

    /// A `member` of the type `name<argument>`.
    pub fn member(
        name: TokenStream,
        argument: TokenStream,
        member: TokenStream,
        repr: Repr,
    ) -> Code {
        Code { unfinished: Some(Unfinished::Member(argument, member)), ..Code::atom(name, repr) }
    }

    /// The same word as another type of handle, which is `to` in Rust.
    pub fn cast_to(self, repr: Repr, to: TokenStream) -> Code {
        let is_sure = self.repr.present() == repr && self.upcast.is_none();
        let (holding, variable) = (self.holding, self.variable);
        let (tokens, unfinished) =
            (self.at_least(Binding::Atom), Some(Unfinished::Cast { to, is_sure }));
        let cast = Code { holding, variable, unfinished, ..Code::atom(tokens, repr) };
        if repr.is_copy() { cast.owned() } else { cast }
    }

    /// Adds what is unfinished, with its type if that `is_named`.
    pub fn finished(mut self, is_named: bool) -> Code {
        let Some(unfinished) = self.unfinished.take() else { return self };
        let named = |ty| is_named.then(|| quote!(::<#ty>));
        self.tokens.extend(match unfinished {
            Unfinished::Cast { to, .. } if self.holding == Holding::Owned => {
                let to = named(to);
                quote!(.cast #to())
            }
            Unfinished::Cast { to, is_sure } => {
                self.holding = Holding::Borrowed;
                let to = named(to);
                if is_sure { quote!(.sure()) } else { quote!(.view #to()) }
            }
            Unfinished::Member(argument, member) => {
                let argument = named(argument);
                quote!(#argument::#member)
            }
        });
        self
    }

    pub fn held(self, holding: Holding) -> Code {
        if self.repr.is_copy() { self } else { Code { holding, ..self } }
    }

    /// The same, as a reference into `variable`.
    pub fn borrowed_from(self, variable: Option<VarId>) -> Code {
        Code { variable, ..self.held(Holding::Borrowed) }
    }

    pub fn upcast_to(self, repr: Repr, to: TokenStream) -> Code {
        let from = self.upcast.as_ref().map_or(self.repr, |upcast| upcast.from);
        Code { repr, upcast: Some(Upcast { from, to }), ..self.finished(true) }
    }

    pub fn prefix(operator: &str, operand: Code) -> Code {
        let (operator, repr, operand) =
            (spelled(operator), operand.repr, operand.at_least(Binding::Atom));
        Code::new(quote!(#operator #operand), repr, Binding::Prefix)
    }

    pub fn infix(left: Code, operator: &str, right: Code, repr: Repr) -> Code {
        use Binding::*;
        let (binding, least_left, least_right) = match operator {
            "||" => (Or, Or, Or),
            "&&" => (And, And, And),
            "&" | "|" | "^" => (Bits, Prefix, Prefix),
            "+" | "-" => (Sum, Sum, Product),
            "*" | "/" => (Product, Product, Prefix),
            _ => (Comparison, Bits, Bits),
        };
        let (mut tokens, right) = (left.at_least(least_left), right.at_least(least_right));
        tokens.extend([spelled(operator), right]);
        Code::new(tokens, repr, binding)
    }

    /// The tokens, bracketed if they hold together more loosely than `least`.
    pub fn at_least(self, least: Binding) -> TokenStream {
        let is_loose = self.binding < least;
        let tokens = self.into_token_stream();
        if is_loose { quote!((#tokens)) } else { tokens }
    }

    /// The tokens, for calling a method of its own type on. A class's methods could hide a `Value`'s.
    pub fn receiver(self) -> TokenStream {
        let is_instance = matches!(
            self.upcast,
            Some(Upcast { from: Repr::Object(_) | Repr::Record(_) | Repr::Library(_), .. })
        );
        let (repr, tokens) = (self.repr, self.at_least(Binding::Atom));
        if is_instance && repr == Repr::Any { quote!(#tokens.as_value()) } else { tokens }
    }

    /// The same, for a method that is generic over the items, and must not see narrower ones.
    pub fn typed_receiver(self) -> TokenStream {
        let (is_narrower, tokens) = (self.upcast.is_some(), self.at_least(Binding::Atom));
        if is_narrower { quote!(#tokens.untyped()) } else { tokens }
    }

    /// The same value, as one that can be kept.
    pub fn owned(mut self) -> Code {
        let (repr, upcast) = (self.repr, self.upcast.take());
        if self.holding != Holding::Owned && self.unfinished.is_some() {
            self.tokens.extend(quote!(.clone()));
            (self.holding, self.variable) = (Holding::Owned, None);
        } else if self.holding != Holding::Owned {
            let place = self.at_least(Binding::Atom);
            self = Code::atom(quote!(#place.clone()), repr);
        }
        match upcast {
            None => self,
            Some(_) if repr == Repr::Any => Code::atom(quote!(Value::from(#self)), repr),
            Some(Upcast { to, .. }) => self.cast_to(repr, to),
        }
    }

    /// The same, where rustc knows which type is wanted.
    pub fn given(mut self) -> Code {
        if self.repr != Repr::Any || self.binding != Binding::Atom || self.upcast.take().is_none() {
            return self.owned().finished(false);
        }
        let narrower = self.owned().at_least(Binding::Atom);
        Code::atom(quote!(#narrower.into()), Repr::Any)
    }

    /// A reference to it, or itself if Rust copies it.
    pub fn lent(mut self) -> Code {
        self = self.finished(false);
        if self.repr.is_copy() || self.holding == Holding::Borrowed {
            return self;
        }
        if let Some(text) = self.text.take() {
            return Code { tokens: quote!(str!(#text)), holding: Holding::Borrowed, ..self };
        }
        // rustc derefs a reference only if its target does not come out of braces or a `?`.
        if self.upcast.is_some() && self.repr == Repr::Any && self.throws_at.is_some() {
            return self.lent_exactly();
        }
        let is_block = matches!(self.binding, Binding::Braced | Binding::Macro);
        if self.upcast.is_some() && (is_block || self.throws_at.is_some()) {
            self = self.owned();
        }
        let (repr, upcast, place) =
            (self.repr, self.upcast.clone(), self.at_least(Binding::Prefix));
        Code { upcast, ..Code::new(quote!(&#place), repr, Binding::Prefix).held(Holding::Borrowed) }
    }

    /// The same, for a generic parameter, where rustc would not deref it.
    pub fn lent_exactly(self) -> Code {
        if self.upcast.is_none() {
            return self.finished(true).lent();
        }
        let is_collection = matches!(self.repr, Repr::Array(_) | Repr::Dict(_));
        let method = if is_collection { quote!(untyped) } else { quote!(as_value) };
        let (repr, narrower) = (self.repr, self.at_least(Binding::Atom));
        Code::atom(quote!(#narrower.#method()), repr).held(Holding::Borrowed)
    }

    /// The value itself rather than a reference, for a Rust comparison.
    pub fn dereferenced(self) -> Code {
        let code = self.finished(true);
        if code.holding == Holding::Borrowed { Code::prefix("*", code) } else { code }
    }

    /// A `Result` that holds it.
    pub fn into_result(self) -> TokenStream {
        match self.throws_at {
            Some(line) => self.tokens.into_iter().chain(located(line)).collect(),
            None => quote!(Ok(#self)),
        }
    }

    pub fn throws(&self) -> bool {
        self.throws_at.is_some()
    }

    pub fn is_braced(&self) -> bool {
        self.binding == Binding::Braced
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.clone().into_token_stream());
    }

    fn into_token_stream(mut self) -> TokenStream {
        if let Some(line) = self.throws_at {
            self.tokens.extend([located(line), quote!(?)]);
        }
        self.finished(true).tokens
    }
}
