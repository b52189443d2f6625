//! From text to [`Expr`].

use std::iter::Peekable;

use pest::Parser;
use pest::error::ErrorVariant;
use zuzu_runtime::prelude::*;

use super::syntax::{Axis, Call, Form, Step};
use super::{Dialect, Expr, Operator};
use crate::grammar::{failure_offset, on_parser_stack};

/// How deep brackets may nest.
const MAX_NESTING: usize = 64;

/// How many operators one expression may have, with those of the expressions around it. This
/// bounds the depth of the tree.
const MAX_OPERATORS: usize = 500;

#[derive(pest_derive::Parser)]
#[grammar = "zpath/zpath.pest"]
struct Grammar;

type Pair<'s> = pest::iterators::Pair<'s, Rule>;
type Pairs<'s> = Peekable<pest::iterators::Pairs<'s, Rule>>;

/// The terms of a path, which commas separate.
pub fn parse(source: &str, dialect: &Dialect) -> Result<Vec<Expr>> {
    on_parser_stack(|| {
        let builder = Builder { source, dialect, nesting: 0, operators: 0 };
        let terms = Grammar::parse(Rule::query, source).map_err(|error| match error.variant {
            // The only custom error is that the stack is full.
            ErrorVariant::CustomError { .. } => too_deep(),
            ErrorVariant::ParsingError { .. } => builder.unexpected(failure_offset(&error)),
        })?;
        if let Some(rest) = terms.clone().flatten().find(|pair| pair.as_rule() == Rule::unclosed) {
            return Err(builder.unexpected(rest.as_span().start()));
        }
        builder.expressions(terms.filter(|term| term.as_rule() != Rule::EOI))
    })
}

fn too_deep() -> Thrown {
    Thrown::new(format!("Path nests brackets more than {MAX_NESTING} deep"))
}

/// Builds the parts of one expression.
#[derive(Clone, Copy)]
struct Builder<'s> {
    source: &'s str,
    dialect: &'s Dialect,
    nesting: usize,
    operators: usize,
}

impl<'s> Builder<'s> {
    fn expressions(self, pairs: impl Iterator<Item = Pair<'s>>) -> Result<Vec<Expr>> {
        pairs.map(|pair| self.expression(pair)).collect()
    }

    fn expression(self, pair: Pair<'s>) -> Result<Expr> {
        if self.nesting > MAX_NESTING {
            return Err(too_deep());
        }
        let parts = pair.into_inner();
        let inner = Self { nesting: self.nesting + 1, ..self }.with_operators(parts.len() / 2)?;
        let mut parts = parts.peekable();
        let expression = inner.conditional(&mut parts)?;
        let Some(stray) = parts.next() else { return Ok(expression) };
        let end = if self.nesting == 0 { "EOF" } else { "a closing bracket" };
        let (found, source) = (stray.as_str(), self.source);
        Err(Thrown::new(format!("Expected {end} or an operator, got '{found}' in path: {source}")))
    }

    fn with_operators(self, count: usize) -> Result<Self> {
        let operators = self.operators + count;
        if operators > MAX_OPERATORS {
            return Err(Thrown::new(format!("Path chains more than {MAX_OPERATORS} operators")));
        }
        Ok(Self { operators, ..self })
    }

    fn conditional(self, parts: &mut Pairs<'s>) -> Result<Expr> {
        let first = self.operation(parts, f64::MIN)?;
        if self.take(parts, "?")? {
            let then = self.conditional(parts)?;
            if !self.take(parts, ":")? {
                return Err(Thrown::new(format!(
                    "Expected ':' after '?' in path: {}",
                    self.source
                )));
            }
            Ok(Expr::Conditional(Box::new([first, then, self.conditional(parts)?])))
        } else if self.dialect.has_fallback && self.take(parts, "?:")? {
            Ok(Expr::Fallback(Box::new([first, self.conditional(parts)?])))
        } else {
            Ok(first)
        }
    }

    fn take(self, parts: &mut Pairs<'s>, mark: &str) -> Result<bool> {
        let Some(pair) = parts.next_if(|pair| pair.as_str() == mark) else { return Ok(false) };
        self.expect_spaces(&pair, if mark == "?:" { "Elvis" } else { "Ternary" }).map(|()| true)
    }

    /// Precedence climbing, over the operators that bind at least as tightly as `floor`.
    fn operation(self, parts: &mut Pairs<'s>, floor: f64) -> Result<Expr> {
        let mut left = self.operand(next(parts))?;
        while let Some(operator) = parts
            .peek()
            .and_then(|pair| self.dialect.operator(Form::Infix, pair.as_str()))
            .filter(|operator| operator.precedence >= floor)
        {
            let pair = next(parts);
            if operator.needs_spaces {
                self.expect_spaces(&pair, "Binary")?;
            }
            let tighter = if operator.groups_right { 0.0 } else { 1.0 };
            let right = self.operation(parts, operator.precedence + tighter)?;
            left = apply(operator, &pair, vec![left, right]);
        }
        Ok(left)
    }

