//! Classes. The slots and methods of each are gathered in an `impl`, and the class itself is built
//! where the script declares it.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::Code;
use super::expressions::{count_token, runtime_type};
use crate::ir::{Accessor, Class, ClassId, Field, FieldDefault, FunctionId, Role, Ty};

impl Emitter<'_> {
    pub(super) fn class_path(&self, class: ClassId) -> TokenStream {
        self.path_to(self.program[class].module, &self.names.classes[class.0])
    }

    pub(super) fn class_items(&mut self, class: ClassId, methods: &[FunctionId]) -> TokenStream {
        let (layout, name, visibility) =
            (&self.program[class], &self.names.classes[class.0], self.visibility());
        let (comments, gap) = (self.notes.comments(&layout.comments), self.notes.blank_line());
        let mut members = TokenStream::new();
        for slot in &layout.slots {
            let (comments, name, index) = (
                self.notes.comments(&slot.comments),
                &self.names.slots[&(class, slot.index)],
                count_token(slot.index),
            );
            members.extend(quote!(#comments #visibility const #name: usize = #index;));
        }
        for &method in methods {
            let (comments, name) = (
                self.notes.comments(&self.program[method].comments),
                &self.names.functions[&method],
            );
            let (this, args, body) = self.dynamic_function(method);
            members.extend(quote!(#gap #comments #visibility fn #name(#this: &Value, #args: Args) -> Result<Value> { #body }));
        }
        let members = (!members.is_empty()).then(|| quote!(#gap impl #name { #members }));
        quote!(#comments #visibility struct #name {} #members)
    }

    pub(super) fn class(&mut self, class: &Class, line: u32) -> Code {
        let (name, full_name) = (&self.program[class.id].name, &class.full_name);
        let mut builder = if class.is_trait {
            quote!(ClassBuilder::new_trait(#full_name))
        } else {
            quote!(ClassBuilder::new(#full_name))
        };
        if name != full_name {
            builder.extend(quote!(.also_named(#name)));
        }
        if let Some(parent) = &class.parent {
            let parent = self.value(parent).argument(Ty::Any);
            builder = Code::attempt(quote!(#builder.extends(#parent)), Ty::Any, line).receiver();
        }
        if !class.traits.is_empty() {
            let traits: Vec<Code> =
                class.traits.iter().map(|role| self.value(role).argument(Ty::Any)).collect();
            builder =
                Code::attempt(quote!(#builder.with(&[#(#traits),*])), Ty::Any, line).receiver();
        }
        for (name, nested) in &class.nested {
            let nested = self.value(nested).owned_as(Ty::Any);
            builder.extend(quote!(.nested(#name, #nested)));
        }
        for method in &class.methods {
            let (name, body) = (&method.name, self.method_body(method.function));
            builder.extend(if method.is_static {
                quote!(.static_method(#name, #body))
            } else {
                quote!(.method(#name, #body))
            });
        }
        for field in &class.fields {
            let field = self.field(field);
            builder.extend(quote!(.field(#field)));
        }
        if self.facts.records.is_guessed(class.id) {
            let mark = self.class_path(class.id);
            builder.extend(quote!(.marked::<#mark>()));
        }
        Code::atom(quote!(#builder.build()), Ty::Any)
    }

    /// The method's function in the `impl`, or a closure if it captures variables.
    fn method_body(&mut self, method: FunctionId) -> TokenStream {
        if self.facts[method].captures.is_empty() {
            self.method_path(method)
        } else {
            self.rust_closure(method)
        }
    }

    pub(super) fn method_path(&self, method: FunctionId) -> TokenStream {
        let Role::Method { class, .. } = self.program[method].role else {
            unreachable!("only a method is in a class")
        };
        let (class, name) = (self.class_path(class), &self.names.functions[&method]);
        quote!(#class::#name)
    }

    fn field(&mut self, field: &Field) -> TokenStream {
        let name = &field.name;
        let mut tokens = quote!(Field::new(#name));
        tokens.extend(field.ty.as_ref().map(runtime_type).map(|ty| quote!(.typed(#ty))));
        tokens.extend(field.is_const.then(|| quote!(.constant())));
        tokens.extend(field.is_weak.then(|| quote!(.weak())));
        tokens.extend(field.default.as_ref().map(|default| match default {
            FieldDefault::Constant(literal) => {
                let initial = self.literal(literal).owned_as(Ty::Any);
                quote!(.initially(#initial))
            }
            FieldDefault::Computed(function) => {
                let default = self.method_body(*function);
                quote!(.computed(#default))
            }
        }));
        tokens.extend(field.accessors.iter().map(|accessor| match accessor {
            Accessor::Get => quote!(.with_get()),
            Accessor::Set => quote!(.with_set()),
            Accessor::Clear => quote!(.with_clear()),
            Accessor::Has => quote!(.with_has()),
        }));
        tokens
    }
}
