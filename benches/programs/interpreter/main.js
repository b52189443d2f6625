// A library at work: tokenize, parse and run programs in a small language, over and over.

const SAMPLES = String.raw`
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
`.split("---");

// Errors

// A script's exception records one place, not a stack, so Node is spared collecting one.
Error.stackTraceLimit = undefined;

class PebbleError extends Error {}
class ParseError extends PebbleError {}
class RunError extends PebbleError {}

const parseError = (line, problem) => new ParseError(`line ${line}: ${problem}`);

// Lexer

const KEYWORDS = new Set("and def else false for if in nil not or return true var while".split(" "));
const DIGRAPHS = new Set(["==", "!=", "<=", ">=", ".."]);
const PUNCTUATION = "+-*/%<>=(){}[],;:";
const ESCAPES = { n: "\n", t: "\t", '"': '"', "\\": "\\" };

class Token {
  constructor(kind, text, line) {
    this.kind = kind;
    this.text = text;
    this.line = line;
  }

  describe() {
    return this.kind === "end" ? "the end" : `'${this.text}'`;
  }
}

const isDigit = (char) => char >= "0" && char <= "9";
const isLetter = (char) => (char >= "a" && char <= "z") || (char >= "A" && char <= "Z") || char === "_";

class Lexer {
  constructor(source) {
    this.source = source;
    this.position = 0;
    this.line = 1;
  }

  tokens() {
    const found = [];
    this.skipBlanks();
    while (!this.atEnd()) {
      found.push(this.readToken());
      this.skipBlanks();
    }
    found.push(this.token("end", ""));
    return found;
  }

  atEnd() {
    return this.position >= this.source.length;
  }

  peek() {
    return this.atEnd() ? "" : this.source[this.position];
  }

  advance() {
    const char = this.peek();
    if (char === "\n") this.line++;
    this.position++;
    return char;
  }

  token(kind, text) {
    return new Token(kind, text, this.line);
  }

  skipBlanks() {
    while (!this.atEnd()) {
      const char = this.peek();
      if (char === "#") this.takeWhile((c) => c !== "\n");
      else if (char === " " || char === "\t" || char === "\n") this.advance();
      else break;
    }
  }

  takeWhile(accepts) {
    const start = this.position;
    while (!this.atEnd() && accepts(this.peek())) this.position++;
    return this.source.slice(start, this.position);
  }

  readToken() {
    const char = this.peek();
    if (isDigit(char)) return this.token("number", this.takeWhile(isDigit));
    if (isLetter(char)) return this.readWord();
    if (char === '"') return this.readString();
    return this.readSymbol();
  }

  readWord() {
    const word = this.takeWhile((c) => isLetter(c) || isDigit(c));
    return this.token(KEYWORDS.has(word) ? "symbol" : "name", word);
  }

  readString() {
    let text = "";
    this.advance();
    while (this.peek() !== '"') {
      if (this.atEnd()) throw parseError(this.line, "the string never ends");
      let char = this.advance();
      if (char === "\\") {
        char = ESCAPES[this.advance()];
        if (char === undefined) throw parseError(this.line, "unknown escape");
      }
      text += char;
    }
    this.advance();
    return this.token("string", text);
  }

  readSymbol() {
    const pair = this.source.slice(this.position, this.position + 2);
    if (DIGRAPHS.has(pair)) {
      this.position += 2;
      return this.token("symbol", pair);
    }
    const char = this.advance();
    if (!PUNCTUATION.includes(char)) throw parseError(this.line, `stray '${char}'`);
    return this.token("symbol", char);
  }
}

// Values

class Scope {
  constructor(parent, variables = new Map()) {
    this.parent = parent;
    this.variables = variables;
  }

  declare(name, value) {
    this.variables.set(name, value);
  }

  lookup(name) {
    const value = this.variables.get(name);
    if (value !== undefined) return value;
    if (this.parent === null) throw new RunError(`${name} is not declared`);
    return this.parent.lookup(name);
  }

  assign(name, value) {
    if (this.variables.has(name)) this.variables.set(name, value);
    else if (this.parent === null) throw new RunError(`${name} is not declared`);
    else this.parent.assign(name, value);
  }
}

class Callable {
  constructor(name, arity) {
    this.name = name;
    this.arity = arity;
  }

  call(args) {
    if (args.length !== this.arity) {
      throw new RunError(`${this.name} takes ${this.arity} arguments, not ${args.length}`);
    }
    return this.invoke(args);
  }
}

