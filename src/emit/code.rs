//! A Rust expression, with enough known about it to use it without a needless bracket or clone.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::ir::Ty;

#[derive(Clone)]
pub struct Code {
    tokens: TokenStream,
    pub ty: Ty,
    binding: Binding,
    pub holding: Holding,
    /// If the tokens are a `Result` that still needs its `?`, the line that it throws at.
    throws_at: Option<u32>,
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    /// A block, `if` or `match`, which would end a statement that it began.
    Braced,
    Or,
    And,
    Comparison,
    BitAnd,
    Sum,
    Product,
    Prefix,
    Atom,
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

pub fn rust_type(ty: Ty) -> TokenStream {
    match ty {
        Ty::Never => quote!(Never),
        Ty::Null => quote!(()),
        Ty::Bool => quote!(bool),
        Ty::Num => quote!(f64),
        Ty::Int => quote!(i64),
        Ty::Str => quote!(Str),
        Ty::Any => quote!(Value),
    }
}

/// The function that makes a `Value` of a `ty`.
pub fn boxing(ty: Ty) -> TokenStream {
    if ty == Ty::Int { quote!(Value::int) } else { quote!(Value::from) }
}

/// A name or a path from the operation table.
pub fn spelled(text: &str) -> TokenStream {
    text.parse().expect("the operation table is spelt in Rust")
}

impl Code {
    pub fn atom(tokens: TokenStream, ty: Ty) -> Code {
        Code::new(tokens, ty, Binding::Atom)
    }

    pub fn new(tokens: TokenStream, ty: Ty, binding: Binding) -> Code {
        Code { tokens, ty, binding, holding: Holding::Owned, throws_at: None }
    }

    pub fn null() -> Code {
        Code::atom(quote!(Value::NULL), Ty::Any)
    }

    /// A call that can throw at `line`.
    pub fn attempt(call: TokenStream, ty: Ty, line: u32) -> Code {
        Code { throws_at: Some(line), ..Code::atom(call, ty) }
    }

    pub fn call(call: TokenStream, ty: Ty, throws: bool, line: u32) -> Code {
        if throws { Code::attempt(call, ty, line) } else { Code::atom(call, ty) }
    }

    pub fn held(self, holding: Holding) -> Code {
        if self.ty.is_copy() { self } else { Code { holding, ..self } }
    }

    pub fn prefix(operator: &str, operand: Code) -> Code {
        let (operator, ty, operand) =
            (spelled(operator), operand.ty, operand.at_least(Binding::Atom));
        Code::new(quote!(#operator #operand), ty, Binding::Prefix)
    }

    pub fn infix(left: Code, operator: &str, right: Code, ty: Ty) -> Code {
        use Binding::*;
        let (binding, least_left, least_right) = match operator {
            "||" => (Or, Or, Or),
            "&&" => (And, And, And),
            "&" => (BitAnd, BitAnd, Sum),
            "+" | "-" => (Sum, Sum, Product),
            "*" | "/" => (Product, Product, Prefix),
            _ => (Comparison, BitAnd, BitAnd),
        };
        let (mut tokens, right) = (left.at_least(least_left), right.at_least(least_right));
        tokens.extend([spelled(operator), right]);
        Code::new(tokens, ty, binding)
    }

    /// The tokens, bracketed if they hold together more loosely than `least`.
    pub fn at_least(self, least: Binding) -> TokenStream {
        let is_loose = self.binding < least;
        let tokens = self.into_token_stream();
        if is_loose { quote!((#tokens)) } else { tokens }
    }

    /// The tokens, for calling a method on.
    pub fn receiver(self) -> TokenStream {
        self.at_least(Binding::Atom)
    }

    /// The same value, as one that can be kept.
    pub fn owned(self) -> Code {
        if self.holding == Holding::Owned {
            return self;
        }
        let (ty, receiver) = (self.ty, self.receiver());
        Code::atom(quote!(#receiver.clone()), ty)
    }

    /// An owned value of type `ty`, which is its own type or `Any`.
    pub fn owned_as(self, ty: Ty) -> Code {
        let owned = self.owned();
        if owned.ty == ty {
            return owned;
        }
        let boxing = boxing(owned.ty);
        Code::atom(quote!(#boxing(#owned)), Ty::Any)
    }

    /// Something that derefs to a `Value`, as a `Str` does.
    pub fn boxed(self) -> Code {
        if self.ty.is_copy() { self.owned_as(Ty::Any) } else { self }
    }

    /// A reference to it, or itself if it is a Number or a Boolean.
    pub fn lent(self) -> Code {
        if self.ty.is_copy() || self.holding == Holding::Borrowed {
            return self;
        }
        let (ty, place) = (self.ty, self.at_least(Binding::Prefix));
        Code::new(quote!(&#place), ty, Binding::Prefix).held(Holding::Borrowed)
    }

    /// What a parameter of type `ty` takes.
    pub fn argument(self, ty: Ty) -> Code {
        match ty {
            // rustc coerces `&Str` only if the `Str` does not come out of braces or a `?`.
            Ty::Any if self.binding == Binding::Braced || self.throws_at.is_some() => {
                self.owned_as(ty).lent()
            }
            Ty::Any => self.boxed().lent(),
            _ => self.lent(),
        }
    }

    /// The value itself rather than a reference, for a Rust comparison.
    pub fn dereferenced(self) -> Code {
        if self.holding == Holding::Borrowed { Code::prefix("*", self) } else { self }
    }

    /// A `Result` that holds it.
    pub fn into_result(self) -> TokenStream {
        match self.throws_at.map(Literal::u32_unsuffixed) {
            Some(line) => self.tokens.into_iter().chain(quote!(.at(#line))).collect(),
            None => quote!(Ok(#self)),
        }
    }

    /// Whether Rust accepts it as a statement without remarking that its value is unused.
    pub fn can_stand_alone(&self) -> bool {
        self.throws_at.is_some() || self.ty == Ty::Null
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.clone().into_token_stream());
    }

    fn into_token_stream(mut self) -> TokenStream {
        if let Some(line) = self.throws_at.map(Literal::u32_unsuffixed) {
            self.tokens.extend(quote!(.at(#line)?));
        }
        self.tokens
    }
}
