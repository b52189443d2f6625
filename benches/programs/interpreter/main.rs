//! A library at work: tokenize, parse and run programs in a small language, over and over.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

const SAMPLES: &str = r##"
# Sorting, with the order given as a function.
def sort(list, before) {
  if size(list) <= 1 { return list; }
  var low = []; var high = []; var at = 1;
  while at < size(list) {
    if before(list[at], list[0]) { push(low, list[at]); } else { push(high, list[at]); }
    at = at + 1;
  }
  var sorted = push(sort(low, before), list[0]);
  for item in sort(high, before) { push(sorted, item); }
  return sorted;
}
var numbers = [];
while size(numbers) < 24 { seed = (seed * 75 + 74) % 65537; push(numbers, seed % 100); }
write(sort(numbers, def(a, b) { return a > b; }));
---
# Counting words.
var text = "the cat and the café and the \"naïve\" bird saw the cat ";
var counts = {}; var word = ""; var at = 0;
while at < size(text) {
  if text[at] != " " { word = word .. text[at]; }
  else { counts[word] = (counts[word] or 0) + 1; word = ""; }
  at = at + 1;
}
for key in keys(counts) { if counts[key] > 1 and not (key == "and") { write(key .. "\t" .. counts[key]); } }
---
# Closures and records.
def adder(step) { return def(n) { return n + step; }; }
def fib(n) { if n < 2 { return n; } return fib(n - 1) + fib(n - 2); }
var report = { fib: fib(7 + seed % 3), next: adder(-3)(seed), half: seed / 2, done: true, by: fib };
write(report);
write(report["fib"] / (seed % 2));
---
var sizes = [1, 2, 3];
write(sizes[0] + * 2);
"##;

type Result<T> = std::result::Result<T, String>;

// Lexer

const KEYWORDS: [&str; 14] = [
    "and", "def", "else", "false", "for", "if", "in", "nil", "not", "or", "return", "true", "var",
    "while",
];
const DIGRAPHS: [&str; 5] = ["==", "!=", "<=", ">=", ".."];
const PUNCTUATION: &str = "+-*/%<>=(){}[],;:";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    Text,
    Name,
    Symbol,
    End,
}

struct Token {
    kind: Kind,
    text: Rc<str>,
    line: u32,
}

struct Lexer<'a> {
    rest: &'a str,
    line: u32,
}

impl<'a> Lexer<'a> {
    fn tokens(mut self) -> Result<Vec<Token>> {
        let mut found = Vec::new();
        self.skip_blanks();
        while let Some(char) = self.peek() {
            found.push(self.read_token(char)?);
            self.skip_blanks();
        }
        found.push(self.token(Kind::End, ""));
        Ok(found)
    }

    fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        taken
    }

    fn advance(&mut self) -> Option<char> {
        let char = self.peek()?;
        self.line += u32::from(char == '\n');
        self.take(char.len_utf8());
        Some(char)
    }

    fn token(&self, kind: Kind, text: &str) -> Token {
        Token { kind, text: text.into(), line: self.line }
    }

    fn error(&self, problem: &str) -> String {
        format!("line {}: {problem}", self.line)
    }

    fn skip_blanks(&mut self) {
        loop {
            match self.peek() {
                Some('#') => _ = self.take_while(|c| c != '\n'),
                Some(' ' | '\t' | '\n') => _ = self.advance(),
                _ => break,
            }
        }
    }

    fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !accepts(c)).unwrap_or(self.rest.len()))
    }

    fn read_token(&mut self, first: char) -> Result<Token> {
        let (kind, text) = match first {
            '0'..='9' => (Kind::Number, self.take_while(|c| c.is_ascii_digit())),
            'a'..='z' | 'A'..='Z' | '_' => {
                let word = self.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
                (if KEYWORDS.contains(&word) { Kind::Symbol } else { Kind::Name }, word)
            }
            '"' => return self.read_string(),
            _ if DIGRAPHS.iter().any(|pair| self.rest.starts_with(pair)) => {
                (Kind::Symbol, self.take(2))
            }
            _ if PUNCTUATION.contains(first) => (Kind::Symbol, self.take(1)),
            _ => return Err(self.error(&format!("stray '{first}'"))),
        };
        Ok(self.token(kind, text))
    }

    fn read_string(&mut self) -> Result<Token> {
        let mut text = String::new();
        self.advance();
        loop {
            text.push(match self.advance() {
                None => return Err(self.error("the string never ends")),
                Some('"') => return Ok(self.token(Kind::Text, &text)),
                Some('\\') => match self.advance() {
                    Some('n') => '\n',
                    Some('t') => '\t',
                    Some(char @ ('"' | '\\')) => char,
                    _ => return Err(self.error("unknown escape")),
                },
                Some(char) => char,
            });
        }
    }
}

