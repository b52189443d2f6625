//! Naming the library, and calling it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Emitter;
use super::calls::{borrowed, optional};
use super::code::{Code, spelled};
use super::names::{ident, is_keyword};
use crate::bundled::{self, Calling, Gives, Item, LibraryClass, Param, Sort, Takes};
use crate::ir::External;
use crate::operations::Repr;
use crate::typed::{Expr, LibraryCall, declared_repr};

impl Emitter<'_> {
    /// A path in `zuzu_std`. It is imported, unless something else has its name.
    fn library_path(&self, path: &[&'static str]) -> TokenStream {
        let (last, parts) = (path[path.len() - 1], path.iter().map(|part| ident(part)));
        if self.names.types.has(&ident(last)) {
            return quote!(zuzu_std #(::#parts)*);
        }
        self.library_imports.borrow_mut().insert(path.into());
        spelled(last)
    }

    /// A `use` for each path that has been named since this was last asked.
    pub(super) fn library_imports(&self) -> TokenStream {
        let import = |path: Vec<&str>| {
            let parts = path.into_iter().map(ident);
            quote!(use zuzu_std #(::#parts)*;)
        };
        self.library_imports.take().into_iter().map(import).collect()
    }

    pub(super) fn library_class(&self, class: LibraryClass) -> TokenStream {
        match class.module.and_then(bundled::find) {
            Some(module) => self.library_path(&[module.rust_name, class.get().rust_name]),
            None if class.is_object() => spelled(&format!("builtin::{}", class.rust_name)),
            None => spelled(class.rust_name),
        }
    }

    /// The runtime's `Definition` of it.
    pub(super) fn definition(&self, external: &External) -> TokenStream {
        match (external, external.item()) {
            (_, Some((_, Item::Class(class)))) => {
                let class = self.library_class(class);
                quote!(#class::CLASS)
            }
            (_, Some((module, Item::Function(function)))) => {
                let (module, name) =
                    (self.library_path(&[module.rust_name]), spelled(function.rust_name));
                quote!(#module::values::#name)
            }
            (External::Library { module, name }, _) => {
                let (library, module) = (self.program.source.library.map(ident), ident(module));
                let name = if is_keyword(name) {
                    Ident::new_raw(name, Span::call_site())
                } else {
                    ident(name)
                };
                quote!(#library::#module::#name)
            }
            (External::Builtin(name) | External::Bundled { name, .. }, _) => {
                let name = ident(name);
                quote!(builtin::#name)
            }
        }
    }

    pub(super) fn library_call(
        &mut self,
        call: LibraryCall,
        operands: &[Expr],
        repr: Repr,
        line: u32,
    ) -> Code {
        let (function, signature) = (call.function, call.function.signature());
        let mut codes = self.values(operands);
        let named = codes.split_off(codes.len() - 2 * call.named);
        let start = usize::from(function.sort == Sort::Method);
        let mut rest = codes.split_off(start + signature.params.len());
        let mut codes = codes.into_iter();
        let receiver = codes.by_ref().take(start).next();
        let variable = receiver.as_ref().and_then(|receiver| receiver.variable);

        let class = call.class.filter(|_| signature.takes_class).map(|it| self.library_class(it));
        let mut args = Vec::from_iter(class.map(|class| quote!(&#class::class())));
        let each = signature.params.iter().zip(codes).zip(&operands[start..]);
        args.extend(
            each.map(|((param, code), operand)| argument(param, code, operand))
                .map(|it| quote!(#it)),
        );
        args.extend(signature.rest.is_some().then(|| match call.is_spread {
            true => {
                let array = rest.remove(0).receiver();
                quote!(&#array.spread().lent())
            }
            false => borrowed(rest),
        }));
        let pairs = named.chunks(2).map(|pair| {
            let [key, value] = [0, 1].map(|side| pair[side].clone().lent_exactly());
            quote!((#key, #value))
        });
        args.extend(signature.named.is_some().then(|| quote!(&[#(#pairs),*])));

        let name = spelled(function.rust_name);
        let callee = match (receiver, function.class, function.module.and_then(bundled::find)) {
            (Some(receiver), ..) => {
                let receiver =
                    if call.is_typed() { receiver.typed_receiver() } else { receiver.receiver() };
                quote!(#receiver.#name)
            }
            (None, Some(class), _) => {
                let class = self.library_class(class);
                quote!(#class::#name)
            }
            (None, None, module) => {
                let module = module.map(|module| self.library_path(&[module.rust_name]));
                let module = module.unwrap_or(quote!(builtin));
                quote!(#module::#name)
            }
        };
        let code = Code::call(quote!(#callee(#(#args),*)), repr, signature.throws, line);
        match &signature.result {
            Gives::Receiver => code.borrowed_from(variable),
            Gives::OrNull(_) if repr != Repr::Any => Code::atom(quote!(Nullable::of(#code)), repr),
            Gives::OrNull(_) | Gives::Record(_) => Code::atom(quote!(Value::from(#code)), repr),
            Gives::Instance(_, held)
                if !call.is_typed() && declared_repr(&signature.result).is_none() =>
            {
                match declared_repr(held) {
                    Some(_) => code.upcast_to(repr, self.rust_type(repr)),
                    None => code.cast_to(repr, self.rust_type(repr)),
                }
            }
            _ => code,
        }
    }
}

fn argument(param: &Param, code: Code, operand: &Expr) -> Code {
    match param.takes {
        _ if param.is_optional => optional(code, operand),
        Takes::Callback(Calling::Inline, _) => code,
        _ if param.is_owned => code.given(),
        _ => code.lent(),
    }
}
