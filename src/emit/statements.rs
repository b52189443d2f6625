//! Blocks, and expressions whose value is not used.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Code, Holding};
use super::names::ident;
use crate::infer::Storage;
use crate::ir::{Block, Expr, Kind, Note, Spelling, Ty, VarId};

impl Emitter<'_> {
    /// The contents of a block whose value is not used.
    pub(super) fn block(&mut self, block: &Block) -> TokenStream {
        let value = block.value.as_ref().filter(|_| !block.statements.iter().any(Expr::diverges));
        self.scoped(|this| {
            let (statements, value) =
                (this.statements(&block.statements), value.map(|value| this.statement(value)));
            quote!(#statements #value)
        })
    }

    /// The contents of a block that gives a `ty`.
    pub(super) fn valued_block(&mut self, block: &Block, ty: Ty) -> TokenStream {
        if ty == Ty::Null || block.diverges() {
            return self.block(block);
        }
        self.scoped(|this| {
            let (statements, value) =
                (this.statements(&block.statements), this.block_value(block, ty));
            quote!(#statements #value)
        })
    }

    /// The last expression of a block. A local of the block itself is given away, not cloned.
    pub(super) fn block_value(&mut self, block: &Block, ty: Ty) -> Code {
        let value = block.value.as_deref().unwrap_or(&Expr::NULL);
        let mut code = self.value(value);
        if let Kind::Var(variable) = value.kind
            && block.statements.iter().any(|statement| matches!(statement.kind, Kind::Let(declared, _) if declared == variable))
        {
            code = code.held(Holding::Owned);
        }
        code.owned_as(ty)
    }

    pub(super) fn statements(&mut self, statements: &[Expr]) -> TokenStream {
        let mut tokens = TokenStream::new();
        for run in with_their_notes(reachable(statements)) {
            if self.constant_in(run).is_none() {
                tokens.extend(run.iter().map(|statement| self.statement(statement)));
            }
        }
        tokens
    }

    fn constant_in(&self, run: &[Expr]) -> Option<VarId> {
        run.iter().find_map(|statement| match statement.kind {
            Kind::Let(variable, _)
                if matches!(self.facts[variable].storage, Storage::Constant(_)) =>
            {
                Some(variable)
            }
            _ => None,
        })
    }

    /// The notes before and after each of the module's constants, which move with it.
    pub(super) fn notes_of_constants(&mut self) -> HashMap<VarId, (TokenStream, TokenStream)> {
        let top_level = &self.program[self.program[self.module].body].body;
        let notes = with_their_notes(&top_level.statements).filter_map(|run| {
            let constant = self.constant_in(run)?;
            let mut sides =
                run.split(|statement| !statement.is_note()).map(|notes| self.statements(notes));
            Some((constant, (sides.next()?, sides.next()?)))
        });
        notes.collect()
    }

    pub(super) fn statement(&mut self, statement: &Expr) -> TokenStream {
        match &statement.kind {
            Kind::Literal(_) | Kind::Var(_) | Kind::External(_) => quote!(),
            Kind::Op(op, operands) if self.facts.form(*op, operands).spelling == Spelling::Same => {
                self.statement(&operands[0])
            }
            Kind::Op(op, operands) => discarded(self.operation(*op, operands, statement.line)),
            Kind::Call(callee, args) => {
                let call = self.call(statement, callee, args);
                quote!(#call;)
            }
            Kind::Let(variable, value) => {
                let comments = self.comments_in_place(value);
                let declaration = self.declare(*variable, value);
                quote!(#comments #declaration)
            }
            Kind::Assign(variable, value) => self.assign(*variable, value),
            Kind::Edit(place, op, operands) => self.edit(statement, place, *op, operands),
            Kind::Block(block) => {
                let (contents, declares) = (self.block(block), |part: &Expr| {
                    matches!(part.kind, Kind::Let(..) | Kind::EnterScope)
                });
                if block.statements.iter().any(declares) { quote!({ #contents }) } else { contents }
            }
            Kind::If(branches, otherwise) => self.choice(branches, otherwise.as_ref(), Self::block),
            Kind::While(label, condition, body) => self.while_loop(*label, condition, body),
            Kind::For(label, variable, items, body) => {
                self.for_loop(*label, *variable, items, body, statement.line)
            }
            Kind::Labelled(label, body) => self.labelled(*label, body),
            Kind::Jump(jump) => self.jump(*jump),
            Kind::Return(value) => self.return_statement(value),
            Kind::Throw(op, operands) => {
                let failure = self.operation(*op, operands, statement.line).into_result();
                quote!(return #failure;)
            }
            Kind::Try(body, catches) => self.try_catch(body, catches, Ty::Null),
            Kind::Load(module) => {
                let load = self.path_to(*module, &ident("load"));
                discarded(Code::attempt(quote!(#load()), Ty::Null, statement.line))
            }
            Kind::EnterScope => quote!(let _scope = props::enter();),
            Kind::Note(note) => self.notes.add(note.clone()),
            _ => discarded(self.value(statement)),
        }
    }

    /// The comments of a function that stays where it is declared.
    fn comments_in_place(&mut self, value: &Expr) -> TokenStream {
        match value.kind {
            Kind::Closure(function) if !self.facts[function].is_direct => {
                self.notes.comments(&self.program[function].comments)
            }
            _ => quote!(),
        }
    }
}

fn discarded(code: Code) -> TokenStream {
    if code.can_stand_alone() { quote!(#code;) } else { quote!(let _ = #code;) }
}

/// Leaves out the code after a jump. If it ended in braces, rustc would take it for the block's value.
pub(super) fn reachable(statements: &[Expr]) -> &[Expr] {
    let Some(jump) = statements.iter().position(Expr::diverges) else { return statements };
    let notes = statements[jump + 1..].iter().take_while(|statement| statement.is_note());
    &statements[..=jump + notes.count()]
}

/// Each statement, with the notes above it and the comment after it.
fn with_their_notes(statements: &[Expr]) -> impl Iterator<Item = &[Expr]> {
    let is_trailing =
        |statement: &Expr| matches!(statement.kind, Kind::Note(Note::TrailingComment(_)));
    statements.chunk_by(move |earlier, later| {
        is_trailing(later) || earlier.is_note() && !is_trailing(earlier)
    })
}
