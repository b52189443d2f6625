//! Expressions whose value is used.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Emitter;
use super::code::{Binding, Code, Holding, spelled};
use super::names::{ident, is_keyword};
use crate::bundled;
use crate::ir::{EXCEPTION_FIELDS, Expr, External, Kind, Literal, MapKind, Slot, Ty, Type};

/// An Array with more items than this is made from a table, if they are all of one scalar type.
const MAX_SPELT_OUT_ITEMS: usize = 8;

impl Emitter<'_> {
    /// The code of an expression. Null comes back boxed, so its type is never `Null`.
    pub(super) fn value(&mut self, expr: &Expr) -> Code {
        match &expr.kind {
            Kind::Literal(literal) => self.literal(literal),
            Kind::Block(block) if block.statements.is_empty() => {
                block.value.as_ref().map_or_else(Code::null, |value| self.value(value))
            }
            _ if expr.ty == Ty::Null => {
                let effect = self.scoped(|this| this.statement(expr));
                if effect.is_empty() {
                    return Code::null();
                }
                Code::new(quote!({ #effect Value::NULL }), Ty::Any, Binding::Braced)
            }
            Kind::Var(variable) => self.read(*variable),
            Kind::External(external) => {
                let definition = external_path(external);
                Code::atom(quote!(#definition.value()), Ty::Any)
            }
            Kind::Op(op, operands) => self.operation(*op, operands, expr.line),
            Kind::Array(items) => self.array(expr, items),
            Kind::Map(kind, entries) => {
                if let Some(table) = self.table(expr) {
                    return table;
                }
                let ty = if *kind == MapKind::Dict { quote!(Dict) } else { quote!(PairList) };
                let entries: Vec<TokenStream> = entries
                    .iter()
                    .map(|(key, value)| {
                        let (key, value) =
                            (self.value(key).owned(), self.value(value).owned_as(Ty::Any));
                        quote!((#key, #value))
                    })
                    .collect();
                Code::atom(quote!(#ty::of([#(#entries),*])), Ty::Any)
            }
            Kind::Closure(function) => self.closure(*function),
            Kind::Class(class) => self.class(class, expr.line),
            Kind::Instantiate(_, fields) => self.instantiation(expr, fields),
            Kind::Call(callee, args) => self.call(expr, callee, args),
            Kind::And(left, right) => {
                Code::infix(self.value(left), "&&", self.value(right), Ty::Bool)
            }
            Kind::Or(left, right) => {
                Code::infix(self.value(left), "||", self.value(right), Ty::Bool)
            }
            Kind::Block(block) => {
                let (statements, value) = self.scoped(|this| {
                    (this.statements(&block.statements), this.block_value(block, expr.ty))
                });
                if statements.is_empty() {
                    return value;
                }
                Code::new(quote!({ #statements #value }), expr.ty, Binding::Braced)
            }
            Kind::If(branches, otherwise) => {
                // Without an `else`, the value is null.
                let otherwise = otherwise.clone().unwrap_or_default();
                let choice = self.choice(branches, Some(&otherwise), |this, block| {
                    this.valued_block(block, expr.ty)
                });
                Code::new(choice, expr.ty, Binding::Braced)
            }
            Kind::Try(body, catches) => {
                Code::new(self.try_catch(body, catches, expr.ty), expr.ty, Binding::Braced)
            }
            _ => unreachable!("a statement has the type Null"),
        }
    }

    /// Several values, evaluated in order. One that borrows a variable which a later one changes
    /// is cloned in time.
    pub(super) fn values(&mut self, exprs: &[&Expr]) -> Vec<Code> {
        let value = |(position, expr): (usize, &&Expr)| {
            let code = self.value(expr);
            let is_at_risk = code.holding == Holding::Place
                && self.borrowed_variable(expr).is_some_and(|variable| {
                    self.facts[variable].is_mutable
                        && exprs[position + 1..].iter().any(|later| later.changes(variable))
                });
            if is_at_risk { code.owned() } else { code }
        };
        exprs.iter().enumerate().map(value).collect()
    }

    fn array(&mut self, whole: &Expr, items: &[Expr]) -> Code {
        let all = |ty| {
            items.len() > MAX_SPELT_OUT_ITEMS
                && items.iter().all(|item| item.ty == ty && matches!(item.kind, Kind::Literal(_)))
        };
        if all(Ty::Num) || all(Ty::Str) {
            let items: Vec<Code> =
                items.iter().map(|item| Self::scalar(item, self.value(item))).collect();
            return Code::atom(quote!(Array::from_table(&[#(#items),*])), Ty::Any);
        }
        if let Some(table) = self.table(whole) {
            return table;
        }
        let items: Vec<Code> =
            items.iter().map(|item| self.value(item).owned_as(Ty::Any)).collect();
        Code::atom(quote!(Array::of([#(#items),*])), Ty::Any)
    }

    pub(super) fn literal(&self, literal: &Literal) -> Code {
        let fixed = |tokens| Code::atom(tokens, Ty::Any);
        match literal {
            Literal::Null => Code::null(),
            Literal::Bool(truth) => Code::atom(quote!(#truth), Ty::Bool),
            Literal::Num(number) if number.is_sign_negative() => {
                Code::prefix("-", self.literal(&Literal::Num(-number)))
            }
            Literal::Num(number) if number.is_infinite() => {
                Code::atom(quote!(f64::INFINITY), Ty::Num)
            }
            // Debug formatting always has a point or an exponent, and reads back exactly.
            Literal::Num(number) => Code::atom(spelled(&format!("{number:?}")), Ty::Num),
            // rustc takes a bare literal for an `i32` where nothing says otherwise.
            Literal::Int(int) => {
                let suffix = if i32::try_from(*int).is_ok() { "" } else { "_i64" };
                let binding = if *int < 0 { Binding::Prefix } else { Binding::Atom };
                Code::new(spelled(&format!("{int}{suffix}")), Ty::Int, binding)
            }
            Literal::Str(text) => Code::atom(quote!(text!(#text)), Ty::Str),
            Literal::Bytes(bytes) => {
                let bytes = proc_macro2::Literal::byte_string(bytes);
                fixed(quote!(Value::bytes(#bytes)))
            }
            Literal::Regexp { pattern, flags } => fixed(quote!(regexp!(#pattern, #flags))),
            Literal::Word(word) => fixed(quote!(#word)),
            Literal::Count(usize::MAX) => fixed(quote!(usize::MAX)),
            Literal::Count(count) => fixed(count_token(*count)),
            Literal::Name(name) => fixed(quote!(name!(#name))),
            Literal::Type(ty) => fixed(runtime_type(ty)),
            Literal::Slot(slot) => fixed(self.slot(*slot)),
            Literal::Arguments => {
                let args = &self.frame.args;
                fixed(quote!(#args))
            }
            Literal::Definition(external) => {
                let definition = external_path(external);
                fixed(quote!(&#definition))
            }
        }
    }

    pub(super) fn slot(&self, slot: Slot) -> TokenStream {
        let Some(class) = slot.class else {
            let name = ident(&EXCEPTION_FIELDS[slot.index].to_uppercase());
            return quote!(exception_slot::#name);
        };
        let (class, name) = (self.class_path(class), &self.names.slots[&(class, slot.index)]);
        quote!(#class::#name)
    }
}

pub fn count_token(count: usize) -> TokenStream {
    let count = proc_macro2::Literal::usize_unsuffixed(count);
    quote!(#count)
}

pub fn runtime_type(ty: &Type) -> TokenStream {
    match ty {
        Type::Builtin(name) => {
            let name = ident(name);
            quote!(Type::#name)
        }
        Type::Named(name) => quote!(Type::Named(name!(#name))),
    }
}

pub fn external_path(external: &External) -> TokenStream {
    match *external {
        External::Builtin(name) => {
            let name = ident(name);
            quote!(builtin::#name)
        }
        External::Bundled { module, name } => {
            let (module, name) = (ident(&bundled::rust_name(module)), exported(name));
            quote!(zuzu_std::#module::#name)
        }
        External::Library { module, name } => {
            let (module, name) = (spelled(module), exported(name));
            quote!(#module::#name)
        }
    }
}

fn exported(name: &str) -> Ident {
    if is_keyword(name) { Ident::new_raw(name, Span::call_site()) } else { ident(name) }
}