// Values

type Table = HashMap<Rc<str>, Value>;
type Action = dyn Fn(&[Value]) -> Result<Value>;

#[derive(Clone)]
enum Value {
    Nil,
    Boolean(bool),
    Number(f64),
    Text(Rc<str>),
    List(Rc<RefCell<Vec<Value>>>),
    Table(Rc<RefCell<Table>>),
    Builtin(Rc<Builtin>),
    Closure(Rc<Lambda>, Rc<Scope>),
}

struct Builtin {
    name: &'static str,
    arity: usize,
    action: Box<Action>,
}

struct Scope {
    parent: Option<Rc<Scope>>,
    variables: RefCell<Table>,
}

impl Scope {
    fn new(parent: Option<&Rc<Self>>) -> Rc<Self> {
        Rc::new(Self { parent: parent.cloned(), variables: RefCell::default() })
    }

    fn declare(&self, name: &Rc<str>, value: Value) {
        self.variables.borrow_mut().insert(name.clone(), value);
    }

    fn outer(&self, name: &str) -> Result<&Self> {
        self.parent.as_deref().ok_or_else(|| format!("{name} is not declared"))
    }

    fn lookup(&self, name: &str) -> Result<Value> {
        match self.variables.borrow().get(name) {
            Some(value) => Ok(value.clone()),
            None => self.outer(name)?.lookup(name),
        }
    }

    fn assign(&self, name: &str, value: Value) -> Result<()> {
        match self.variables.borrow_mut().get_mut(name) {
            Some(variable) => *variable = value,
            None => self.outer(name)?.assign(name, value)?,
        }
        Ok(())
    }
}

impl Value {
    fn list(items: Vec<Self>) -> Self {
        Self::List(Rc::new(RefCell::new(items)))
    }

    fn is_true(&self) -> bool {
        !matches!(self, Self::Nil | Self::Boolean(false))
    }

    fn as_number(&self) -> Result<f64> {
        match self {
            Self::Number(number) => Ok(*number),
            _ => Err(format!("{self} is not a number")),
        }
    }

    fn as_position(&self, length: usize) -> Result<usize> {
        let at = self.as_number()?;
        if at < 0.0 || at >= length as f64 {
            return Err(format!("there is no element {at}"));
        }
        Ok(at as usize)
    }

    fn to_key(&self) -> Rc<str> {
        match self {
            Self::Text(text) => text.clone(),
            _ => self.to_string().into(),
        }
    }

    fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Nil, Self::Nil) => true,
            (Self::Boolean(a), Self::Boolean(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a == b,
            _ => false,
        }
    }

    fn element(&self, which: &Self) -> Result<Self> {
        Ok(match self {
            Self::Table(table) => table.borrow().get(&which.to_key()).cloned().unwrap_or(Self::Nil),
            Self::List(list) => list.borrow()[which.as_position(list.borrow().len())?].clone(),
            Self::Text(text) => {
                let mut chars = text.split_inclusive(|_| true);
                let at = which.as_position(text.chars().count())?;
                Self::Text(chars.nth(at).unwrap_or_default().into())
            }
            _ => return Err(format!("{self} has no elements")),
        })
    }

    fn set_element(&self, which: &Self, value: Self) -> Result<()> {
        match self {
            Self::Table(table) => _ = table.borrow_mut().insert(which.to_key(), value),
            Self::List(list) => {
                let at = which.as_position(list.borrow().len())?;
                list.borrow_mut()[at] = value;
            }
            _ => return Err(format!("{self} cannot be changed")),
        }
        Ok(())
    }

    fn call(&self, args: Vec<Self>) -> Result<Self> {
        let check = |name: &str, arity: usize| match args.len() {
            count if count == arity => Ok(()),
            count => Err(format!("{name} takes {arity} arguments, not {count}")),
        };
        match self {
            Self::Builtin(builtin) => {
                check(builtin.name, builtin.arity)?;
                (builtin.action)(&args)
            }
            Self::Closure(lambda, scope) => {
                check(&lambda.name, lambda.parameters.len())?;
                let inner = Scope::new(Some(scope));
                for (parameter, arg) in lambda.parameters.iter().zip(args) {
                    inner.declare(parameter, arg);
                }
                Ok(execute(&lambda.body, &inner)?.unwrap_or(Self::Nil))
            }
            _ => Err(format!("{self} cannot be called")),
        }
    }
}

fn sorted_keys(table: &Table) -> Vec<Rc<str>> {
    let mut keys: Vec<_> = table.keys().cloned().collect();
    keys.sort();
    keys
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nil => f.write_str("nil"),
            Self::Boolean(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::List(list) => {
                let items: Vec<_> = list.borrow().iter().map(Self::to_string).collect();
                write!(f, "[{}]", items.join(", "))
            }
            Self::Table(table) => {
                let table = table.borrow();
                let entry = |key| format!("{key}: {}", table[&key]);
                let entries: Vec<_> = sorted_keys(&table).into_iter().map(entry).collect();
                write!(f, "{{{}}}", entries.join(", "))
            }
            Self::Builtin(builtin) => write!(f, "<{}>", builtin.name),
            Self::Closure(lambda, _) => write!(f, "<{}>", lambda.name),
        }
    }
}

// Nodes

struct Lambda {
    name: Rc<str>,
    parameters: Vec<Rc<str>>,
    body: Vec<Statement>,
}

enum Expression {
    Literal(Value),
    Variable(Rc<str>),
    List(Vec<Expression>),
    Table(Vec<(Rc<str>, Expression)>),
    Lambda(Rc<Lambda>),
    Unary(&'static str, Box<Expression>),
    Logical(Rc<str>, Box<Expression>, Box<Expression>),
    Binary(Rc<str>, Box<Expression>, Box<Expression>),
    Element(Box<Expression>, Box<Expression>),
    Call(Box<Expression>, Vec<Expression>),
}

enum Statement {
    Expression(Expression),
    Declaration(Rc<str>, Expression),
    Assignment(Expression, Expression),
    Return(Expression),
    Conditional(Expression, Vec<Statement>, Vec<Statement>),
    While(Expression, Vec<Statement>),
    For(Rc<str>, Expression, Vec<Statement>),
}

fn calculate(operator: &str, a: f64, b: f64) -> Result<Value> {
    Ok(match operator {
        "+" => Value::Number(a + b),
        "-" => Value::Number(a - b),
        "*" => Value::Number(a * b),
        "<" => Value::Boolean(a < b),
        ">" => Value::Boolean(a > b),
        "<=" => Value::Boolean(a <= b),
        ">=" => Value::Boolean(a >= b),
        _ if b == 0.0 => return Err("division by zero".into()),
        "/" => Value::Number((a / b).floor()),
        _ => Value::Number(a % b),
    })
}

fn evaluate_all(items: &[Expression], scope: &Rc<Scope>) -> Result<Vec<Value>> {
    items.iter().map(|item| item.evaluate(scope)).collect()
}

impl Expression {
    fn evaluate(&self, scope: &Rc<Scope>) -> Result<Value> {
        Ok(match self {
            Self::Literal(value) => value.clone(),
            Self::Variable(name) => scope.lookup(name)?,
            Self::List(items) => Value::list(evaluate_all(items, scope)?),
            Self::Table(entries) => {
                let mut table = Table::new();
                for (key, value) in entries {
                    table.insert(key.clone(), value.evaluate(scope)?);
                }
                Value::Table(Rc::new(RefCell::new(table)))
            }
            Self::Lambda(lambda) => Value::Closure(lambda.clone(), scope.clone()),
            Self::Unary("not", operand) => Value::Boolean(!operand.evaluate(scope)?.is_true()),
            Self::Unary(_, operand) => Value::Number(0.0 - operand.evaluate(scope)?.as_number()?),
            Self::Logical(operator, left, right) => {
                let value = left.evaluate(scope)?;
                if value.is_true() == (&**operator == "or") {
                    value
                } else {
                    right.evaluate(scope)?
                }
            }
            Self::Binary(operator, left, right) => {
                let (a, b) = (left.evaluate(scope)?, right.evaluate(scope)?);
                match &**operator {
                    "==" => Value::Boolean(a.equals(&b)),
                    "!=" => Value::Boolean(!a.equals(&b)),
                    ".." => Value::Text(format!("{a}{b}").into()),
                    _ => calculate(operator, a.as_number()?, b.as_number()?)?,
                }
            }
            Self::Element(owner, key) => owner.evaluate(scope)?.element(&key.evaluate(scope)?)?,
            Self::Call(callee, args) => callee.evaluate(scope)?.call(evaluate_all(args, scope)?)?,
        })
    }

