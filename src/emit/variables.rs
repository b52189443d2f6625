//! Declaring, reading and assigning variables.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Emitter;
use super::code::{Code, Holding, spelled};
use crate::infer::Storage;
use crate::ir::{Expr, Kind, Op, Origin, Spelling, Ty, VarId};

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
        let name = match self.program[variable].origin {
            Origin::Checked(unchecked) => self.frame.locals[&unchecked].0.clone(),
            _ => self.fresh_name(&self.program[variable].name),
        };
        self.frame.locals.insert(variable, (name.clone(), holding));
        name
    }

    /// The name or path of whatever holds a variable.
    pub(super) fn holder(&self, variable: VarId) -> TokenStream {
        match self.facts[variable].storage {
            Storage::Local | Storage::Shared => {
                let (name, _) = &self.frame.locals[&variable];
                quote!(#name)
            }
            _ => self.path_to(self.program.module_of(variable), &self.names.statics[&variable]),
        }
    }

    pub(super) fn read(&self, variable: VarId) -> Code {
        let (holder, ty) = (self.holder(variable), self.facts[variable].ty);
        match self.facts[variable].storage {
            Storage::Local => Code::atom(holder, ty).held(self.frame.locals[&variable].1),
            Storage::Constant(_) => Code::atom(holder, ty),
            Storage::Shared | Storage::Global => Code::atom(quote!(#holder.get()), ty),
            Storage::Function(_) => Code::atom(quote!(#holder.value()), Ty::Any),
        }
    }

    /// Like `value`, for the last thing that a function does, which may give away a local.
    pub(super) fn last_value(&mut self, expr: &Expr) -> Code {
        let code = self.value(expr);
        match expr.kind {
            Kind::Var(variable)
                if code.holding == Holding::Place
                    && self.frame.owns(self.program[variable].owner) =>
            {
                code.held(Holding::Owned)
            }
            _ => code,
        }
    }

    pub(super) fn declare(&mut self, variable: VarId, value: &Expr) -> TokenStream {
        match self.facts[variable].storage {
            Storage::Function(_) | Storage::Constant(_) => return quote!(),
            Storage::Global => return self.assign(variable, value),
            Storage::Local | Storage::Shared => {}
        }
        // A check that inference has made needless leaves the parameter as it is.
        if let (Origin::Checked(unchecked), Kind::Op(op, operands)) =
            (self.program[variable].origin, &value.kind)
            && self.facts.form(*op, operands).spelling == Spelling::Same
        {
            self.name_local(variable, self.frame.locals[&unchecked].1);
            return quote!();
        }
        let value = self.value(value);
        self.bind(variable, value)
    }

    /// `let variable = value;`
    pub(super) fn bind(&mut self, variable: VarId, value: Code) -> TokenStream {
        let value = value.owned_as(self.facts[variable].ty);
        let pattern = self.pattern(variable);
        match self.facts[variable].storage {
            Storage::Shared => quote!(let #pattern = Shared::new(#value);),
            _ => {
                let record = self.view_as_record(variable);
                quote!(let #pattern = #value; #record)
            }
        }
    }

    /// Declares a local that owns its value.
    pub(super) fn pattern(&mut self, variable: VarId) -> TokenStream {
        let (facts, name) = (&self.facts[variable], self.name_local(variable, Holding::Place));
        if facts.is_mutable && facts.storage == Storage::Local {
            quote!(mut #name)
        } else {
            quote!(#name)
        }
    }

    pub(super) fn assign(&mut self, variable: VarId, value: &Expr) -> TokenStream {
        let (holder, ty) = (self.holder(variable), self.facts[variable].ty);
        if self.facts[variable].storage != Storage::Local {
            let value = self.value(value).owned_as(ty);
            return quote!(#holder.set(#value););
        }
        if let Kind::Op(
            op @ (Op::NumAdd | Op::NumSub | Op::NumMul | Op::NumDiv | Op::Concat | Op::Library(_)),
            operands,
        ) = &value.kind
            && let (Spelling::Infix(operator @ ("+" | "-" | "*" | "/")), [current, more]) =
                (self.facts.form(*op, operands).spelling, &operands[..])
            && matches!(current.kind, Kind::Var(read) if read == variable)
            && !more.changes(variable)
        {
            return self.compound_assign(variable, operator, more);
        }
        let value = self.value(value).owned_as(ty);
        quote!(#holder = #value;)
    }

    /// `variable += more;` and the like, on a local.
    pub(super) fn compound_assign(
        &mut self,
        variable: VarId,
        operator: &str,
        more: &Expr,
    ) -> TokenStream {
        let (holder, operator) = (self.holder(variable), spelled(&format!("{operator}=")));
        let code = self.value_apart_from(more, variable);
        let more = Self::scalar(more, code);
        quote!(#holder #operator #more;)
    }

    /// A value that does not borrow `variable`.
    pub(super) fn value_apart_from(&mut self, expr: &Expr, variable: VarId) -> Code {
        let code = self.value(expr);
        if self.borrowed_variable(expr) == Some(variable) { code.owned() } else { code }
    }

    /// The variable whose very name is the code of `expr`, if there is one.
    pub(super) fn borrowed_variable(&self, expr: &Expr) -> Option<VarId> {
        match &expr.kind {
            Kind::Var(variable) => Some(*variable),
            Kind::Op(op, operands) if self.facts.form(*op, operands).spelling == Spelling::Same => {
                self.borrowed_variable(&operands[0])
            }
            Kind::Block(block) if block.statements.is_empty() => {
                self.borrowed_variable(block.value.as_ref()?)
            }
            _ => None,
        }
    }
}
