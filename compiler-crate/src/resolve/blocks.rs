//! Blocks, and the statements in them.

use super::Lowerer;
use crate::ir::{Block, Expr, Kind, Literal, Note, Op};
use crate::source::Span;
use crate::syntax::ast::{self, BinaryOp, Command, Comparison, ExprKind, StmtKind};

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
        let outer_hoisted = std::mem::take(&mut self.unit_mut().hoisted);
        let mut lowered = Block { is_lexical: true, ..Block::default() };
        for (position, statement) in block.statements.iter().enumerate() {
            let following = &block.statements[position + 1..];
            let mut parts = Vec::new();
            let value = match following {
                [] => self.last_statement(statement, ending, &mut parts),
                _ => self.statement(statement, following, &mut parts),
            };
            self.note_unreachable(statement, &parts, following);
            let out = &mut lowered.statements;
            let ast::Comments { blank_line_before, leading, trailing } = &statement.comments;
            out.extend(blank_line_before.then(|| note(Note::BlankLine)));
            if !keeps_its_comments(statement) {
                out.extend(comments(leading));
            }
            out.append(&mut self.unit_mut().hoisted);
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
        let early = std::mem::take(&mut self.scope().early);
        lowered.statements.splice(
            0..0,
            early.into_iter().map(|variable| Kind::Let(variable, Box::new(Expr::NULL)).into()),
        );
        self.unit_mut().hoisted = outer_hoisted;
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
            && !self.unit().source.text()[expr.span.range()].starts_with('(')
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
                out.extend(self.command(*command, operands, span))
            }
        }
        None
    }

    fn command(&mut self, command: Command, operands: &[ast::Expr], span: Span) -> Option<Expr> {
        let mut operands: Vec<Expr> = operands.iter().map(|operand| self.expr(operand)).collect();
        let write =
            |op, operands| Expr::op(op, span, [super::expressions::rendered(operands, span)]);
        let output = |op, operands: Vec<Expr>| match <[Expr; 1]>::try_from(operands) {
            Ok([sole]) if !matches!(sole.kind, Kind::Literal(Literal::Str(_))) => {
                Expr::op(op, span, [Expr::op(Op::Output, span, [sole])])
            }
            Ok(text) => Expr::op(op, span, text),
            Err(several) => write(op, several),
        };
        let mut first = || if operands.is_empty() { Expr::NULL } else { operands.remove(0) };
        let debug_level = self.options.debug_level;
        match command {
            Command::Say => Some(output(Op::Say, operands)),
            Command::Print => Some(output(Op::Print, operands)),
            Command::Warn => Some(write(Op::Warn, operands)),
            Command::Debug => {
                let level = Expr::op(Op::Trunc, span, [first()]);
                let is_wanted =
                    Expr::op(Op::NumLe, span, [level, Literal::Num(debug_level.into()).into()]);
                Some(Expr::when(is_wanted, write(Op::Warn, operands)))
            }
            Command::Assert => (debug_level > 0).then(|| {
                let has_failed = Expr::op(Op::Not, span, [Expr::op(Op::Truth, span, [first()])]);
                Expr::when(has_failed, Kind::Throw(Op::FailAssertion, Vec::new()).at(span))
            }),
        }
    }

    fn warn_of_comparison(&mut self, statement: &ast::Expr) {
        if let ExprKind::Binary { op, .. } = &statement.kind
            && op.kind == BinaryOp::CompareNumbers(Comparison::Equal)
        {
            let problem = self.problem(op.span, "this `=` compares, and its result is not used");
            self.warn(problem.with_help("to assign, write `:=`"));
        }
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

/// Whether a block's braces make no difference.
fn can_unwrap(block: &Block) -> bool {
    !block.is_lexical
        && !block.statements.iter().any(|statement| matches!(statement.kind, Kind::Let(..)))
}

/// Moves the statements of a block that the compiler made up to `out`, and gives its value.
/// Only for the end of a block, where its variables live no longer for it.
pub fn unwrap_block(value: Expr, out: &mut Vec<Expr>) -> Expr {
    match value.kind {
        Kind::Block(block) if !block.is_lexical => {
            out.extend(block.statements);
            block.value.map_or(Expr::NULL, |value| *value)
        }
        _ => value,
    }
}
