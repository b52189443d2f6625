//! Rust types, and converting between them.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Binding, Code};
use super::names::ident;
use crate::ir::Type;
use crate::operations::Repr;
use crate::typed::Expr;

impl Emitter<'_> {
    pub(super) fn rust_type(&self, repr: Repr) -> TokenStream {
        match repr {
            Repr::Never => quote!(Never),
            Repr::Null => quote!(()),
            Repr::Bool => quote!(bool),
            Repr::Num => quote!(f64),
            Repr::Whole | Repr::Int => quote!(i64),
            Repr::Str => quote!(Str),
            Repr::Array(Repr::Any) => quote!(ArrayRef),
            Repr::Dict(Repr::Any) => quote!(DictRef),
            Repr::Array(item) => self.generic(quote!(ArrayRef), *item),
            Repr::Dict(item) => self.generic(quote!(DictRef), *item),
            Repr::Object(class) => self.class_path(class),
            Repr::Record(record) => self.record_path(record),
            Repr::Library(class) => self.library_class(class),
            Repr::Nullable(present) => self.generic(quote!(Nullable), *present),
            Repr::Any => quote!(Value),
        }
    }

    fn generic(&self, name: TokenStream, argument: Repr) -> TokenStream {
        let argument = self.rust_type(argument);
        quote!(#name<#argument>)
    }

    /// The type that a `repr` is lent as.
    pub(super) fn lent_type(&self, repr: Repr) -> TokenStream {
        let ty = self.rust_type(repr);
        if repr.is_copy() { ty } else { quote!(&#ty) }
    }

    pub(super) fn conversion(&mut self, operand: &Expr, to: Repr) -> Code {
        if operand.repr == Repr::Null {
            let effect = self.scoped(|this| this.statement(operand));
            return Code::new(quote!({ #effect Value::NULL }), to, Binding::Braced);
        }
        let (code, ty) = (self.value(operand), self.rust_type(to));
        let unboxed = |code: Code, method: TokenStream| {
            let value = code.receiver();
            Code::atom(quote!(#value.#method()), to)
        };
        match (operand.repr, to) {
            (Repr::Whole, _) => {
                let whole = code.at_least(Binding::Prefix);
                Code::new(quote!(#whole as f64), to, Binding::Cast)
            }
            (Repr::Num, Repr::Whole) => Code::atom(quote!(num::whole(#code)), to),
            (Repr::Int, _) => Code::atom(quote!(Value::int(#code)), to),
            (Repr::Num | Repr::Bool, Repr::Nullable(_)) => {
                Code::atom(quote!(Nullable::from(#code)), to)
            }
            (Repr::Num | Repr::Bool, _) => Code::atom(quote!(Value::from(#code)), to),
            (_, Repr::Num) => unboxed(code, quote!(number)),
            (_, Repr::Bool) => unboxed(code, quote!(boolean)),
            (_, Repr::Whole | Repr::Int) => unboxed(code, quote!(integer)),
            (_, Repr::Any) => code.upcast_to(to, ty),
            (Repr::Object(class), Repr::Object(other))
                if self.program.ancestry(class).any(|ancestor| ancestor == other) =>
            {
                code.upcast_to(to, ty)
            }
            (from, _) if from.untyped() == to => code.upcast_to(to, ty),
            _ => code.cast_to(to, ty),
        }
    }
}

/// An annotation, as the runtime knows it.
pub fn runtime_type(ty: &Type) -> TokenStream {
    match ty {
        Type::Builtin(name) => {
            let name = ident(name);
            quote!(Type::#name)
        }
        Type::Named(name) => quote!(Type::Named(name!(#name))),
    }
}