class Builtin extends Callable {
  constructor(name, arity, action) {
    super(name, arity);
    this.action = action;
  }

  invoke(args) {
    return this.action(...args);
  }
}

class Closure extends Callable {
  constructor(name, parameters, body, scope) {
    super(name, parameters.length);
    this.parameters = parameters;
    this.body = body;
    this.scope = scope;
  }

  invoke(args) {
    const inner = new Scope(this.scope);
    let at = 0;
    for (const parameter of this.parameters) inner.declare(parameter, args[at++]);
    const outcome = this.body.execute(inner);
    return outcome === null ? null : outcome.value;
  }
}

const isTrue = (value) => value !== null && value !== false;
const sortedKeys = (table) => [...table.keys()].sort();

function asNumber(value) {
  if (typeof value !== "number") throw new RunError(`${show(value)} is not a number`);
  return value;
}

function show(value) {
  if (typeof value !== "object") return String(value);
  if (value === null) return "nil";
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  if (value instanceof Callable) return `<${value.name}>`;
  const entries = sortedKeys(value).map((key) => `${key}: ${show(value.get(key))}`);
  return `{${entries.join(", ")}}`;
}

// Nodes. A statement executes to null, or to a record of the value that its function is to return.

class Expression {
  execute(scope) {
    this.evaluate(scope);
    return null;
  }

  store() {
    throw new RunError("only a variable or an element can be assigned");
  }
}

class Literal extends Expression {
  constructor(value) {
    super();
    this.value = value;
  }

  evaluate() {
    return this.value;
  }
}

class Variable extends Expression {
  constructor(name) {
    super();
    this.name = name;
  }

  evaluate(scope) {
    return scope.lookup(this.name);
  }

  store(scope, value) {
    scope.assign(this.name, value);
  }
}

class ListLiteral extends Expression {
  constructor(items) {
    super();
    this.items = items;
  }

  evaluate(scope) {
    return this.items.map((item) => item.evaluate(scope));
  }
}

class TableLiteral extends Expression {
  constructor(entries) {
    super();
    this.entries = entries;
  }

  evaluate(scope) {
    const table = new Map();
    for (const { key, value } of this.entries) table.set(key, value.evaluate(scope));
    return table;
  }
}

class Lambda extends Expression {
  constructor(name, parameters, body) {
    super();
    this.name = name;
    this.parameters = parameters;
    this.body = body;
  }

  evaluate(scope) {
    return new Closure(this.name, this.parameters, this.body, scope);
  }
}

class Unary extends Expression {
  constructor(operator, operand) {
    super();
    this.operator = operator;
    this.operand = operand;
  }

  evaluate(scope) {
    const value = this.operand.evaluate(scope);
    return this.operator === "not" ? !isTrue(value) : 0 - asNumber(value);
  }
}

class Logical extends Expression {
  constructor(operator, left, right) {
    super();
    this.operator = operator;
    this.left = left;
    this.right = right;
  }

  evaluate(scope) {
    const value = this.left.evaluate(scope);
    const settled = this.operator === "or" ? isTrue(value) : !isTrue(value);
    return settled ? value : this.right.evaluate(scope);
  }
}

function calculate(operator, a, b) {
  switch (operator) {
    case "+": return a + b;
    case "-": return a - b;
    case "*": return a * b;
    case "<": return a < b;
    case ">": return a > b;
    case "<=": return a <= b;
    case ">=": return a >= b;
  }
  if (b === 0) throw new RunError("division by zero");
  return operator === "/" ? Math.floor(a / b) : a % b;
}

class Binary extends Expression {
  constructor(operator, left, right) {
    super();
    this.operator = operator;
    this.left = left;
    this.right = right;
  }

  evaluate(scope) {
    const a = this.left.evaluate(scope);
    const b = this.right.evaluate(scope);
    switch (this.operator) {
      case "==": return a === b;
      case "!=": return a !== b;
      case "..": return show(a) + show(b);
      default: return calculate(this.operator, asNumber(a), asNumber(b));
    }
  }
}

function position(sequence, key) {
  const at = asNumber(key);
  if (at < 0 || at >= sequence.length) throw new RunError(`there is no element ${at}`);
  return at;
}

class Element extends Expression {
  constructor(owner, key) {
    super();
    this.owner = owner;
    this.key = key;
  }

