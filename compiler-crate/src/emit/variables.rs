//! Declaring, reading and assigning variables.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Emitter;
use super::code::{Code, Holding, spelled};
use super::functions::Local;
use super::operations::{apart_from, pass};
use crate::ir::VarId;
use crate::operations::{Repr, Spelling};
use crate::typed::{Expr, Home, Kind, Operation, Storage};

impl Emitter<'_> {
    /// A name that is free until the end of the current Rust block.
    pub(super) fn fresh_name(&mut self, wanted: &str) -> Ident {
        let name = self.frame.namespace.take(wanted, Some(&self.names.values[self.module.0]));
        self.frame.declared.push(name.clone());
        name
    }

    /// Writes a Rust block, whose names are free again afterwards.
    pub(super) fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.frame.declared.len();
        let written = write(self);
        self.frame.declared.drain(outer..).for_each(|name| self.frame.namespace.release(&name));
        written
    }

    pub(super) fn name_local(&mut self, variable: VarId, holding: Holding) -> Ident {
        let name = match self.program[variable].shadows {
            Some(earlier) => self.frame.locals[&earlier].name.clone(),
            None => self.fresh_name(&self.program[variable].name),
        };
        self.give_name(variable, name.clone(), holding);
        name
    }

    pub(super) fn give_name(&mut self, variable: VarId, name: Ident, holding: Holding) {
        self.frame.locals.insert(variable, Local { name, holding });
    }

    /// The name or path of whatever holds a variable.
    pub(super) fn holder(&self, variable: VarId) -> TokenStream {
        match self.program[variable].storage {
            Storage::Local | Storage::Shared => {
                let name = &self.frame.locals[&variable].name;
                quote!(#name)
            }
            _ => self.path_to(self.program[variable].module, &self.names.statics[&variable]),
        }
    }

    pub(super) fn read(&self, variable: VarId) -> Code {
        let (holder, repr) = (self.holder(variable), self.program[variable].repr);
        match self.program[variable].storage {
            Storage::Local => {
                let mut code = Code::atom(holder, repr).held(self.frame.locals[&variable].holding);
                code.variable = Some(variable);
                code
            }
            Storage::Constant(_) => Code::atom(holder, repr),
            Storage::Shared | Storage::Global => Code::atom(quote!(#holder.get()), repr),
            Storage::Function(_) => Code::atom(quote!(#holder.value()), repr),
        }
    }

    /// The last thing that a function does.
    pub(super) fn last_value(&mut self, expr: &Expr) -> Code {
        // A Rust closure may not say what it gives.
        let is_declared = self.program[self.frame.exit.function].home != Home::Inline;
        let code = if is_declared { self.expected(expr) } else { self.value(expr) };
        code.owned().finished(!is_declared)
    }

    pub(super) fn declare(&mut self, variable: VarId, value: &Expr) -> TokenStream {
        let code = self.value(value).owned();
        // Where only literals give it a value, rustc would take an integer for an `i32`.
        let is_integer = matches!(value.repr, Repr::Whole | Repr::Int);
        let needs_type = is_integer && (code.is_braced() || matches!(value.kind, Kind::Literal(_)));
        self.bind(variable, code, needs_type)
    }

    /// `let variable = value;`
    pub(super) fn bind(&mut self, variable: VarId, value: Code, needs_type: bool) -> TokenStream {
        let (pattern, known) = (self.pattern(variable), &self.program[variable]);
        match (&known.storage, known.repr == Repr::Int, needs_type) {
            (Storage::Shared, true, _) => quote!(let #pattern = Shared::<i64>::new(#value);),
            (Storage::Shared, ..) => quote!(let #pattern = Shared::new(#value);),
            (_, _, true) => quote!(let #pattern: i64 = #value;),
            _ => quote!(let #pattern = #value;),
        }
    }

    /// Declares a local that owns its value.
    pub(super) fn pattern(&mut self, variable: VarId) -> TokenStream {
        let (known, name) = (&self.program[variable], self.name_local(variable, Holding::Place));
        if known.is_mutable && known.storage == Storage::Local {
            quote!(mut #name)
        } else {
            quote!(#name)
        }
    }

    pub(super) fn assign(&mut self, variable: VarId, value: &Expr) -> TokenStream {
        let holder = self.holder(variable);
        if self.program[variable].storage != Storage::Local {
            let value = self.expected(value).owned().finished(false);
            return quote!(#holder.set(#value););
        }
        if let Kind::Apply(Operation::Form(form), operands) = &value.kind
            && let (Spelling::Infix(operator @ ("+" | "-" | "*" | "/")), [current, more]) =
                (form.spelling, &operands[..])
            && matches!(current.kind, Kind::Var(read) if read == variable)
            && !more.changes(variable)
        {
            let (operator, code) = (spelled(&format!("{operator}=")), self.value(more));
            let more = pass(form.operands[1], more, apart_from(code, variable));
            return quote!(#holder #operator #more;);
        }
        let value = self.expected(value).given();
        quote!(#holder = #value;)
    }
}
