//! Sequences of statements.

use super::Lowerer;
use crate::ir::{Block, Expr, Kind, Note, last_statement};
use crate::siblings::{FrontEnd, Node};

impl<L: FrontEnd> Lowerer<'_, L> {
    /// The code of each statement, with its comments. The last keeps its value, for [`valued`].
    pub fn statements(&mut self, statements: &Node<L::Rule>) -> Vec<Expr> {
        let mut code = Vec::new();
        statements.children.iter().for_each(|statement| self.statement(statement, &mut code));
        code.extend(statements.comments.iter().flat_map(|it| comments(&it.leading)));
        code
    }

    /// Appends a statement to `code`, and then its value alone.
    pub fn statement(&mut self, statement: &Node<L::Rule>, code: &mut Vec<Expr>) {
        if let Some(position) = code.iter().rposition(|part| !part.is_note()) {
            let (notes, value) = (code.split_off(position + 1), code.remove(position));
            flatten(value, code);
            code.extend(notes);
        }
        let mut lowered = self.expr(statement);
        let notes = statement.comments.as_deref().cloned().unwrap_or_default();
        code.extend(notes.blank_line_before.then(|| Kind::Note(Note::BlankLine).into()));
        match declared_function(&lowered) {
            Some(function) => self.program[function].comments = notes.leading,
            None => code.extend(comments(&notes.leading)),
        }
        while let Kind::Block(block @ Block { is_lexical: false, .. }) = &mut lowered.kind {
            std::mem::take(&mut block.statements).into_iter().for_each(|part| flatten(part, code));
            lowered = block.value.take().map_or(Expr::NULL, |value| *value);
        }
        code.push(lowered);
        code.extend(notes.trailing.map(|text| Kind::Note(Note::TrailingComment(text)).into()));
    }

    /// The same, without a value.
    pub fn effects(&mut self, statements: &Node<L::Rule>) -> Vec<Expr> {
        flattened(self.statements(statements))
    }
}

fn comments(lines: &[String]) -> impl Iterator<Item = Expr> {
    lines.iter().map(|line| Kind::Note(Note::Comment(line.clone())).into())
}

fn declared_function(statement: &Expr) -> Option<crate::ir::FunctionId> {
    match &statement.kind {
        Kind::Let(_, value) => match value.kind {
            Kind::Closure(function) => Some(function),
            _ => None,
        },
        Kind::Block(block) if !block.is_lexical => {
            block.statements.last().and_then(declared_function)
        }
        _ => None,
    }
}

/// A block whose value is that of the last statement.
pub fn valued(mut statements: Vec<Expr>) -> Block {
    let last = last_statement(&statements);
    let has_value = |&last: &usize| {
        !matches!(statements[last].kind, Kind::Let(..)) && !statements[last].diverges()
    };
    let Some(last) = last.filter(has_value) else {
        return Block { statements, value: None, is_lexical: true };
    };
    let value = Some(Box::new(statements.remove(last)));
    // Nothing can follow the value, so its comments go above it.
    for note in &mut statements[last..] {
        if let Kind::Note(Note::TrailingComment(text)) = &mut note.kind {
            note.kind = Kind::Note(Note::Comment(std::mem::take(text)));
        }
    }
    Block { statements, value, is_lexical: true }
}

/// Appends an expression whose value is not used, without the parts that only give the value.
pub fn flatten(mut expr: Expr, code: &mut Vec<Expr>) {
    match &mut expr.kind {
        Kind::Literal(_) | Kind::Var(_) => return,
        Kind::Block(block) if !block.is_lexical => return code.extend(parts(block)),
        Kind::Block(_) | Kind::If(..) | Kind::Try(..) => {
            for block in expr.blocks_mut() {
                let value = block.value.take();
                value.into_iter().for_each(|value| flatten(*value, &mut block.statements));
            }
        }
        _ => {}
    }
    code.push(expr);
}

fn parts(block: &mut Block) -> Vec<Expr> {
    let Block { mut statements, value, .. } = std::mem::take(block);
    statements.extend(value.map(|value| *value));
    flattened(statements)
}

pub fn flattened(statements: Vec<Expr>) -> Vec<Expr> {
    let mut code = Vec::with_capacity(statements.len());
    statements.into_iter().for_each(|statement| flatten(statement, &mut code));
    code
}
