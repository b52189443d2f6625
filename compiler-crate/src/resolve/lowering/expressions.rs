//! Expressions in general, and literals.

use super::Lowerer;
use super::blocks::Ending;
use crate::ir::{Expr, Kind, Literal, MapKind, Op, not};
use crate::resolve::builtins;
use crate::resolve::sugar::{self, rendered, truth};
use crate::source::Span;
use crate::syntax::ast::{
    self, BinaryOp, ExprKind, ListKind, Operator, TOPIC, TemplatePart, UnaryOp,
};

const REGEXP_FLAGS: &str = "gimsux";

impl Lowerer<'_> {
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Null => Expr::NULL,
            ExprKind::Bool(truth) => Literal::Bool(*truth).into(),
            ExprKind::Number(number) => Literal::Num(*number).into(),
            ExprKind::String(text) => Expr::text(text),
            ExprKind::Bytes(bytes) => Literal::Bytes(bytes.clone()).into(),
            ExprKind::Template(parts) => self.template(parts, span),
            ExprKind::Regexp { pattern, flags } => self.regexp(pattern, flags, expr.span),
            ExprKind::List(kind, items) => self.list(*kind, items, span),
            ExprKind::Map(kind, entries) => {
                let kind =
                    if *kind == ast::MapKind::Dict { MapKind::Dict } else { MapKind::PairList };
                Kind::Map(
                    kind,
                    entries
                        .iter()
                        .map(|entry| (self.key(&entry.key), self.expr(&entry.value)))
                        .collect(),
                )
                .into()
            }
            ExprKind::Variable(name) => self.read(name),

            ExprKind::Unary { op, operand } => self.unary(*op, operand),
            ExprKind::Binary { left, op, right } => {
                let left = self.expr(left);
                self.binary(left, *op, right)
            }
            ExprKind::Ternary { condition, then, otherwise } => {
                Expr::choice(self.condition(condition), self.expr(then), self.expr(otherwise))
            }
            ExprKind::Chain { .. } => self.chain(expr, Self::expr),
            ExprKind::Assign { target, op, value } => self.assignment(target, *op, value, true),
            ExprKind::Step { op, postfix, target } => self.step(*op, target, Some(*postfix)),
            ExprKind::Reference(target) => self.reference(target),

            ExprKind::Call { callee, args } => self.call(callee, args),
            ExprKind::Member { .. } => self.call(expr, &[]),
            ExprKind::DynamicCall { object, method, args } => {
                self.dynamic_call(object, method, args)
            }
            ExprKind::Super(args) => self.super_call(args, expr.span),
            ExprKind::New { class, traits, args } => self.construction(class, traits, args, span),
            ExprKind::Index { object, index } => {
                Expr::op(Op::Index, index.span, [self.expr(object), self.expr(index)])
            }
            ExprKind::Slice { object, start, length } => Expr::op(
                Op::Slice,
                span,
                [
                    self.expr(object),
                    self.optional(start.as_deref()),
                    self.optional(length.as_deref()),
                ],
            ),
            ExprKind::Key { object, key } => {
                Expr::op(Op::Key, key.span, [self.expr(object), self.key(key)])
            }

            ExprKind::Function(function) => self.described_lambda(function, expr.span),
            ExprKind::Declare(declaration) => self.declaration_expr(declaration),
            ExprKind::Do(block) => Kind::Block(self.block(block, Ending::Value)).into(),
            ExprKind::Await(block) => self.await_block(block, expr.span),
            ExprKind::Spawn(block) => self.spawn_block(block),
            ExprKind::Try { body, catches } => self.try_catch(body, catches, Ending::Value),
        }
    }

    /// An expression whose value nothing uses.
    pub(super) fn effect(&mut self, expr: &ast::Expr) -> Expr {
        match &expr.kind {
            ExprKind::Assign { target, op, value } => self.assignment(target, *op, value, false),
            ExprKind::Step { op, target, .. } => self.step(*op, target, None),
            ExprKind::Chain { .. } => self.chain(expr, Self::effect),
            ExprKind::Do(block) => Kind::Block(self.block(block, Ending::Discard)).into(),
            ExprKind::Try { body, catches } => self.try_catch(body, catches, Ending::Discard),
            _ => self.expr(expr),
        }
    }

    pub(super) fn optional(&mut self, expr: Option<&ast::Expr>) -> Expr {
        expr.map_or(Expr::NULL, |expr| self.expr(expr))
    }

    /// An expression as a Boolean.
    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Expr {
        truth(self.expr(expr), expr.span)
    }

    /// An expression as the String that is a key. Even a literal one has its span, for warnings.
    pub(super) fn key(&mut self, key: &ast::Expr) -> Expr {
        Expr { span: key.span, ..rendered(vec![self.expr(key)], key.span) }
    }

    /// `a ▷ b ▷ c`, as one block with a variable for each stage.
    fn chain(&mut self, whole: &ast::Expr, lower_last: fn(&mut Self, &ast::Expr) -> Expr) -> Expr {
        let (mut first, mut stages) = (whole, Vec::new());
        while let ExprKind::Chain { input, op_span, body } = &first.kind {
            stages.push((*op_span, body));
            first = input;
        }
        let (mut value, mut statements) = (self.expr(first), Vec::new());
        while let Some((span, body)) = stages.pop() {
            value = self.in_scope(|this| {
                let topic = this.scopes.declare_implicit(&mut this.program, TOPIC, "topic", span);
                statements.push(Kind::Let(topic, Box::new(value)).at(span));
                if stages.is_empty() { lower_last(this, body) } else { this.expr(body) }
            });
        }
        Expr::after(statements, value)
    }

    fn template(&mut self, parts: &[TemplatePart], span: Span) -> Expr {
        let parts = parts.iter().map(|part| match part {
            TemplatePart::Text(text) => Expr::text(text),
            TemplatePart::Expr(expr) => self.expr(expr),
        });
        rendered(parts.collect(), span)
    }

    fn regexp(&mut self, pattern: &[TemplatePart], flags: &str, span: Span) -> Expr {
        if let Some(flag) = flags.chars().find(|&flag| !REGEXP_FLAGS.contains(flag)) {
            let error = self.reporter.problem(span, format!("unknown regexp flag `{flag}`"));
            return self
                .reporter
                .report(error.with_help("`i` ignores case, and `g` finds every match"));
        }
        let pattern = self.template(pattern, span);
        match pattern.kind {
            Kind::Literal(Literal::Str(pattern)) => {
                Literal::Regexp { pattern, flags: flags.into() }.into()
            }
            _ => Expr::op(Op::NewRegexp, span, [pattern, Expr::word(flags)]),
        }
    }

    fn list(&mut self, kind: ListKind, items: &[ast::Expr], span: Span) -> Expr {
        let is_range = |item: &ast::Expr| matches!(&item.kind, ExprKind::Binary { op, .. } if op.kind == BinaryOp::Range);
        let runs = items.chunk_by(|a, b| !is_range(a) && !is_range(b)).map(|run| match run {
            [range] if is_range(range) => self.expr(range),
            _ => Kind::Array(run.iter().map(|item| self.expr(item)).collect()).into(),
        });
        let array = runs.reduce(|first, second| Expr::op(Op::JoinArrays, span, [first, second]));
        let array = array.unwrap_or(Kind::Array(Vec::new()).into());
        match kind {
            ListKind::Array => array,
            ListKind::Set => Expr::op(Op::ToSet, span, [array]),
            ListKind::Bag => Expr::op(Op::ToBag, span, [array]),
        }
    }

    fn unary(&mut self, op: Operator<UnaryOp>, operand: &ast::Expr) -> Expr {
        match (op.kind, &operand.kind) {
            (UnaryOp::Negate, ExprKind::Number(number)) => Literal::Num(-number).into(),
            _ => sugar::unary(op, self.expr(operand), operand.span),
        }
    }

    pub(super) fn binary(&mut self, left: Expr, op: Operator<BinaryOp>, right: &ast::Expr) -> Expr {
        let span = op.span;
        if let (BinaryOp::InstanceOf, ExprKind::Variable(class)) = (op.kind, &right.kind)
            && let (None, Some(ty)) =
                (self.scopes.visible(&class.text), builtins::value_type(&class.text))
        {
            self.note_use(class);
            return Expr::op(Op::HasType, span, [Literal::Type(ty).into(), left]);
        }
        match (op.kind, &right.kind) {
            (
                BinaryOp::Can,
                ExprKind::Variable(ast::Name { text: name, .. }) | ExprKind::String(name),
            ) => Expr::op(Op::HasMethod, span, [left, Literal::Name(name.clone()).into()]),
            (BinaryOp::Same, ExprKind::Null) => Expr::op(Op::IsNull, span, [left]),
            (BinaryOp::NotSame, ExprKind::Null) => not(Expr::op(Op::IsNull, span, [left])),
            (BinaryOp::ReplaceWith, _) => {
                let error = self
                    .reporter
                    .problem(op.span, "`->` between two values is only valid after `~=`");
                self.reporter.report(
                    error.with_help("to replace text, write `text ~= /pattern/ -> replacement`"),
                )
            }
            _ => {
                let right = self.expr(right);
                self.sugar().combine(left, op.kind, right, span)
            }
        }
    }
}