    fn store(&self, scope: &Rc<Scope>, value: Value) -> Result<()> {
        match self {
            Self::Variable(name) => scope.assign(name, value),
            Self::Element(owner, key) => {
                owner.evaluate(scope)?.set_element(&key.evaluate(scope)?, value)
            }
            _ => Err("only a variable or an element can be assigned".into()),
        }
    }
}

impl Statement {
    /// Gives the value that the function is to return, if this statement ends it.
    fn execute(&self, scope: &Rc<Scope>) -> Result<Option<Value>> {
        match self {
            Self::Expression(expression) => _ = expression.evaluate(scope)?,
            Self::Declaration(name, value) => scope.declare(name, value.evaluate(scope)?),
            Self::Assignment(target, value) => target.store(scope, value.evaluate(scope)?)?,
            Self::Return(value) => return value.evaluate(scope).map(Some),
            Self::Conditional(condition, consequence, alternative) => {
                let holds = condition.evaluate(scope)?.is_true();
                return execute(if holds { consequence } else { alternative }, scope);
            }
            Self::While(condition, body) => {
                while condition.evaluate(scope)?.is_true() {
                    if let Some(value) = execute(body, scope)? {
                        return Ok(Some(value));
                    }
                }
            }
            Self::For(name, list, body) => {
                let items = match list.evaluate(scope)? {
                    Value::List(items) => items.borrow().clone(),
                    other => return Err(format!("{other} is not a list")),
                };
                for item in items {
                    let inner = Scope::new(Some(scope));
                    inner.declare(name, item);
                    if let Some(value) = execute(body, &inner)? {
                        return Ok(Some(value));
                    }
                }
            }
        }
        Ok(None)
    }
}

fn execute(block: &[Statement], scope: &Rc<Scope>) -> Result<Option<Value>> {
    block.iter().find_map(|statement| statement.execute(scope).transpose()).transpose()
}

// Parser

fn precedence(operator: &str) -> u8 {
    match operator {
        "or" => 1,
        "and" => 2,
        "==" | "!=" | "<" | ">" | "<=" | ">=" => 3,
        ".." => 4,
        "+" | "-" => 5,
        "*" | "/" | "%" => 6,
        _ => 0,
    }
}

struct Parser {
    tokens: Vec<Token>,
    position: usize,
}

impl Parser {
    fn program(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while self.peek().kind != Kind::End {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn peek(&self) -> &Token {
        &self.tokens[self.position]
    }

    fn advance(&mut self) -> Rc<str> {
        self.position += 1;
        self.tokens[self.position - 1].text.clone()
    }

    fn accept(&mut self, symbol: &str) -> bool {
        let found = self.peek().kind == Kind::Symbol && &*self.peek().text == symbol;
        self.position += usize::from(found);
        found
    }

    fn expected(&self, what: &str) -> String {
        match self.peek() {
            Token { kind: Kind::End, line, .. } => {
                format!("line {line}: expected {what} before the end")
            }
            Token { text, line, .. } => format!("line {line}: expected {what} before '{text}'"),
        }
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.accept(symbol) { Ok(()) } else { Err(self.expected(&format!("'{symbol}'"))) }
    }

    fn name(&mut self) -> Result<Rc<str>> {
        if self.peek().kind == Kind::Name {
            Ok(self.advance())
        } else {
            Err(self.expected("a name"))
        }
    }

    /// Items between commas, up to the closing bracket.
    fn list<T>(&mut self, closer: &str, read_item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.accept(closer) {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(read_item(self)?);
        }
        Ok(items)
    }

    fn block(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        self.expect("{")?;
        while !self.accept("}") {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Result<Statement> {
        Ok(if self.accept("if") {
            self.conditional()?
        } else if self.accept("while") {
            Statement::While(self.expression()?, self.block()?)
        } else if self.accept("for") {
            let name = self.name()?;
            self.expect("in")?;
            Statement::For(name, self.expression()?, self.block()?)
        } else if self.accept("def") {
            let name = self.name()?;
            Statement::Declaration(name.clone(), self.lambda(name)?)
        } else {
            let statement = self.simple_statement()?;
            self.expect(";")?;
            statement
        })
    }

    fn simple_statement(&mut self) -> Result<Statement> {
        if self.accept("return") {
            return Ok(Statement::Return(self.expression()?));
        }
        if self.accept("var") {
            let name = self.name()?;
            self.expect("=")?;
            return Ok(Statement::Declaration(name, self.expression()?));
        }
        let target = self.expression()?;
        if self.accept("=") {
            return Ok(Statement::Assignment(target, self.expression()?));
        }
        Ok(Statement::Expression(target))
    }

    fn conditional(&mut self) -> Result<Statement> {
        let (condition, consequence) = (self.expression()?, self.block()?);
        let mut alternative = Vec::new();
        if self.accept("else") {
            alternative = if self.accept("if") { vec![self.conditional()?] } else { self.block()? };
        }
        Ok(Statement::Conditional(condition, consequence, alternative))
    }

    fn lambda(&mut self, name: Rc<str>) -> Result<Expression> {
        self.expect("(")?;
        let parameters = self.list(")", Self::name)?;
        Ok(Expression::Lambda(Rc::new(Lambda { name, parameters, body: self.block()? })))
    }

    fn expression(&mut self) -> Result<Expression> {
        self.operators(1)
    }

    fn operators(&mut self, loosest: u8) -> Result<Expression> {
        let mut left = self.unary()?;
        while self.peek().kind == Kind::Symbol {
            let level = precedence(&self.peek().text);
            if level < loosest {
                break;
            }
            let operator = self.advance();
            let node =
                if level <= precedence("and") { Expression::Logical } else { Expression::Binary };
            left = node(operator, left.into(), self.operators(level + 1)?.into());
        }
        Ok(left)
    }

    fn unary(&mut self) -> Result<Expression> {
        for operator in ["-", "not"] {
            if self.accept(operator) {
                return Ok(Expression::Unary(operator, self.unary()?.into()));
            }
        }
        let mut operand = self.primary()?;
        loop {
            if self.accept("(") {
                operand = Expression::Call(operand.into(), self.list(")", Self::expression)?);
            } else if self.accept("[") {
                operand = Expression::Element(operand.into(), self.expression()?.into());
                self.expect("]")?;
            } else {
                return Ok(operand);
            }
        }
    }

    fn entry(&mut self) -> Result<(Rc<str>, Expression)> {
        let key = self.name()?;
        self.expect(":")?;
        Ok((key, self.expression()?))
    }

    fn primary(&mut self) -> Result<Expression> {
        let kind = self.peek().kind;
        Ok(match kind {
            Kind::Number => {
                Expression::Literal(Value::Number(self.advance().parse().expect("digits")))
            }
            Kind::Text => Expression::Literal(Value::Text(self.advance())),
            Kind::Name => Expression::Variable(self.advance()),
            _ if self.accept("true") => Expression::Literal(Value::Boolean(true)),
            _ if self.accept("false") => Expression::Literal(Value::Boolean(false)),
            _ if self.accept("nil") => Expression::Literal(Value::Nil),
            _ if self.accept("def") => self.lambda("lambda".into())?,
            _ if self.accept("[") => Expression::List(self.list("]", Self::expression)?),
            _ if self.accept("{") => Expression::Table(self.list("}", Self::entry)?),
            _ if self.accept("(") => {
                let inner = self.expression()?;
                self.expect(")")?;
                inner
            }
            _ => return Err(self.expected("a value")),
        })
    }
}

// Running

fn size(args: &[Value]) -> Result<Value> {
    let size = match &args[0] {
        Value::Text(text) => text.chars().count(),
        Value::List(list) => list.borrow().len(),
        Value::Table(table) => table.borrow().len(),
        other => return Err(format!("{other} has no size")),
    };
    Ok(Value::Number(size as f64))
}

fn push(args: &[Value]) -> Result<Value> {
    let Value::List(list) = &args[0] else { return Err(format!("{} is not a list", args[0])) };
    list.borrow_mut().push(args[1].clone());
    Ok(args[0].clone())
}

fn keys(args: &[Value]) -> Result<Value> {
    let Value::Table(table) = &args[0] else { return Err(format!("{} is not a table", args[0])) };
    Ok(Value::list(sorted_keys(&table.borrow()).into_iter().map(Value::Text).collect()))
}

/// Returns the lines that the program prints, and then its error if it has one.
fn run(source: &str, inputs: Table) -> Vec<String> {
    let output = Rc::new(RefCell::new(Vec::new()));
    let lines = output.clone();
    let write = move |args: &[Value]| {
        lines.borrow_mut().push(args[0].to_string());
        Ok(Value::Nil)
    };
    let builtins = [
        Builtin { name: "size", arity: 1, action: Box::new(size) },
        Builtin { name: "push", arity: 2, action: Box::new(push) },
        Builtin { name: "keys", arity: 1, action: Box::new(keys) },
        Builtin { name: "write", arity: 1, action: Box::new(write) },
    ];
    let globals = Rc::new(Scope { parent: None, variables: RefCell::new(inputs) });
    for builtin in builtins {
        globals.declare(&builtin.name.into(), Value::Builtin(Rc::new(builtin)));
    }
    let outcome = Lexer { rest: source, line: 1 }
        .tokens()
        .and_then(|tokens| Parser { tokens, position: 0 }.program())
        .and_then(|program| execute(&program, &globals));
    if let Err(message) = outcome {
        output.borrow_mut().push(format!("error: {message}"));
    }
    // Functions hold the scope that holds them, so a finished scope must let go.
    globals.variables.take();
    output.take()
}

fn main() {
    let rounds: u32 = std::env::args().nth(1).map_or(1500, |arg| arg.parse().expect("a size"));
    let mut characters = 0;
    for seed in 1..=rounds {
        for source in SAMPLES.split("---") {
            for line in run(source, Table::from([("seed".into(), Value::Number(seed.into()))])) {
                characters += line.chars().count();
                if seed == rounds {
                    println!("{line}");
                }
            }
        }
    }
    println!("{characters} characters in all");
}
