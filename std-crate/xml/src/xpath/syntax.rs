//! The syntax tree of an XPath, and its parser.

use zuzu_runtime::Str;
use zuzu_std_codec::nesting::Depth;

use super::axis::Axis;
use crate::characters::{continues_name, starts_name};

pub enum Expr {
    Number(f64),
    Text(Str),
    Negate(Box<Expr>),
    /// Operators of one level, applied from the left.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Call(String, Vec<Expr>),
    Path(Start, Vec<Step>),
}

pub enum Start {
    Root,
    Context,
    /// An expression, and the predicates that filter it.
    Filtered(Box<Expr>, Vec<Expr>),
}

pub struct Step {
    pub axis: Axis,
    pub test: Test,
    pub predicates: Vec<Expr>,
}

pub enum Test {
    Node,
    Text,
    Comment,
    /// With the target, if only one will do.
    Instruction(Option<Str>),
    AnyName,
    Name(String),
    /// A prefix, and a local name unless any will do.
    Prefixed(String, Option<String>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    LessOrEqual,
    Less,
    GreaterOrEqual,
    Greater,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Union,
}

/// The binary operators, loosest first. Negation comes just before the last level.
const LEVELS: [&[(&str, Operator)]; 7] = [
    &[("or", Operator::Or)],
    &[("and", Operator::And)],
    &[("=", Operator::Equal), ("!=", Operator::NotEqual)],
    &[
        ("<=", Operator::LessOrEqual),
        ("<", Operator::Less),
        (">=", Operator::GreaterOrEqual),
        (">", Operator::Greater),
    ],
    &[("+", Operator::Add), ("-", Operator::Subtract)],
    &[("*", Operator::Multiply), ("div", Operator::Divide), ("mod", Operator::Modulo)],
    &[("|", Operator::Union)],
];

type Parsed<T> = Result<T, String>;

pub fn parse(query: &str) -> Parsed<Expr> {
    let mut parser = Parser { rest: query.trim_start() };
    let expr = parser.expr(Depth::default())?;
    if parser.rest.is_empty() { Ok(expr) } else { Err(parser.expected("an operator")) }
}

#[derive(Clone, Copy)]
struct Parser<'a> {
    /// Never starts with white space.
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn advance(&mut self, len: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest.trim_start();
        taken
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest.starts_with(token);
        if found {
            self.advance(token.len());
        }
        found
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("'{token}'"))) }
    }

    fn expected(&self, what: &str) -> String {
        match self.rest {
            "" => format!("expected {what} at the end"),
            rest => format!("expected {what} at '{rest}'"),
        }
    }

    /// A name, with its prefix if it has one. In `prefix:*` the name ends with the colon.
    fn name(&mut self) -> Option<&'a str> {
        if !self.rest.starts_with(|c: char| c != ':' && starts_name(c)) {
            return None;
        }
        let end = self.rest.find(|c| !continues_name(c)).unwrap_or(self.rest.len());
        Some(self.advance(self.rest[..end].find("::").unwrap_or(end)))
    }

    fn expr(&mut self, depth: Depth) -> Parsed<Expr> {
        self.level(0, depth.deeper()?)
    }

    fn level(&mut self, level: usize, depth: Depth) -> Parsed<Expr> {
        let Some(operators) = LEVELS.get(level) else { return self.path(depth) };
        if level == LEVELS.len() - 1 && self.eat("-") {
            return Ok(Expr::Negate(Box::new(self.level(level, depth.deeper()?)?)));
        }
        let first = self.level(level + 1, depth)?;
        let mut others = Vec::new();
        while let Some(&(_, operator)) = operators.iter().find(|(spelling, _)| self.eat(spelling)) {
            others.push((operator, self.level(level + 1, depth)?));
        }
        Ok(if others.is_empty() { first } else { Expr::Chain(Box::new(first), others) })
    }

    fn path(&mut self, depth: Depth) -> Parsed<Expr> {
        let mut steps = Vec::new();
        let start = if let Some(primary) = self.primary(depth)? {
            let predicates = self.predicates(depth)?;
            if predicates.is_empty() && !self.rest.starts_with('/') {
                return Ok(primary);
            }
            Start::Filtered(Box::new(primary), predicates)
        } else if let Some(after) = self.rest.strip_prefix('/') {
            let starts_step = |c: char| starts_name(c) || "/.@*".contains(c);
            if !after.trim_start().starts_with(starts_step) {
                self.advance(1);
            }
            Start::Root
        } else {
            steps.push(self.step(depth)?);
            Start::Context
        };
        loop {
            if self.eat("//") {
                steps.push(Step::along(Axis::DescendantOrSelf));
            } else if !self.eat("/") {
                return Ok(Expr::Path(start, steps));
            }
            steps.push(self.step(depth)?);
        }
    }

    fn primary(&mut self, depth: Depth) -> Parsed<Option<Expr>> {
        if self.eat("(") {
            let inner = self.expr(depth)?;
            return self.expect(")").map(|()| Some(inner));
        }
        if let Some(text) = self.string()? {
            return Ok(Some(Expr::Text(text)));
        }
        if self.eat("$") {
            let name = self.name().ok_or_else(|| self.expected("a name"))?;
            return Err(format!("the variable ${name} has no value"));
        }
        let after_digits = self.rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let len = self.rest.len() - after_digits.len();
        if let Ok(number) = self.rest[..len].parse() {
            self.advance(len);
            return Ok(Some(Expr::Number(number)));
        }

        let mut ahead = *self;
        let Some(name) = ahead.name().filter(|name| kind_test(name).is_none() && ahead.eat("("))
        else {
            return Ok(None);
        };
        *self = ahead;
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() && !self.eat(",") {
                return Err(self.expected("',' or ')'"));
            }
            arguments.push(self.expr(depth)?);
        }
        Ok(Some(Expr::Call(name.to_owned(), arguments)))
    }

    fn string(&mut self) -> Parsed<Option<Str>> {
        let Some(quote) = self.rest.chars().next().filter(|c| matches!(c, '"' | '\'')) else {
            return Ok(None);
        };
        let len = self.rest[1..].find(quote).ok_or("a string is never closed")?;
        Ok(Some(self.advance(len + 2)[1..=len].into()))
    }

    fn step(&mut self, depth: Depth) -> Parsed<Step> {
        let mut step = if self.eat("..") {
            Step::along(Axis::Parent)
        } else if self.eat(".") {
            Step::along(Axis::Itself)
        } else {
            Step { axis: self.axis()?, test: self.test()?, predicates: Vec::new() }
        };
        step.predicates = self.predicates(depth)?;
        Ok(step)
    }

    fn axis(&mut self) -> Parsed<Axis> {
        let mut ahead = *self;
        match ahead.name().filter(|_| ahead.eat("::")) {
            Some(name) => {
                *self = ahead;
                Axis::named(name).ok_or_else(|| format!("there is no axis '{name}'"))
            }
            None if self.eat("@") => Ok(Axis::Attribute),
            None => Ok(Axis::Child),
        }
    }

    fn test(&mut self) -> Parsed<Test> {
        if self.eat("*") {
            return Ok(Test::AnyName);
        }
        let name = self.name().ok_or_else(|| self.expected("a name"))?;
        if let Some(prefix) = name.strip_suffix(':') {
            return self.expect("*").map(|()| Test::Prefixed(prefix.into(), None));
        }
        match kind_test(name).filter(|_| self.eat("(")) {
            Some(Test::Instruction(_)) if self.rest.starts_with(['"', '\'']) => {
                let target = self.string()?;
                self.expect(")").map(|()| Test::Instruction(target))
            }
            Some(test) => self.expect(")").map(|()| test),
            None => Ok(match name.split_once(':') {
                Some((prefix, local)) => Test::Prefixed(prefix.into(), Some(local.into())),
                None => Test::Name(name.into()),
            }),
        }
    }

    fn predicates(&mut self, depth: Depth) -> Parsed<Vec<Expr>> {
        let mut predicates = Vec::new();
        while self.eat("[") {
            predicates.push(self.expr(depth)?);
            self.expect("]")?;
        }
        Ok(predicates)
    }
}

fn kind_test(name: &str) -> Option<Test> {
    match name {
        "node" => Some(Test::Node),
        "text" => Some(Test::Text),
        "comment" => Some(Test::Comment),
        "processing-instruction" => Some(Test::Instruction(None)),
        _ => None,
    }
}

impl Step {
    fn along(axis: Axis) -> Step {
        Step { axis, test: Test::Node, predicates: Vec::new() }
    }
}