  evaluate(scope) {
    const container = this.owner.evaluate(scope);
    const which = this.key.evaluate(scope);
    if (container instanceof Map) return container.get(show(which)) ?? null;
    if (Array.isArray(container) || typeof container === "string") {
      return container[position(container, which)];
    }
    throw new RunError(`${show(container)} has no elements`);
  }

  store(scope, value) {
    const container = this.owner.evaluate(scope);
    const which = this.key.evaluate(scope);
    if (container instanceof Map) container.set(show(which), value);
    else if (Array.isArray(container)) container[position(container, which)] = value;
    else throw new RunError(`${show(container)} cannot be changed`);
  }
}

class Call extends Expression {
  constructor(callee, args) {
    super();
    this.callee = callee;
    this.args = args;
  }

  evaluate(scope) {
    const target = this.callee.evaluate(scope);
    if (!(target instanceof Callable)) throw new RunError(`${show(target)} cannot be called`);
    return target.call(this.args.map((arg) => arg.evaluate(scope)));
  }
}

class Declaration {
  constructor(name, value) {
    this.name = name;
    this.value = value;
  }

  execute(scope) {
    scope.declare(this.name, this.value.evaluate(scope));
    return null;
  }
}

class Assignment {
  constructor(target, value) {
    this.target = target;
    this.value = value;
  }

  execute(scope) {
    this.target.store(scope, this.value.evaluate(scope));
    return null;
  }
}

class Return {
  constructor(value) {
    this.value = value;
  }

  execute(scope) {
    return { value: this.value.evaluate(scope) };
  }
}

class Block {
  constructor(statements) {
    this.statements = statements;
  }

  execute(scope) {
    for (const statement of this.statements) {
      const outcome = statement.execute(scope);
      if (outcome !== null) return outcome;
    }
    return null;
  }
}

class Conditional {
  constructor(condition, consequence, alternative) {
    this.condition = condition;
    this.consequence = consequence;
    this.alternative = alternative;
  }

  execute(scope) {
    if (isTrue(this.condition.evaluate(scope))) return this.consequence.execute(scope);
    return this.alternative === null ? null : this.alternative.execute(scope);
  }
}

class WhileLoop {
  constructor(condition, body) {
    this.condition = condition;
    this.body = body;
  }

  execute(scope) {
    while (isTrue(this.condition.evaluate(scope))) {
      const outcome = this.body.execute(scope);
      if (outcome !== null) return outcome;
    }
    return null;
  }
}

class ForLoop {
  constructor(name, list, body) {
    this.name = name;
    this.list = list;
    this.body = body;
  }

  execute(scope) {
    const items = this.list.evaluate(scope);
    if (!Array.isArray(items)) throw new RunError(`${show(items)} is not a list`);
    for (const item of items) {
      const inner = new Scope(scope);
      inner.declare(this.name, item);
      const outcome = this.body.execute(inner);
      if (outcome !== null) return outcome;
    }
    return null;
  }
}

// Parser

const PRECEDENCE = new Map([
  ["or", 1],
  ["and", 2],
  ["==", 3], ["!=", 3], ["<", 3], [">", 3], ["<=", 3], [">=", 3],
  ["..", 4],
  ["+", 5], ["-", 5],
  ["*", 6], ["/", 6], ["%", 6],
]);

class Parser {
  constructor(tokens) {
    this.tokens = tokens;
    this.position = 0;
  }

  program() {
    const statements = [];
    while (this.peek().kind !== "end") statements.push(this.statement());
    return new Block(statements);
  }

  peek() {
    return this.tokens[this.position];
  }

  advance() {
    return this.tokens[this.position++];
  }

  accept(symbol) {
    const token = this.peek();
    if (token.kind !== "symbol" || token.text !== symbol) return false;
    this.position++;
    return true;
  }

  expected(what) {
    const token = this.peek();
    return parseError(token.line, `expected ${what} before ${token.describe()}`);
  }

  expect(symbol) {
    if (!this.accept(symbol)) throw this.expected(`'${symbol}'`);
  }

  name() {
    if (this.peek().kind !== "name") throw this.expected("a name");
    return this.advance().text;
  }

  // Items between commas, up to the closing bracket.
  list(closer, readItem) {
    const items = [];
    while (!this.accept(closer)) {
      if (items.length > 0) this.expect(",");
      items.push(readItem());
    }
    return items;
  }

  block() {
    const statements = [];
    this.expect("{");
    while (!this.accept("}")) statements.push(this.statement());
    return new Block(statements);
  }

