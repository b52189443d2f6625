//! Operands: a primary expression with its prefix and postfix operators.

use super::declaration::{traits, typed_name};
use super::literal::{self, word_as_string};
use super::{Builder, Result, name, operator};
use crate::syntax::ast::{Argument, Catch, Entry, Expr, ExprKind, ListKind, MapKind};
use crate::syntax::tree::{Node, Rule};

impl Builder<'_> {
    pub(super) fn operand(&mut self, node: &Node) -> Result<Expr> {
        let parts: Vec<_> = node.children().collect();
        self.prefixed(&parts)
    }

    fn prefixed(&mut self, parts: &[Node]) -> Result<Expr> {
        let (first, rest) = (&parts[0], &parts[1..]);
        if first.rule() != Rule::prefix {
            return self.postfixed(first, rest);
        }
        let operand = Box::new(self.nested(first, |this| this.prefixed(rest))?);
        let span = first.span().to(operand.span);
        let op = first.first();
        let kind = match op.rule() {
            Rule::reference => ExprKind::Reference(operand),
            Rule::increment | Rule::decrement => {
                ExprKind::Step { op: operator::step(&op), postfix: false, target: operand }
            }
            _ => ExprKind::Unary { op: operator::unary(&op), operand },
        };
        Ok(Expr { kind, span })
    }

    fn postfixed(&mut self, primary: &Node, postfixes: &[Node]) -> Result<Expr> {
        self.chain(primary, postfixes.len(), |this| {
            let primary = this.primary(primary)?;
            postfixes.iter().try_fold(primary, |object, node| this.postfix(object, node))
        })
    }

    fn postfix(&mut self, object: Expr, node: &Node) -> Result<Expr> {
        let span = object.span.to(node.span());
        let object = Box::new(object);
        let kind = match node.rule() {
            Rule::arguments => ExprKind::Call { callee: object, args: self.arguments(node)? },
            Rule::member => ExprKind::Member { object, name: name(&node.first()) },
            Rule::dynamic_call => ExprKind::DynamicCall {
                object,
                method: Box::new(self.value(node)?),
                args: self.arguments(&node.get(Rule::arguments))?,
            },
            Rule::subscript => match node.find(Rule::slice) {
                Some(slice) => ExprKind::Slice {
                    object,
                    start: self.optional_value(node)?.map(Box::new),
                    length: self.optional_value(&slice)?.map(Box::new),
                },
                None => ExprKind::Index { object, index: Box::new(self.value(node)?) },
            },
            Rule::key_access => ExprKind::Key { object, key: Box::new(self.key(&node.first())?) },
            _ => ExprKind::Step { op: operator::step(node), postfix: true, target: object },
        };
        Ok(Expr { kind, span })
    }

    pub(super) fn primary(&mut self, node: &Node) -> Result<Expr> {
        let kind = match node.rule() {
            Rule::identifier | Rule::topic => ExprKind::Variable(name(node)),
            Rule::null => ExprKind::Null,
            Rule::boolean => ExprKind::Bool(node.has(Rule::truth)),
            Rule::number => ExprKind::Number(literal::number(node.text())),
            Rule::string => ExprKind::String(self.text(&node.first())?),
            Rule::bytes => ExprKind::Bytes(self.bytes(&node.first())?),
            Rule::template => self.template(node)?,
            Rule::regexp => self.regexp(node)?,
            Rule::array => ExprKind::List(ListKind::Array, self.values(node)?),
            Rule::set | Rule::empty_set => ExprKind::List(ListKind::Set, self.values(node)?),
            Rule::bag => ExprKind::List(ListKind::Bag, self.values(node)?),
            Rule::dict => ExprKind::Map(MapKind::Dict, self.entries(node)?),
            Rule::pair_list => ExprKind::Map(MapKind::PairList, self.entries(node)?),
            Rule::group => self.value(node)?.kind,
            Rule::floor_group | Rule::ceil_group => {
                ExprKind::Unary { op: operator::unary(node), operand: Box::new(self.value(node)?) }
            }
            Rule::new => self.nested(node, |this| this.construction(node))?,
            Rule::super_call => ExprKind::Super(self.arguments(&node.get(Rule::arguments))?),
            Rule::lambda | Rule::arrow_lambda | Rule::function_expression => {
                ExprKind::Function(Box::new(self.function(node)?))
            }
            Rule::declaration => ExprKind::Declare(Box::new(self.declaration(node)?)),
            Rule::do_block => ExprKind::Do(Box::new(self.body(node)?)),
            Rule::await_block => ExprKind::Await(Box::new(self.body(node)?)),
            Rule::spawn_block => ExprKind::Spawn(Box::new(self.body(node)?)),
            Rule::try_catch => ExprKind::Try {
                body: Box::new(self.body(node)?),
                catches: self.each(node, Rule::catch, Self::catch)?,
            },
            _ => node.unexpected(),
        };
        Ok(Expr { kind, span: self.span(node) })
    }

    fn construction(&mut self, node: &Node) -> Result<ExprKind> {
        let is_class = |part: &Node| !matches!(part.rule(), Rule::traits | Rule::arguments);
        let class: Vec<_> = node.children().skip(1).take_while(is_class).collect();
        Ok(ExprKind::New {
            class: Box::new(self.postfixed(&class[0], &class[1..])?),
            traits: traits(node),
            args: self.arguments(&node.get(Rule::arguments))?,
        })
    }

    fn catch(&mut self, node: &Node) -> Result<Catch> {
        let binding = node.find(Rule::caught).and_then(|caught| caught.find(Rule::binding));
        let (ty, name) = binding.as_ref().map(typed_name).unzip();
        Ok(Catch { ty: ty.flatten(), name, body: self.body(node)?, span: node.span() })
    }

    fn arguments(&mut self, node: &Node) -> Result<Vec<Argument>> {
        self.each(node, Rule::argument, |this, argument| {
            let mut parts = argument.children();
            let first = parts.next().expect("an argument is not empty");
            Ok(match (first.rule(), parts.next()) {
                (_, None) => Argument::Positional(this.expression(&first)?),
                (Rule::spread, Some(value)) => Argument::Spread(this.expression(&value)?),
                (_, Some(value)) => Argument::Named(this.entry(&first, &value)?),
            })
        })
    }

    fn entries(&mut self, node: &Node) -> Result<Vec<Entry>> {
        self.each(node, Rule::entry, |this, entry| {
            this.entry(&entry.first(), &entry.get(Rule::expression))
        })
    }

    fn entry(&mut self, key: &Node, value: &Node) -> Result<Entry> {
        Ok(Entry { key: self.key(key)?, value: self.expression(value)? })
    }

    /// A bare word stands for itself. Any other key is computed.
    pub(super) fn key(&mut self, node: &Node) -> Result<Expr> {
        match node.rule() {
            Rule::word => Ok(word_as_string(name(node))),
            Rule::expression => self.expression(node),
            _ => self.primary(node),
        }
    }
}
