//! The Rust functions and structs that stand for a library's exports.
//!
//! The script's names share a module with them, so whatever else they need goes by its full path.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::names::{Namespace, is_keyword};
use super::print::rustdoc;
use crate::ir::{ExportedClass, FunctionId, Signature, Type};
use crate::operations::Repr;

/// The keywords that even `r#` cannot make a name of.
const UNUSABLE: &str = "_ crate self Self super";

/// What the bodies here mention, beside their parameters.
const VALUES: &str = "Err None Ok Some rest result";
const TYPES: &str = "Into bool compiled f64 std str zuzu_runtime zuzu_std";

/// The struct of each exported class, by the script's name for it.
type Structs<'a> = HashMap<&'a str, Ident>;

/// A signature in Rust.
struct Typed {
    /// The parameters that every call must give, each with the type that the script takes.
    names: Vec<(Ident, Repr)>,
    params: Vec<TokenStream>,
    result: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn facade(
        &mut self,
        functions: &[(Signature, FunctionId)],
        classes: &[ExportedClass],
    ) -> TokenStream {
        let mut types = Namespace::reserving(&[UNUSABLE, TYPES]);
        let structs: Structs =
            classes.iter().map(|class| (&*class.name, public(&mut types, &class.name))).collect();
        let mut values = Namespace::reserving(&[UNUSABLE, "Ok"]);
        let mut items = Vec::new();
        for (signature, entry) in functions {
            items.push(self.exported_function(
                public(&mut values, &signature.name),
                signature,
                *entry,
                &structs,
            ));
        }
        items.extend(classes.iter().map(|class| self.class_struct(class, &structs)));
        let (load, start) = (values.take("load_module", None), self.start_name());
        let gap = self.notes.blank_line();
        quote! {
            #(#items #gap)*
            /// Runs the script's top level, unless it has run on this thread.
            ///
            /// The first call of anything else in this module does so too.
            pub fn #load() -> zuzu_runtime::Result<()> {
                compiled::#start()
            }
        }
    }

    fn exported_function(
        &self,
        name: Ident,
        signature: &Signature,
        entry: FunctionId,
        structs: &Structs,
    ) -> TokenStream {
        let Typed { names, params, result } = typed(signature, structs);
        let taken =
            self.program[entry].params.iter().map(|param| self.program[param.variable].repr);
        let argument = |((name, _), taken): (&(Ident, Repr), Repr)| match taken {
            Repr::Num | Repr::Bool => quote!(#name),
            _ => quote!(&#name.into()),
        };
        let rest = signature.takes_more.then(|| quote!(&rest.into()));
        let call =
            self.entry_call(entry, names.iter().zip(taken).map(argument).chain(rest).collect());
        let declared = signature.result.as_ref().and_then(Type::unboxed);
        let value = match self.program[entry].result {
            given @ (Repr::Num | Repr::Bool) if Some(given) == declared => quote!(Ok(result)),
            Repr::Any => quote!(result.to()),
            _ => quote!(zuzu_runtime::Value::from(result).to()),
        };
        let docs = rustdoc(&signature.comments);
        quote! {
            #docs
            #[inline]
            pub fn #name(#(#params),*) -> #result { #call #value }
        }
    }

    fn class_struct(&mut self, class: &ExportedClass, structs: &Structs) -> TokenStream {
        let (name, docs) = (&structs[&*class.name], rustdoc(&class.comments));
        let get_class = self.entry_call(class.entry, Vec::new());
        let mut members = Namespace::reserving(&[UNUSABLE, "new"]);
        let instance_methods = class.methods.iter().map(|method| (method, None));
        let static_methods = class.static_methods.iter().map(|method| (method, Some(&get_class)));
        let methods = instance_methods.chain(static_methods).map(|(signature, get_class)| {
            method(public(&mut members, &signature.name), signature, get_class, structs)
        });
        let gap = self.notes.blank_line();
        quote! {
            #docs
            #[derive(Clone, Debug)]
            pub struct #name { object: zuzu_runtime::Value }
            #gap
            impl #name {
                /// Makes an instance, as `new` does with these named arguments.
                pub fn new(fields: &[(&str, zuzu_runtime::Value)]) -> zuzu_runtime::Result<Self> {
                    #get_class
                    Ok(Self { object: zuzu_runtime::prelude::host::construct(&result, fields)? })
                }
                #(#gap #methods)*
            }
            #gap
            impl zuzu_runtime::FromValue for #name {
                fn from_value(value: &zuzu_runtime::Value) -> zuzu_runtime::Result<Self> {
                    #get_class
                    Ok(Self { object: zuzu_runtime::prelude::host::instance(value, &result)? })
                }
            }
            #gap
            zuzu_runtime::prelude::stands_for_object!(#name);
        }
    }
}

/// A method, which is static if there is a way to get its class.
fn method(
    name: Ident,
    signature: &Signature,
    get_class: Option<&TokenStream>,
    structs: &Structs,
) -> TokenStream {
    let Typed { names, mut params, result } = typed(signature, structs);
    let receiver = match get_class {
        Some(_) => quote!(result),
        None => {
            params.insert(0, quote!(&self));
            quote!(self.object)
        }
    };
    let (docs, selector) = (rustdoc(&signature.comments), &signature.name);
    let args = names.iter().map(|(name, _)| name);
    let rest = if signature.takes_more { quote!(rest) } else { quote!(&[]) };
    let mut call = quote! {
        zuzu_runtime::prelude::host::send(&#receiver, zuzu_runtime::prelude::name!(#selector), &[#(&#args.into()),*], #rest)?
    };
    if signature.is_async {
        call = quote!(zuzu_runtime::prelude::host::wait(&#call)?);
    }
    quote!(#docs pub fn #name(#(#params),*) -> #result { #get_class #call.to() })
}

fn typed(signature: &Signature, structs: &Structs) -> Typed {
    let mut namespace = Namespace::reserving(&[UNUSABLE, VALUES]);
    let name = |(name, ty): &(String, Option<Type>)| {
        (public(&mut namespace, name), ty.as_ref().and_then(Type::unboxed).unwrap_or(Repr::Any))
    };
    let names: Vec<(Ident, Repr)> = signature.params.iter().map(name).collect();
    let param = |(name, ty): &(Ident, Repr)| match ty {
        Repr::Bool => quote!(#name: bool),
        Repr::Num => quote!(#name: f64),
        Repr::Str => quote!(#name: &str),
        _ => quote!(#name: impl Into<zuzu_runtime::Value>),
    };
    let rest = signature.takes_more.then(|| quote!(rest: &[zuzu_runtime::Value]));
    let params = names.iter().map(param).chain(rest).collect();
    let result = match (signature.result.as_ref().and_then(Type::unboxed), &signature.result) {
        (Some(Repr::Bool), _) => quote!(bool),
        (Some(Repr::Num), _) => quote!(f64),
        (Some(Repr::Str), _) => quote!(std::string::String),
        (_, Some(Type::Named(class))) if structs.contains_key(&**class) => {
            structs[&**class].to_token_stream()
        }
        _ => quote!(zuzu_runtime::Value),
    };
    Typed { names, params, result: quote!(zuzu_runtime::Result<#result>) }
}

/// A name for the host to use. A keyword is kept too, as a raw identifier.
fn public(namespace: &mut Namespace, wanted: &str) -> Ident {
    let name = namespace.take(wanted, None);
    let text = name.to_string();
    if is_keyword(&text) { Ident::new_raw(&text, Span::call_site()) } else { name }
}
