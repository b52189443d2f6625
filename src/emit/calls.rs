//! Calls.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::Code;
use super::expressions::external_path;
use crate::ir::{Arg, Callee, Expr, FunctionId, Kind, Params, Slot, Ty};

impl Emitter<'_> {
    pub(super) fn call(&mut self, call: &Expr, callee: &Callee, args: &[Arg]) -> Code {
        let operands = call.operands();
        if let Some(function) = self.facts.direct_callee(self.program, callee, args) {
            return self.direct_call(function, &operands[1..], call.line);
        }
        if let Some(method) = self.facts.known_method(callee, args) {
            return self.known_method_call(
                method,
                operands[0],
                &operands[operands.len() - args.len()..],
                call.line,
            );
        }
        let is_plain = args.iter().all(|arg| matches!(arg, Arg::Positional(_)))
            && !matches!(callee, Callee::Dynamic(..));
        let mut codes = self.values(&operands).into_iter();
        let mut next = || codes.next().expect("a callee has its operands");
        let receiver = match callee {
            // A definition can be called without being made into a value.
            Callee::Value(Expr { kind: Kind::External(external), .. }) if is_plain => {
                next();
                external_path(external)
            }
            _ => next().boxed().receiver(),
        };
        // The commonest methods have entry points that check inline for the likely receiver.
        match (callee, args) {
            (Callee::Method(_, name), []) if name == "length" && self.facts.specialise => {
                return Code::attempt(quote!(#receiver.call_length()), Ty::Any, call.line);
            }
            (Callee::Method(_, name), []) if name.starts_with("get_") && self.facts.specialise => {
                return Code::attempt(
                    quote!(#receiver.call_getter(key!(#name))),
                    Ty::Any,
                    call.line,
                );
            }
            (Callee::Method(_, name), [Arg::Positional(_)])
                if name == "push" && self.facts.specialise =>
            {
                let item = next().owned_as(Ty::Any);
                return Code::attempt(quote!(#receiver.call_push(#item)), Ty::Any, call.line);
            }
            _ => {}
        }
        let ([plain, general], leading) = match callee {
            Callee::Value(_) => ([quote!(invoke), quote!(invoke_with)], quote!()),
            Callee::Method(_, name) => ([quote!(call), quote!(call_with)], quote!(name!(#name),)),
            Callee::Dynamic(..) => {
                let method = next().argument(Ty::Any);
                ([quote!(), quote!(call_dynamic)], quote!(#method,))
            }
            Callee::Super { name, .. } => {
                let owner = next().argument(Ty::Any);
                ([quote!(call_super), quote!(call_super_with)], quote!(#owner, name!(#name),))
            }
        };
        let (method, args) = if is_plain {
            (plain, borrowed(codes))
        } else {
            (general, gathered(args, codes, call.line))
        };
        Code::attempt(quote!(#receiver.#method(#leading #args)), Ty::Any, call.line)
    }

    fn direct_call(&mut self, function: FunctionId, args: &[&Expr], line: u32) -> Code {
        let name = self.path_to(self.program[function].module, &self.names.functions[&function]);
        let codes = self.values(args).into_iter();
        let args = match &self.program[function].params {
            Params::Fixed(params) => {
                let args = params
                    .iter()
                    .zip(codes)
                    .map(|(&param, code)| code.argument(self.facts[param].ty));
                quote!(#(#args),*)
            }
            Params::Open => {
                let args = borrowed(codes);
                quote!(Args::new(#args))
            }
        };
        Code::call(
            quote!(#name(#args)),
            self.facts[function].result,
            self.facts[function].throws,
            line,
        )
    }

    fn known_method_call(
        &mut self,
        method: FunctionId,
        receiver: &Expr,
        args: &[&Expr],
        line: u32,
    ) -> Code {
        let (path, receiver) = (self.method_path(method), self.value(receiver).argument(Ty::Any));
        let args = if args.is_empty() {
            quote!(Args::NONE)
        } else {
            let args = borrowed(self.values(args).into_iter());
            quote!(Args::new(#args))
        };
        Code::attempt(quote!(#path(#receiver, #args)), Ty::Any, line)
    }

    pub(super) fn instantiation(&mut self, whole: &Expr, fields: &[(Slot, Expr)]) -> Code {
        let mut codes = self.values(&whole.operands());
        let class = codes.remove(0).boxed().receiver();
        let fields = fields.iter().zip(codes).map(|((slot, _), value)| {
            let (slot, value) = (self.slot(*slot), value.owned_as(Ty::Any));
            quote!((#slot, #value))
        });
        Code::attempt(quote!(#class.instantiate([#(#fields),*])), Ty::Any, whole.line)
    }
}

/// Positional arguments, as a slice of references.
pub(super) fn borrowed(codes: impl Iterator<Item = Code>) -> TokenStream {
    let args = codes.map(|code| code.argument(Ty::Any));
    quote!(&[#(#args),*])
}

/// Arguments of any sort, as an `ArgList`.
fn gathered(args: &[Arg], mut codes: impl Iterator<Item = Code>, line: u32) -> TokenStream {
    let mut next = || codes.next().expect("an argument has its operands");
    args.iter().fold(quote!(ArgList::new()), |list, arg| match arg {
        Arg::Positional(_) => {
            let value = next().owned_as(Ty::Any);
            quote!(#list.arg(#value))
        }
        Arg::Named(..) => {
            let (name, value) = (next().owned(), next().owned_as(Ty::Any));
            quote!(#list.named(#name, #value))
        }
        Arg::Spread(_) => {
            let collection = next().argument(Ty::Any);
            Code::attempt(quote!(#list.spread(#collection)), Ty::Any, line).receiver()
        }
    })
}
