//! Calls.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Emitter;
use super::code::{Code, Upcast};
use crate::ir::{ClassId, FunctionId};
use crate::operations::Repr;
use crate::typed::{Argument, Expr, Home, Kind, MAX_OPERANDS, Operation, Passing, Target};

impl Emitter<'_> {
    pub(super) fn direct_call(&mut self, id: FunctionId, operands: &[Expr], line: u32) -> Code {
        let (function, name) = (&self.program[id], &self.names.functions[&id]);
        let mut codes = self.values(operands).into_iter();
        let first = function.receiver.or(function.closure).and_then(|_| codes.next());
        let params = function.params.iter().map(|param| param.passing).chain([Passing::Lent]);
        let operands = &operands[usize::from(first.is_some())..];
        let args =
            params.zip(codes).zip(operands).map(|((passing, code), operand)| match passing {
                Passing::Owned => code.given(),
                Passing::Optional => optional(code, operand),
                Passing::Lent => code.lent(),
            });
        let args: Vec<Code> = args.collect();
        let call = match (function.home, first) {
            (Home::Class(class), Some(this)) if this.repr != Repr::Any => {
                self.method(class, name, this, args)
            }
            (_, first) => {
                let (path, args) =
                    (self.function_path(id), first.map(Code::lent).into_iter().chain(args));
                quote!(#path(#(#args),*))
            }
        };
        Code::call(call, function.result, function.throws, line)
    }

    pub(super) fn function_path(&self, id: FunctionId) -> TokenStream {
        let (function, name) = (&self.program[id], &self.names.functions[&id]);
        let Home::Class(class) = function.home else { return self.path_to(function.module, name) };
        let class = self.class_path(class);
        quote!(#class::#name)
    }

    /// Calls a method of `class`, by its path if one of a subclass would be found first.
    pub(super) fn method(
        &self,
        class: ClassId,
        name: &Ident,
        this: Code,
        args: Vec<Code>,
    ) -> TokenStream {
        let is_hidden = matches!(this.upcast, Some(Upcast { from: Repr::Object(subclass), .. })
            if self.program.ancestry(subclass).take_while(|&it| it != class).any(|it| self.names.members[it.0].has(name)));
        if is_hidden {
            let (class, this) = (self.class_path(class), this.lent());
            return quote!(#class::#name(#this #(, #args)*));
        }
        let this = this.receiver();
        quote!(#this.#name(#(#args),*))
    }

    pub(super) fn send(
        &mut self,
        target: &Target,
        shape: Option<&[Argument]>,
        operands: &[Expr],
        repr: Repr,
        line: u32,
    ) -> Code {
        let mut codes = self.values(operands).into_iter();
        let mut next = || codes.next().expect("a target has its operands");
        let (receiver, separator) = match target {
            Target::Definition(external) => (self.definition(external), quote!(.)),
            Target::New(class) => (self.library_class(*class), quote!(::)),
            _ => (next().receiver(), quote!(.)),
        };
        let ([plain, general], leading) = match target {
            Target::Value | Target::Definition(_) => {
                ([quote!(invoke), quote!(invoke_with)], quote!())
            }
            Target::New(_) => ([quote!(new), quote!(new_with)], quote!()),
            Target::Method(name) => ([quote!(call), quote!(call_with)], quote!(name!(#name),)),
            Target::Named => {
                let name = next().lent();
                ([quote!(), quote!(call_dynamic)], quote!(#name,))
            }
            Target::Super(name) => {
                let owner = next().lent();
                ([quote!(call_super), quote!(call_super_with)], quote!(#owner, name!(#name),))
            }
        };
        let (method, args) = match shape {
            None => (plain, tuple(codes.collect())),
            Some(shape) => (general, gathered(shape, codes, line)),
        };
        Code::attempt(quote!(#receiver #separator #method(#leading #args)), repr, line)
    }
}

/// The argument of an optional parameter. Inside an `Option`, rustc would not deref a reference.
pub fn optional(code: Code, operand: &Expr) -> Code {
    if matches!(operand.kind, Kind::Apply(Operation::Omitted, _)) {
        return code;
    }
    let given = if code.upcast.is_some() { code.owned().lent() } else { code.lent() };
    Code::atom(quote!(Some(#given)), operand.repr)
}

/// Values as a slice of references.
pub fn borrowed(codes: Vec<Code>) -> TokenStream {
    let args = codes.into_iter().map(Code::lent);
    quote!(&[#(#args),*])
}

/// The operands of a dynamic call. More than a tuple can have are all boxed already.
pub fn tuple(codes: Vec<Code>) -> TokenStream {
    let count = codes.len();
    let operands = codes.into_iter().map(Code::lent_exactly);
    match count {
        1 => quote!((#(#operands,)*)),
        ..=MAX_OPERANDS => quote!((#(#operands),*)),
        _ => quote!(&[#(#operands),*]),
    }
}

/// Arguments of any sort, as an `ArgList`.
fn gathered(shape: &[Argument], mut codes: impl Iterator<Item = Code>, line: u32) -> TokenStream {
    let mut next = || codes.next().expect("an argument has its operands");
    shape.iter().fold(quote!(ArgList::new()), |list, argument| match argument {
        Argument::Positional => {
            let value = next().given();
            quote!(#list.arg(#value))
        }
        Argument::Named => {
            let (name, value) = (next().given(), next().given());
            quote!(#list.named(#name, #value))
        }
        Argument::Spread => {
            let collection = next().lent();
            Code::attempt(quote!(#list.spread(#collection)), Repr::Any, line).receiver()
        }
    })
}
