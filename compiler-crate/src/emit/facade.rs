//! The Rust functions and structs that stand for a library's exports.
//!
//! The script's names share a module with them, so whatever else they need goes by its full path.

use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::names::{Namespace, is_keyword};
use super::print::rustdoc;
use crate::ir::{Constant, ExportedClass, Exports, FunctionId, Signature, Type};
use crate::operations::Repr;

/// The keywords that even `r#` cannot make a name of.
const UNUSABLE: &str = "_ crate self Self super";

/// What the bodies here mention, beside their parameters.
const VALUES: &str = "Err None Ok Some named rest result";
const TYPES: &str = "Into bool compiled f64 std str zuzu_runtime zuzu_std";

/// The struct of each exported class, by the script's name for it.
type Structs<'a> = HashMap<&'a str, Ident>;

/// A signature in Rust.
struct Typed {
    /// The parameters that every call must give, each with the type that the script takes.
    names: Vec<(Ident, Repr)>,
    generics: TokenStream,
    params: Vec<TokenStream>,
    result: TokenStream,
}

/// What starts a module of these, so that it needs no prelude of its host's.
pub fn head() -> TokenStream {
    quote!(
        use ::{std, zuzu_runtime, zuzu_runtime::prelude::host::rust::*};
    )
}

impl Emitter<'_> {
    pub(super) fn facades(&mut self, files: &[Exports]) -> TokenStream {
        let mut modules = Namespace::reserving(&[UNUSABLE, TYPES]);
        let facade = |file: &Exports| {
            let (items, gap) = (self.facade(file), self.notes.blank_line());
            let Some(name) = &file.name else { return items };
            let (docs, name, head) =
                (format!(" The exports of `{name}`."), public(&mut modules, name), head());
            quote!(#[doc = #docs] pub mod #name { #head use super::compiled; #gap #items } #gap)
        };
        files.iter().map(facade).collect()
    }

    /// Names are handed out in the order in which zz2rs came to export each sort of thing, so that
    /// none takes the name that another had.
    fn facade(&mut self, Exports { functions, constants, classes, .. }: &Exports) -> TokenStream {
        let mut types = Namespace::reserving(&[UNUSABLE, TYPES]);
        let structs: Structs =
            classes.iter().map(|class| (&*class.name, public(&mut types, &class.name))).collect();
        let mut values = Namespace::reserving(&[UNUSABLE, "Ok"]);
        let function = |values: &mut Namespace, (signature, entry): &(Signature, FunctionId)| {
            self.exported_function(name_of(values, signature), signature, *entry, &structs)
        };
        let (with_named, plain): (Vec<_>, Vec<_>) =
            functions.iter().partition(|it| it.0.takes_named);
        let mut items = Vec::from_iter(plain.into_iter().map(|it| function(&mut values, it)));
        let load = values.take("load_module", None);
        items.extend(with_named.into_iter().map(|it| function(&mut values, it)));
        for constant in constants {
            items.push(self.constant(
                name_of(&mut values, &constant.signature),
                constant,
                &structs,
            ));
        }
        items.extend(classes.iter().map(|class| self.class_struct(class, &structs)));
        let (start, gap) = (self.start_name(), self.notes.blank_line());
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
        let Typed { names, generics, params, result } = typed(signature, structs);
        let taken =
            self.program[entry].params.iter().map(|param| self.program[param.variable].repr);
        let argument = |(param, taken): (&(Ident, Repr), Repr)| match taken {
            Repr::Num | Repr::Bool => param.0.to_token_stream(),
            _ => lent(param),
        };
        let rest = signature.takes_more.then(|| quote!(&rest.into()));
        let named =
            signature.takes_named.then(|| quote!(&zuzu_runtime::prelude::host::named(named)));
        let args = names.iter().zip(taken).map(argument).chain(rest).chain(named);
        let (call, value) = (self.entry_call(entry, args.collect()), self.result(signature, entry));
        let (docs, conversions) =
            (documentation(&signature.comments, &signature.name), conversions(&names));
        quote! {
            #docs
            #[inline]
            pub fn #name #generics(#(#params),*) -> #result { #conversions #call #value }
        }
    }

    /// What an entry has left in `result`, as its signature has it.
    fn result(&self, signature: &Signature, entry: FunctionId) -> TokenStream {
        let declared = signature.result.as_ref().and_then(Type::unboxed);
        match self.program[entry].result {
            given @ (Repr::Num | Repr::Bool) if Some(given) == declared => quote!(Ok(result)),
            Repr::Any => quote!(result.to()),
            _ => quote!(zuzu_runtime::Value::from(result).to()),
        }
    }

    fn constant(&self, name: Ident, constant: &Constant, structs: &Structs) -> TokenStream {
        let Constant { signature, entry, is_copied } = constant;
        if !is_copied {
            return self.exported_function(name, signature, *entry, structs);
        }
        let (own, call) = (&signature.name, self.entry_call(*entry, Vec::new()));
        let docs = format!(" A copy of the script's `{own}`.");
        quote! {
            #[doc = #docs]
            pub fn #name() -> zuzu_runtime::Result<zuzu_runtime::Value> {
                #call
                zuzu_runtime::prelude::host::copied(#own, &result.into())
            }
        }
    }

    fn class_struct(&mut self, class: &ExportedClass, structs: &Structs) -> TokenStream {
        let (name, docs) = (&structs[&*class.name], documentation(&class.comments, &class.name));
        let get_class = self.entry_call(class.entry, Vec::new());
        let mut members = Namespace::reserving(&[UNUSABLE, "new"]);
        let instance_methods = class.methods.iter().map(|method| (method, None));
        let static_methods = class.static_methods.iter().map(|method| (method, Some(&get_class)));
        let mut methods = Vec::from_iter(instance_methods.chain(static_methods));
        methods.sort_by_key(|(signature, _)| signature.takes_named);
        let methods = methods.into_iter().map(|(signature, get_class)| {
            method(name_of(&mut members, signature), signature, get_class, structs)
        });
        let gap = self.notes.blank_line();
        quote! {
            #docs
            #[derive(::std::clone::Clone, ::std::fmt::Debug)]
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
    let Typed { names, generics, mut params, result } = typed(signature, structs);
    let receiver = match get_class {
        Some(_) => quote!(result),
        None => {
            params.insert(0, quote!(&self));
            quote!(self.object)
        }
    };
    let (docs, selector) = (documentation(&signature.comments, &signature.name), &signature.name);
    let (conversions, args) = (conversions(&names), names.iter().map(lent));
    let rest = if signature.takes_more { quote!(rest) } else { quote!(&[]) };
    let (send, named) = match signature.takes_named {
        true => (quote!(send_named), quote!(, named)),
        false => (quote!(send), quote!()),
    };
    let mut call = quote! {
        zuzu_runtime::prelude::host::#send(&#receiver, zuzu_runtime::prelude::name!(#selector), &[#(#args),*], #rest #named)?
    };
    if signature.is_async {
        call = quote!(zuzu_runtime::prelude::host::wait(&#call)?);
    }
    quote!(#docs pub fn #name #generics(#(#params),*) -> #result { #conversions #get_class #call.to() })
}

/// The statements that make values of the parameters which have no type.
fn conversions(names: &[(Ident, Repr)]) -> TokenStream {
    let names = names.iter().filter(|(_, declared)| *declared == Repr::Any).map(|(name, _)| name);
    quote!(#(let #names = zuzu_runtime::Argument::into_value(#names)?;)*)
}

/// A parameter as the script takes it, after those.
fn lent((name, declared): &(Ident, Repr)) -> TokenStream {
    match declared {
        Repr::Any => quote!(&#name),
        _ => quote!(&#name.into()),
    }
}

/// There is always some, for a host that forbids `missing_docs`.
fn documentation(comments: &[String], name: &str) -> TokenStream {
    if comments.is_empty() {
        rustdoc(&[format!(" The script's `{name}`.")])
    } else {
        rustdoc(comments)
    }
}

fn name_of(namespace: &mut Namespace, signature: &Signature) -> Ident {
    let suffix = if signature.takes_named { "_with" } else { "" };
    public(namespace, &format!("{}{suffix}", signature.name))
}

fn typed(signature: &Signature, structs: &Structs) -> Typed {
    let mut namespace = Namespace::reserving(&[UNUSABLE, VALUES]);
    let name = |(name, ty): &(String, Option<Type>)| {
        (public(&mut namespace, name), ty.as_ref().and_then(Type::unboxed).unwrap_or(Repr::Any))
    };
    let names: Vec<(Ident, Repr)> = signature.params.iter().map(name).collect();
    let mut forms = Vec::new();
    let mut types = Namespace::reserving(&Vec::from_iter(structs.keys().copied()));
    let param = |(name, ty): &(Ident, Repr)| match ty {
        Repr::Bool => quote!(#name: bool),
        Repr::Num => quote!(#name: f64),
        Repr::Str => quote!(#name: &str),
        _ => {
            forms.push(types.take(&format!("F{}", forms.len()), None));
            let form = forms.last();
            quote!(#name: impl zuzu_runtime::Argument<#form>)
        }
    };
    let rest = signature.takes_more.then(|| quote!(rest: &[zuzu_runtime::Value]));
    let named = signature.takes_named.then(|| quote!(named: &[(&str, zuzu_runtime::Value)]));
    let params = names.iter().map(param).chain(rest).chain(named).collect();
    let generics = if forms.is_empty() { quote!() } else { quote!(<#(#forms),*>) };
    let result = match (signature.result.as_ref().and_then(Type::unboxed), &signature.result) {
        (Some(Repr::Bool), _) => quote!(bool),
        (Some(Repr::Num), _) => quote!(f64),
        (Some(Repr::Str), _) => quote!(std::string::String),
        (_, Some(Type::Named(class))) if structs.contains_key(&**class) => {
            structs[&**class].to_token_stream()
        }
        _ => quote!(zuzu_runtime::Value),
    };
    Typed { names, generics, params, result: quote!(zuzu_runtime::Result<#result>) }
}

/// A name for the host to use. A keyword is kept too, as a raw identifier.
fn public(namespace: &mut Namespace, wanted: &str) -> Ident {
    let name = namespace.take(wanted, None);
    let text = name.to_string();
    if is_keyword(&text) { Ident::new_raw(&text, Span::call_site()) } else { name }
}
