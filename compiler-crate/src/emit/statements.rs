//! Blocks, and expressions whose value is not used.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Binding, Code};
use crate::bundled::Gives;
use crate::operations::{Repr, Spelling};
use crate::typed::{Block, Expr, Kind, Operation};

impl Emitter<'_> {
    /// The contents of a block.
    pub(super) fn block(&mut self, block: &Block) -> TokenStream {
        self.scoped(|this| {
            let (statements, value) = (this.statements(&block.statements), this.block_value(block));
            quote!(#statements #value)
        })
    }

    /// A value whose type rustc knows from where it stands, and so knows in each of its branches.
    pub(super) fn expected(&mut self, expr: &Expr) -> Code {
        let contents = |this: &mut Self, block: &Block| {
            this.scoped(|this| {
                let statements = this.statements(&block.statements);
                let value =
                    block.value.as_ref().map(|it| this.expected(it).owned().finished(false));
                quote!(#statements #value)
            })
        };
        match expr.kind {
            Kind::If(..) | Kind::Match(..) => {
                Code::new(self.branches(expr, contents), expr.repr, Binding::Braced)
            }
            _ => self.value(expr),
        }
    }

    pub(super) fn block_value(&mut self, block: &Block) -> Option<Code> {
        Some(self.value(block.value.as_ref()?).owned())
    }

    pub(super) fn statements(&mut self, statements: &[Expr]) -> TokenStream {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    pub(super) fn statement(&mut self, statement: &Expr) -> TokenStream {
        match &statement.kind {
            Kind::Let(variable, value) => self.declare(*variable, value),
            Kind::Assign(variable, value) => {
                let (assignment, listing) =
                    (self.assign(*variable, value), self.listing(*variable, value));
                quote!(#assignment #listing)
            }
            Kind::Block(_) | Kind::If(..) | Kind::Match(..) | Kind::Try(..) => {
                let braced = self.value(statement);
                quote!(#braced)
            }
            Kind::While(label, condition, body) => self.while_loop(*label, condition, body),
            Kind::For(label, variable, items, body) => {
                self.for_loop(*label, *variable, items, body)
            }
            Kind::Labelled(label, body) => self.labelled(*label, body),
            Kind::Jump(jump) => self.jump(*jump),
            Kind::Return(value) => {
                let value = value.as_deref().map(|value| self.last_value(value));
                self.leave_with(value)
            }
            Kind::Throw(failure) => {
                let failure = self.value(failure).into_result();
                quote!(return #failure;)
            }
            Kind::Note(note) => self.notes.add(note.clone()),
            Kind::Apply(Operation::EnterScope, _) => quote!(let _scope = props::enter();),
            _ => {
                // rustc remarks on an operator whose value is not used, and on some functions.
                let code = self.value(statement);
                let is_call = matches!(statement.kind, Kind::Apply(Operation::Call(_), _))
                    || matches!(statement.kind, Kind::Apply(Operation::Library(call), _) if !matches!(call.function.signature().result, Gives::OrNull(_) | Gives::Record(_)))
                    || matches!(
                        statement.as_form(),
                        Some((Spelling::Method(_) | Spelling::Lending(_), _))
                    );
                let can_stand_alone = is_call || code.throws() || code.repr == Repr::Null;
                if can_stand_alone { quote!(#code;) } else { quote!(let _ = #code;) }
            }
        }
    }
}