  statement() {
    if (this.accept("if")) return this.conditional();
    if (this.accept("while")) return new WhileLoop(this.expression(), this.block());
    if (this.accept("for")) {
      const name = this.name();
      this.expect("in");
      return new ForLoop(name, this.expression(), this.block());
    }
    if (this.accept("def")) {
      const name = this.name();
      return new Declaration(name, this.lambda(name));
    }
    const statement = this.simpleStatement();
    this.expect(";");
    return statement;
  }

  simpleStatement() {
    if (this.accept("return")) return new Return(this.expression());
    if (this.accept("var")) {
      const name = this.name();
      this.expect("=");
      return new Declaration(name, this.expression());
    }
    const target = this.expression();
    return this.accept("=") ? new Assignment(target, this.expression()) : target;
  }

  conditional() {
    const condition = this.expression();
    const consequence = this.block();
    let alternative = null;
    if (this.accept("else")) alternative = this.accept("if") ? this.conditional() : this.block();
    return new Conditional(condition, consequence, alternative);
  }

  lambda(name) {
    this.expect("(");
    const parameters = this.list(")", () => this.name());
    return new Lambda(name, parameters, this.block());
  }

  expression(loosest = 1) {
    let left = this.unary();
    while (this.peek().kind === "symbol") {
      const operator = this.peek().text;
      const level = PRECEDENCE.get(operator) ?? 0;
      if (level < loosest) break;
      this.advance();
      const right = this.expression(level + 1);
      left =
        level <= PRECEDENCE.get("and")
          ? new Logical(operator, left, right)
          : new Binary(operator, left, right);
    }
    return left;
  }

  unary() {
    for (const operator of ["-", "not"]) {
      if (this.accept(operator)) return new Unary(operator, this.unary());
    }
    return this.postfix(this.primary());
  }

  postfix(operand) {
    if (this.accept("(")) {
      const args = this.list(")", () => this.expression());
      return this.postfix(new Call(operand, args));
    }
    if (this.accept("[")) {
      const key = this.expression();
      this.expect("]");
      return this.postfix(new Element(operand, key));
    }
    return operand;
  }

  entry() {
    const key = this.name();
    this.expect(":");
    return { key, value: this.expression() };
  }

  primary() {
    switch (this.peek().kind) {
      case "number": return new Literal(Number(this.advance().text));
      case "string": return new Literal(this.advance().text);
      case "name": return new Variable(this.name());
    }
    if (this.accept("true")) return new Literal(true);
    if (this.accept("false")) return new Literal(false);
    if (this.accept("nil")) return new Literal(null);
    if (this.accept("def")) return this.lambda("lambda");
    if (this.accept("[")) return new ListLiteral(this.list("]", () => this.expression()));
    if (this.accept("{")) return new TableLiteral(this.list("}", () => this.entry()));
    if (!this.accept("(")) throw this.expected("a value");
    const inner = this.expression();
    this.expect(")");
    return inner;
  }
}

// Running

function size(value) {
  if (typeof value === "string" || Array.isArray(value)) return value.length;
  if (value instanceof Map) return value.size;
  throw new RunError(`${show(value)} has no size`);
}

function push(list, item) {
  if (!Array.isArray(list)) throw new RunError(`${show(list)} is not a list`);
  list.push(item);
  return list;
}

function keys(table) {
  if (!(table instanceof Map)) throw new RunError(`${show(table)} is not a table`);
  return sortedKeys(table);
}

// Returns the lines that the program prints, and then its error if it has one.
function run(source, inputs) {
  const output = [];
  const write = (value) => {
    output.push(show(value));
    return null;
  };
  const builtins = [
    new Builtin("size", 1, size),
    new Builtin("push", 2, push),
    new Builtin("keys", 1, keys),
    new Builtin("write", 1, write),
  ];
  const globals = new Scope(null, new Map(Object.entries(inputs)));
  for (const builtin of builtins) globals.declare(builtin.name, builtin);
  try {
    new Parser(new Lexer(source).tokens()).program().execute(globals);
  } catch (e) {
    if (!(e instanceof PebbleError)) throw e;
    output.push(`error: ${e.message}`);
  }
  return output;
}

function main(rounds) {
  let characters = 0;
  for (let seed = 1; seed <= rounds; seed++) {
    for (const source of SAMPLES) {
      for (const line of run(source, { seed })) {
        characters += line.length;
        if (seed === rounds) console.log(line);
      }
    }
  }
  console.log(`${characters} characters in all`);
}

main(Number(process.argv[2] ?? 1500));
