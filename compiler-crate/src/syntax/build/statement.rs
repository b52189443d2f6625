//! Blocks, statements and control flow.

use super::declaration::mutability;
use super::{Builder, Result, name, operator};
use crate::source::Span;
use crate::syntax::ast::{
    BinaryOp, Block, Branch, Case, CaseTest, Command, Comments, Expr, ExprKind, For, If,
    Mutability, Name, Operator, Stmt, StmtKind, Switch, TOPIC, While,
};
use crate::syntax::tree::{Node, Rule};

/// A block that the source implies without braces.
pub fn block_of(span: Span, kind: StmtKind) -> Block {
    let comments = Comments::default();
    Block { statements: vec![Stmt { kind, comments, span }], end_comments: Vec::new(), span }
}

impl Builder<'_> {
    pub(super) fn block(&mut self, node: &Node) -> Result<Block> {
        let span = node.span();
        Ok(Block {
            statements: self.statements(node)?,
            end_comments: self.comments.take_before(span.end),
            span,
        })
    }

    /// The block that the grammar requires among the children of `parent`.
    pub(super) fn body(&mut self, parent: &Node) -> Result<Block> {
        self.block(&parent.get(Rule::block))
    }

    fn statements(&mut self, parent: &Node) -> Result<Vec<Stmt>> {
        let statements = self
            .nested(parent, |this| this.each_commented(parent, Rule::statement, Self::statement))?;
        let statement = |(kind, comments, span)| Stmt { kind, comments, span };
        Ok(statements.into_iter().map(statement).collect())
    }

    fn statement(&mut self, node: &Node) -> Result<StmtKind> {
        let head = node.first();
        let kind = self.unmodified(&head)?;
        let Some(modifier) = node.find(Rule::modifier) else {
            return Ok(kind);
        };
        let body = block_of(self.span(&head), kind);
        let keyword = modifier.first();
        Ok(match keyword.rule() {
            Rule::kw_for => StmtKind::For(topic_loop(keyword.span(), self.value(&modifier)?, body)),
            Rule::kw_while => StmtKind::While(While { condition: self.value(&modifier)?, body }),
            _ => {
                let condition = self.condition(&modifier, &modifier)?;
                StmtKind::If(If { branches: vec![Branch { condition, body }], otherwise: None })
            }
        })
    }

    fn unmodified(&mut self, node: &Node) -> Result<StmtKind> {
        Ok(match node.rule() {
            Rule::expression => StmtKind::Expr(self.expression(node)?),
            Rule::try_catch => StmtKind::Expr(self.primary(node)?),
            Rule::block => StmtKind::Block(self.block(node)?),
            Rule::declaration => StmtKind::Declare(self.declaration(node)?),
            Rule::unpack => StmtKind::Unpack(self.unpack(node)?),
            Rule::function => StmtKind::Function(self.named_function(node)?),
            Rule::class | Rule::trait_ => StmtKind::Class(self.class(node)?),
            Rule::import => StmtKind::Import(self.import(node)?),
            Rule::if_else => StmtKind::If(If {
                branches: self.each(node, Rule::branch, Self::branch)?,
                otherwise: self.otherwise(node)?,
            }),
            Rule::while_loop => StmtKind::While(While {
                condition: self.value(&node.get(Rule::group))?,
                body: self.body(node)?,
            }),
            Rule::for_loop => StmtKind::For(self.for_loop(node)?),
            Rule::switch => StmtKind::Switch(self.switch(node)?),
            Rule::return_ => StmtKind::Return(self.optional_value(node)?),
            Rule::kw_next => StmtKind::Next,
            Rule::kw_last => StmtKind::Last,
            Rule::kw_continue => StmtKind::Continue,
            Rule::raise if node.has(Rule::kw_throw) => StmtKind::Throw(self.value(node)?),
            Rule::raise => StmtKind::Die(self.value(node)?),
            Rule::command => StmtKind::Command(command(&node.first()), self.values(node)?),
            _ => node.unexpected(),
        })
    }

    /// The expression in `holder`, negated if `owner` begins with `unless`.
    pub(super) fn condition(&mut self, owner: &Node, holder: &Node) -> Result<Expr> {
        let (keyword, value) = (owner.first(), self.value(holder)?);
        if keyword.rule() != Rule::kw_unless {
            return Ok(value);
        }
        let span = value.span;
        let kind = ExprKind::Unary { op: operator::unary(&keyword), operand: Box::new(value) };
        Ok(Expr { kind, span })
    }

    fn branch(&mut self, node: &Node) -> Result<Branch> {
        Ok(Branch {
            condition: self.condition(node, &node.get(Rule::group))?,
            body: self.body(node)?,
        })
    }

    fn otherwise(&mut self, parent: &Node) -> Result<Option<Block>> {
        let node = parent.find(Rule::otherwise);
        node.map(|node| self.body(&node)).transpose()
    }

    fn for_loop(&mut self, node: &Node) -> Result<For> {
        let header = node.get(Rule::for_header);
        let mut for_loop = topic_loop(node.first().span(), self.value(&header)?, self.body(node)?);
        if let Some(variable) = header.find(Rule::identifier) {
            for_loop.mutability = mutability(&header);
            for_loop.variable = name(&variable);
        }
        for_loop.otherwise = self.otherwise(node)?;
        Ok(for_loop)
    }

    fn switch(&mut self, node: &Node) -> Result<Switch> {
        let header = node.get(Rule::switch_header);
        let subject = self.value(&header)?;
        let (defaults, cases): (Vec<_>, _) = self
            .each(&node.get(Rule::switch_body), Rule::case, Self::case)?
            .into_iter()
            .partition(|case| case.tests.is_empty());
        Ok(Switch {
            subject,
            comparator: comparator(&header),
            cases,
            // As in zuzu-rust, a later `default` replaces an earlier one.
            default: defaults.into_iter().next_back().map(|case| case.body),
        })
    }

    /// A `case`, or a `default` as a case without tests.
    fn case(&mut self, node: &Node) -> Result<Case> {
        let tests = self.each(node, Rule::case_test, |this, test| {
            Ok(CaseTest { comparator: comparator(test), value: this.value(test)? })
        })?;
        let span = self.span(node);
        let statements = self.statements(node)?;
        // Comments after a case's statements introduce the next case. In an empty case they say
        // why it is empty.
        let end = if statements.is_empty() { node.span().end } else { span.end };
        let end_comments = self.comments.take_before(end);
        Ok(Case { tests, body: Block { statements, end_comments, span }, span })
    }
}

/// A loop that names no variable, and so binds `^^`.
fn topic_loop(keyword: Span, iterable: Expr, body: Block) -> For {
    For {
        mutability: Some(Mutability::Const),
        variable: Name { text: TOPIC.to_owned(), span: keyword },
        iterable,
        body,
        otherwise: None,
    }
}

fn comparator(parent: &Node) -> Option<Operator<BinaryOp>> {
    let node = parent.find(Rule::comparator)?;
    Some(operator::binary(&node.first()))
}

fn command(keyword: &Node) -> Command {
    match keyword.rule() {
        Rule::kw_say => Command::Say,
        Rule::kw_print => Command::Print,
        Rule::kw_warn => Command::Warn,
        Rule::kw_debug => Command::Debug,
        Rule::kw_assert => Command::Assert,
        _ => keyword.unexpected(),
    }
}