    fn operand(self, pair: Pair<'s>) -> Result<Expr> {
        let mut parts = pair.into_inner().rev();
        let primary = next(&mut parts);
        let primary = self.with_operators(parts.len())?.primary(primary)?;
        parts.try_fold(primary, |operand, prefix| {
            let operator = self.dialect.operator(Form::Prefix, prefix.as_str());
            let operator = operator.ok_or_else(|| self.unexpected(prefix.as_span().start()))?;
            Ok(apply(operator, &prefix, vec![operand]))
        })
    }

    fn primary(self, pair: Pair<'s>) -> Result<Expr> {
        Ok(match pair.as_rule() {
            Rule::number => Expr::Literal(number(&pair)?.into()),
            Rule::text => Expr::Literal(unescape(pair.as_str(), control_character).into()),
            Rule::call => Expr::Call(self.call(pair)?),
            Rule::path => {
                Expr::Path(pair.into_inner().map(|step| self.step(step)).collect::<Result<_>>()?)
            }
            _ => self.expression(pair)?,
        })
    }

    fn call(self, pair: Pair<'s>) -> Result<Box<Call>> {
        let mut parts = pair.into_inner();
        let name = name(&next(&mut parts));
        let body = self.dialect.function(name.as_str()).into();
        Ok(Box::new(Call { form: Form::Function, name, operands: self.expressions(parts)?, body }))
    }

    fn step(self, pair: Pair<'s>) -> Result<Step> {
        let rule = pair.as_rule();
        let mut parts = pair.into_inner();
        let axis = match rule {
            Rule::root => Axis::Root,
            Rule::filtered_current => Axis::Current,
            Rule::filtered_children => Axis::Children,
            _ => self.axis(next(&mut parts))?,
        };
        Ok(Step { axis, filters: self.expressions(parts)? })
    }

    fn axis(self, pair: Pair<'s>) -> Result<Axis> {
        Ok(match pair.as_rule() {
            Rule::ancestors => Axis::Ancestors,
            Rule::parent => Axis::Parent,
            Rule::current => Axis::Current,
            Rule::descendants => Axis::Descendants,
            Rule::children => Axis::Children,
            Rule::call => Axis::Call(self.call(pair)?),
            Rule::named => {
                let mut parts = pair.into_inner();
                let name = name(&next(&mut parts));
                Axis::Named(name, parts.next().as_ref().map(number).transpose()?)
            }
            _ => Axis::Index(number(&pair)?),
        })
    }

    fn expect_spaces(self, pair: &Pair, kind: &str) -> Result<()> {
        let span = pair.as_span();
        if self.source[..span.start()].ends_with(char::is_whitespace)
            && self.source[span.end()..].starts_with(char::is_whitespace)
        {
            return Ok(());
        }
        let spelling = pair.as_str();
        Err(Thrown::new(format!("{kind} operator '{spelling}' requires whitespace around it")))
    }

    fn unexpected(self, offset: usize) -> Thrown {
        let source = self.source;
        let (before, rest) = source.split_at(offset);
        let position = before.chars().count();
        Thrown::new(match rest.split_whitespace().next() {
            Some(token) => {
                format!("Unexpected token '{token}' at position {position} of path: {source}")
            }
            None => format!("Unexpected end of path: {source}"),
        })
    }
}

fn next<'s>(parts: &mut impl Iterator<Item = Pair<'s>>) -> Pair<'s> {
    parts.next().expect("the grammar has a part here")
}

fn apply(operator: &Operator, spelling: &Pair, operands: Vec<Expr>) -> Expr {
    let name = spelling.as_str().into();
    Expr::Call(Box::new(Call {
        form: operator.form,
        name,
        operands,
        body: operator.builtin.into(),
    }))
}

fn number(pair: &Pair) -> Result<f64> {
    Value::from(pair.as_str()).to_num()
}

fn name(pair: &Pair) -> Str {
    unescape(pair.as_str(), |character| character)
}

fn control_character(escaped: char) -> char {
    match escaped {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        other => other,
    }
}

/// Replaces each backslash and the character after it with the `meaning` of that character.
fn unescape(text: &str, meaning: fn(char) -> char) -> Str {
    let mut characters = text.chars();
    let unescaped = std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next().map(meaning),
        plain => Some(plain),
    });
    unescaped.collect::<String>().into()
}
