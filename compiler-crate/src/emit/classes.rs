//! Classes. Each has a struct and an `impl`, and is built where the script declares it.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::Code;
use super::expressions::count_token;
use super::names::ident;
use super::print::{comment_line, compact};
use super::types::runtime_type;
use crate::ir::{self, Accessor, ClassId, EXCEPTION_FIELDS, FieldDefault, FunctionId, Slot};
use crate::operations::Repr;
use crate::typed::{Expr, Kind, Operation};

impl Emitter<'_> {
    pub(super) fn class_path(&self, class: ClassId) -> TokenStream {
        self.path_to(self.program.source[class].module, &self.names.classes[class.0])
    }

    pub(super) fn class_items(&mut self, id: ClassId, methods: &[FunctionId]) -> TokenStream {
        let comments = self.notes.comments(&self.program.source[id].comments);
        let (name, declaration) = (&self.names.classes[id.0], self.class_declaration(id));
        let (declaration, gap) = (self.notes.verbatim(declaration), self.notes.blank_line());
        let methods: Vec<TokenStream> =
            methods.iter().map(|&method| self.function(method)).collect();
        let methods = (!methods.is_empty()).then(|| quote!(#gap impl #name { #(#gap #methods)* }));
        let table = self.method_table(id);
        let rows = table.iter().map(|row| format!("    {row}"));
        let lines = [format!("impl {name} {{")].into_iter().chain(rows).chain(["}".into()]);
        let table = self.notes.block("methods!", lines.filter(|_| !table.is_empty()).collect());
        quote!(#comments #declaration #methods #gap #table)
    }

    /// The lines of a `class!`, which prettyplease could not lay out.
    fn class_declaration(&self, id: ClassId) -> Vec<String> {
        let (class, name) = (&self.program.classes[id.0], &self.names.classes[id.0]);
        let parent = compact(class.parent.map_or(quote!(Value), |parent| self.class_path(parent)));
        let head =
            format!("pub struct {name}: {parent} [id {}, slots {}]", id.0 + 1, class.slot_count);
        if class.fields.is_empty() {
            return vec![format!("class! {{ {head} {{}} }}")];
        }
        let mut lines = vec!["class! {".into(), format!("    {head} {{")];
        for field in &class.fields {
            let (index, ty) = (field.slot.index, compact(self.rust_type(field.repr)));
            let [get, set, number] = &self.names.fields[&Slot { index, class: Some(id) }];
            let number = if field.is_place { format!(", {number}") } else { String::new() };
            lines.extend(
                field.slot.comments.iter().map(|comment| comment_line("        ", comment)),
            );
            lines.push(format!("        {index} => {get}, {set}{number}: {ty};"));
        }
        lines.extend(["    }".into(), "}".into()]);
        lines
    }

    /// The number of a slot.
    pub(super) fn slot(&self, slot: Slot) -> TokenStream {
        match slot.class.zip(self.program.field(slot)) {
            Some((class, field)) if field.is_place => {
                let (class, [.., number]) = (self.class_path(class), &self.names.fields[&slot]);
                quote!(#class::#number)
            }
            Some(_) => count_token(slot.index),
            None => {
                let name = ident(&EXCEPTION_FIELDS[slot.index].to_uppercase());
                quote!(exception_slot::#name)
            }
        }
    }

    /// Reads a field of the first operand, or assigns it the second.
    pub(super) fn field(&mut self, slot: Slot, operands: &[Expr], repr: Repr) -> Code {
        let mut codes = self.values(operands).into_iter();
        let object = codes.next().expect("a field has an object");
        let value: Vec<Code> = codes.map(Code::given).collect();
        let access = match slot.class {
            Some(class) => {
                self.method(class, &self.names.fields[&slot][value.len()], object, value)
            }
            None => {
                let (object, slot) = (object.receiver(), self.slot(slot));
                let method = if value.is_empty() { quote!(get) } else { quote!(set) };
                quote!(#object.field(#slot).#method(#(#value)*))
            }
        };
        Code::atom(access, repr)
    }

    pub(super) fn instantiation(&mut self, slots: &[Slot], operands: &[Expr], line: u32) -> Code {
        let mut codes = self.values(operands);
        let class = codes.remove(0).receiver();
        let fields = slots.iter().zip(codes).map(|(&slot, value)| {
            let (slot, value) = (self.slot(slot), value.given());
            quote!((#slot, #value))
        });
        Code::attempt(quote!(#class.instantiate([#(#fields),*])), Repr::Any, line)
    }

    pub(super) fn class(&mut self, id: ClassId, operands: &[Expr], line: u32) -> Code {
        let class =
            self.program.classes[id.0].definition.expect("a class that is built is defined");
        let (name, full_name) = (&self.program.source[id].name, &class.full_name);
        let start = if class.is_trait { quote!(new_trait) } else { quote!(new) };
        let mut builder = quote!(ClassBuilder::#start(#full_name));
        builder.extend((name != full_name).then(|| quote!(.also_named(#name))));
        if self.program.classes[id.0].has_id {
            let path = self.class_path(id);
            builder.extend(quote!(.compiled_as(#path::ID)));
        }
        let (parent, rest) = operands.split_at(usize::from(class.parent.is_some()));
        let (traits, rest) = rest.split_at(class.traits.len());
        let (nested, closures) = rest.split_at(class.nested.len());
        if let [parent] = parent {
            let parent = self.value(parent).lent();
            builder = Code::attempt(quote!(#builder.extends(#parent)), Repr::Any, line).receiver();
        }
        if !traits.is_empty() {
            let traits = super::calls::borrowed(self.values(traits));
            builder = Code::attempt(quote!(#builder.with(#traits)), Repr::Any, line).receiver();
        }
        for ((name, _), nested) in class.nested.iter().zip(nested) {
            let nested = self.value(nested).owned();
            builder.extend(quote!(.nested(#name, #nested)));
        }
        let (listed, others): (Vec<_>, _) =
            class.methods.iter().partition(|it| self.is_in_table(it.function));
        if !listed.is_empty() {
            let path = self.class_path(id);
            builder.extend(quote!(.methods(#path::METHODS)));
        }
        let direct = others.iter().filter(|it| !self.program.has_entry(it.function));
        let direct = Vec::from_iter(direct.map(|method| &*method.name)).join(" ");
        builder.extend((!direct.is_empty()).then(|| quote!(.direct_methods(#direct))));
        for ir::Method { name, is_static, function } in others {
            let define = if *is_static { quote!(def_static) } else { quote!(def) };
            builder.extend(
                self.method_code(*function, closures).map(|code| quote!(.#define(#name, #code))),
            );
        }
        for field in &class.fields {
            let is_relied_on = self.program.classes[id.0].relied_on.contains(&&*field.name);
            let (field, reliance) = (
                self.field_declaration(field, closures),
                is_relied_on.then(|| quote!(.relied_on())),
            );
            builder.extend(quote!(.field(#field #reliance)));
        }
        Code::atom(quote!(#builder.build()), Repr::Any)
    }

    /// A method as the runtime keeps it, if a dynamic call can reach it.
    fn method_code(&mut self, method: FunctionId, closures: &[Expr]) -> Option<TokenStream> {
        let entry = self.program.has_entry(method).then(|| self.entry(method))?;
        let captures = closures.iter().find_map(|closure| match &closure.kind {
            Kind::Apply(Operation::Closure(function), captures) if *function == method => {
                Some(captures)
            }
            _ => None,
        });
        Some(match captures.map(|captures| self.row(captures)) {
            Some(row) => quote!(Code::enclosing(#entry, #row)),
            None => quote!(Code::of(#entry)),
        })
    }

    fn field_declaration(&mut self, field: &ir::Field, closures: &[Expr]) -> TokenStream {
        let name = &field.name;
        let mut tokens = quote!(Field::new(#name));
        tokens.extend(field.ty.as_ref().map(runtime_type).map(|ty| quote!(.typed(#ty))));
        tokens.extend(field.is_const.then(|| quote!(.constant())));
        tokens.extend(field.is_weak.then(|| quote!(.weak())));
        tokens.extend(field.default.as_ref().and_then(|default| match default {
            FieldDefault::Constant(ir::Literal::Null) => None,
            FieldDefault::Constant(literal) => {
                let initial = self.literal(literal, Repr::Any);
                Some(quote!(.initially(#initial)))
            }
            FieldDefault::Computed(function) => {
                self.method_code(*function, closures).map(|code| quote!(.computed_by(#code)))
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
