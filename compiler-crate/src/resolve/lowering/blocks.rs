//! Blocks, and the statements in them.

use indexmap::IndexMap;

use super::Lowerer;
use crate::ir::{Block, Expr, Kind, Note, Op};
use crate::resolve::scopes::{Rules, Upcoming};
use crate::resolve::sugar::{self, can_unwrap, unwrap_block};
use crate::syntax::ast::{self, BinaryOp, Comparison, ExprKind, Name, StmtKind};

/// What becomes of a block's last statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Discard,
    /// It gives the block's value, as in `do { … }`.
    Value,
    /// If it is an expression, the function returns it.
    Return,
}

impl Lowerer<'_> {
    pub(super) fn block(&mut self, block: &ast::Block, ending: Ending) -> Block {
        self.in_scope(|this| this.block_in_current_scope(block, ending))
    }

    pub(super) fn block_in_current_scope(&mut self, block: &ast::Block, ending: Ending) -> Block {
        self.look_ahead(&block.statements);
        let outer_hoisted = self.scopes.replace_hoisted(Vec::new());
        let mut lowered = Block { is_lexical: true, ..Block::default() };
        for (position, statement) in block.statements.iter().enumerate() {
            let following = &block.statements[position + 1..];
            let mut parts = Vec::new();
            let value = match following {
                [] => self.last_statement(statement, ending, &mut parts),
                _ => self.statement(statement, following, &mut parts),
            };
            self.notes.unreachable(statement, &parts, following, &self.scopes);
            let out = &mut lowered.statements;
            let ast::Comments { blank_line_before, leading, trailing } = &statement.comments;
            out.extend(blank_line_before.then(|| note(Note::BlankLine)));
            if !keeps_its_comments(statement) {
                out.extend(comments(leading));
            }
            out.extend(self.scopes.replace_hoisted(Vec::new()));
            let has_own_line =
                value.is_none() && !parts.is_empty() && !keeps_its_comments(statement);
            out.append(&mut parts);
            out.extend(
                trailing
                    .clone()
                    .map(if has_own_line { Note::TrailingComment } else { Note::Comment })
                    .map(note),
            );
            lowered.value = value.map(Box::new);
        }
        lowered.statements.extend(comments(&block.end_comments));
        lowered.statements.splice(0..0, self.scopes.take_early());
        self.scopes.replace_hoisted(outer_hoisted);
        lowered
    }

    /// Gives the block's value, if it has one.
    fn last_statement(
        &mut self,
        statement: &ast::Stmt,
        ending: Ending,
        out: &mut Vec<Expr>,
    ) -> Option<Expr> {
        match (ending, &statement.kind) {
            (Ending::Value, StmtKind::Expr(expr)) => Some(unwrap_block(self.expr(expr), out)),
            (Ending::Value, StmtKind::Block(block)) => {
                Some(Kind::Block(self.block(block, ending)).into())
            }
            (Ending::Value, StmtKind::If(choice)) => Some(self.if_statement(choice, ending)),
            (Ending::Return, StmtKind::Expr(expr)) if !self.is_try_statement(expr) => {
                self.return_statement(Some(expr), statement.span, out);
                None
            }
            _ => self.statement(statement, &[], out),
        }
    }

    /// In brackets, `try` is an expression like any other.
    fn is_try_statement(&self, expr: &ast::Expr) -> bool {
        matches!(expr.kind, ExprKind::Try { .. })
            && !self.modules.source().text()[expr.span.range()].starts_with('(')
    }

    /// Appends a statement's code to `out`. It has no value.
    fn statement(
        &mut self,
        statement: &ast::Stmt,
        following: &[ast::Stmt],
        out: &mut Vec<Expr>,
    ) -> Option<Expr> {
        let span = statement.span;
        match &statement.kind {
            StmtKind::Expr(expr) => {
                self.warn_of_comparison(expr);
                let effect = self.effect(expr);
                match effect.kind {
                    Kind::Block(block) if can_unwrap(&block) && block.value.is_none() => {
                        out.extend(block.statements)
                    }
                    _ => out.push(effect),
                }
            }
            StmtKind::Block(block) => {
                out.push(Kind::Block(self.block(block, Ending::Discard)).into())
            }
            StmtKind::Declare(declaration) => out.push(self.declaration(declaration)),
            StmtKind::Unpack(unpack) => self.unpack(unpack, out),
            StmtKind::Function(function) => {
                self.function_declaration(function, &statement.comments, following, out)
            }
            StmtKind::Class(class) => self.class_declaration(class, &statement.comments, span, out),
            StmtKind::Import(import) => self.import(import, out),
            StmtKind::If(choice) => out.push(self.if_statement(choice, Ending::Discard)),
            StmtKind::While(repeat) => out.push(self.while_loop(repeat)),
            StmtKind::For(each) => out.push(self.for_loop(each)),
            StmtKind::Switch(switch) => out.push(self.switch(switch)),
            StmtKind::Return(value) => self.return_statement(value.as_ref(), span, out),
            StmtKind::Next | StmtKind::Last | StmtKind::Continue => {
                out.push(self.jump(&statement.kind, span))
            }
            StmtKind::Throw(value) => {
                out.push(Kind::Throw(Op::Throw, vec![self.expr(value)]).at(span))
            }
            StmtKind::Die(value) => out.push(Kind::Throw(Op::Die, vec![self.expr(value)]).at(span)),
            StmtKind::Command(command, operands) => {
                let operands = operands.iter().map(|operand| self.expr(operand)).collect();
                out.extend(sugar::command(*command, operands, self.options.debug_level, span))
            }
        }
        None
    }

    fn warn_of_comparison(&mut self, statement: &ast::Expr) {
        if let ExprKind::Binary { op, .. } = &statement.kind
            && op.kind == BinaryOp::CompareNumbers(Comparison::Equal)
        {
            let problem =
                self.reporter.problem(op.span, "this `=` compares, and its result is not used");
            self.reporter.warn(problem.with_help("to assign, write `:=`"));
        }
    }

    /// Notes what a block is going to declare.
    fn look_ahead(&mut self, statements: &[ast::Stmt]) {
        let mut upcoming = IndexMap::new();
        let mut note = |name: &Name, is_function, rules| {
            upcoming.entry(name.text.clone()).or_insert(Upcoming::new(
                name.span,
                is_function,
                rules,
            ));
        };
        for statement in statements {
            match &statement.kind {
                StmtKind::Declare(declaration) => {
                    note(&declaration.name, false, self.rules_ahead(declaration))
                }
                StmtKind::Unpack(unpack) => {
                    unpack.bindings.iter().for_each(|part| {
                        note(&part.declaration.name, false, self.rules_ahead(&part.declaration))
                    });
                }
                StmtKind::Function(function) => note(&function.name, true, Rules::CONST),
                StmtKind::Class(class) => note(&class.name, false, Rules::CONST),
                _ => {}
            }
        }
        self.scopes.start_block(upcoming);
    }

    /// Lowers an expression that is in no statement of its function.
    pub(super) fn with_hoisted(&mut self, expr: &ast::Expr) -> Expr {
        let outer = self.scopes.replace_hoisted(Vec::new());
        let value = self.expr(expr);
        Expr::after(self.scopes.replace_hoisted(outer), value)
    }
}

/// Functions and classes may move to the top of the Rust file, and take their comments along.
fn keeps_its_comments(statement: &ast::Stmt) -> bool {
    matches!(
        &statement.kind,
        StmtKind::Function(ast::NamedFunction { function: Some(_), .. }) | StmtKind::Class(_)
    )
}

fn note(note: Note) -> Expr {
    Kind::Note(note).into()
}

fn comments(lines: &[String]) -> impl Iterator<Item = Expr> {
    lines.iter().cloned().map(Note::Comment).map(note)
}
