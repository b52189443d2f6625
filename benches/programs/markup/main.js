// A tokeniser and tree builder: careless HTML is read a character at a time, mended and written out.

const WORDS = ["the", "parser", "reads", "a", "page", "of", "café", "menus", "&amp;", "prices", "&lt;", "5"];
const ENTITIES = { amp: "&", lt: "<", gt: ">" };
const VOID = new Set(["br", "img"]);
const FORMATTING = new Set(["a", "b", "em"]);
const SELF_ENDING = new Set(["li", "p"]);

let seed = 9;

function random(below) {
  seed = (seed * 16807) % 2147483647;
  return seed % below;
}

function word() {
  return WORDS[random(WORDS.length)];
}

function makeText() {
  let html = "";
  for (let left = 5 + random(12); left > 0; left--) {
    switch (random(16)) {
      case 0:
        html += `<a href="/page/${random(500)}" class=link>${word()}</a> `;
        break;
      case 1:
        html += `<EM>${word()} <b>${word()}</EM> ${word()}</b> `;
        break;
      case 2:
        html += `<img src="${random(90)}.png" alt="a picture" hidden><br>`;
        break;
      default:
        html += word() + " ";
    }
  }
  return html;
}

function makeBlock(depth) {
  if (depth === 0) return `<p>${makeText()}\n`;
  const kind = random(4);
  let html = "";
  for (let left = 2 + random(3); left > 0; left--) {
    html += kind === 0 ? `<li>${makeText()}\n` : makeBlock(depth - 1);
  }
  if (kind === 0) return `<!-- a list --><ul>${html}</ul>\n`;
  return `<div id=d${random(1000)} class="box level-${depth}">${html}</div>\n`;
}

class Token {
  constructor(data = "") {
    this.data = data;
  }

  append(character) {
    this.data += character;
  }
}

class Characters extends Token {}
class Remark extends Token {}
class EndTag extends Token {}

class StartTag extends Token {
  attributes = {};
}

class Tokeniser {
  state = "data";
  tokens = [];
  token = null;
  name = "";
  value = "";

  constructor(text) {
    this.text = text;
  }

  run() {
    for (let at = 0; at < this.text.length; at++) this.consume(this.text[at]);
    this.emit();
    return this.tokens;
  }

  emit() {
    if (this.token !== null) this.tokens.push(this.token);
    this.token = null;
    this.state = "data";
  }

  addText(characters) {
    this.token ??= new Characters();
    this.token.append(characters);
  }

  // Ends the attribute, if there is one, and with `>` the tag too.
  endAttribute(c) {
    if (this.name !== "") this.token.attributes[this.name] = this.value;
    this.name = "";
    this.value = "";
    this.state = "attribute name";
    if (c === ">") this.emit();
  }

  consume(c) {
    switch (this.state) {
      case "data":
        if (c === "<") {
          this.emit();
          this.state = "tag open";
        } else if (c === "&") {
          this.state = "entity";
        } else {
          this.addText(c);
        }
        break;
      case "entity":
        if (c === ";") {
          this.addText(ENTITIES[this.name] ?? "?");
          this.name = "";
          this.state = "data";
        } else {
          this.name += c;
        }
        break;
      case "tag open":
        if (c === "!") {
          this.token = new Remark();
          this.state = "comment";
        } else {
          this.token = c === "/" ? new EndTag() : new StartTag(c.toLowerCase());
          this.state = "tag name";
        }
        break;
      case "comment":
        if (c === ">") this.emit();
        else this.token.append(c);
        break;
      case "tag name":
        if (c === " " || c === ">") this.endAttribute(c);
        else this.token.append(c.toLowerCase());
        break;
      case "attribute name":
        if (c === " " || c === ">") this.endAttribute(c);
        else if (c === "=") this.state = "value";
        else this.name += c;
        break;
      case "value":
        if (c === " " || c === ">") this.endAttribute(c);
        else if (c === '"') this.state = "quoted value";
        else this.value += c;
        break;
      case "quoted value":
        if (c === '"') this.endAttribute(c);
        else this.value += c;
    }
  }
}

class Node {
  parent = null;

  depth() {
    return this.parent === null ? 0 : this.parent.depth() + 1;
  }

  // The sum of the depths of the texts.
  weight() {
    return 0;
  }
}

class Text extends Node {
  constructor(data) {
    super();
    this.data = data;
  }

  weight() {
    return this.depth();
  }

  toHtml() {
    return this.data;
  }
}

class Comment extends Node {
  constructor(data) {
    super();
    this.data = data;
  }

  toHtml() {
    return `<!${this.data}>`;
  }
}

class Element extends Node {
  constructor(name, attributes = {}) {
    super();
    this.name = name;
    this.attributes = attributes;
    this.children = [];
  }

  getChildren() {
    return this.children.slice();
  }

  append(child) {
    child.parent = this;
    this.children.push(child);
  }

  shallowCopy() {
    return new Element(this.name, { ...this.attributes });
  }

  weight() {
    return this.getChildren()
      .map((child) => child.weight())
      .reduce((sum, weight) => sum + weight, 0);
  }

  toHtml() {
    let html = "<" + this.name;
    for (const key of Object.keys(this.attributes).sort()) html += ` ${key}="${this.attributes[key]}"`;
    html += ">";
    if (VOID.has(this.name)) return html;
    for (const child of this.getChildren()) html += child.toHtml();
    return `${html}</${this.name}>`;
  }
}

class TreeBuilder {
  open = [];

  get current() {
    return this.open[this.open.length - 1];
  }

  build(tokens) {
    const root = new Element("body");
    this.open = [root];
    for (const token of tokens) {
      if (token instanceof Characters) this.current.append(new Text(token.data));
      else if (token instanceof StartTag) this.start(token.data, token.attributes);
      else if (token instanceof EndTag) this.end(token.data);
      else this.current.append(new Comment(token.data));
    }
    return root;
  }

  insert(element) {
    this.current.append(element);
    if (!VOID.has(element.name)) this.open.push(element);
  }

  start(name, attributes) {
    if (SELF_ENDING.has(this.current.name) && !(FORMATTING.has(name) || VOID.has(name))) this.open.pop();
    this.insert(new Element(name, { ...attributes }));
  }

  // Formatting that the end tag cuts short goes on after it.
  end(name) {
    const remaining = this.open.slice();
    const interrupted = [];
    while (remaining.length > 1) {
      const element = remaining.pop();
      if (element.name === name) {
        this.open = remaining;
        for (const again of interrupted) this.insert(again.shallowCopy());
        return;
      }
      if (FORMATTING.has(element.name)) interrupted.unshift(element);
    }
  }
}

function main(rounds) {
  const pages = Array.from({ length: 20 }, () => makeBlock(4));
  let tokenCount = 0;
  let weight = 0;
  let characters = 0;
  let html = "";
  for (let n = 1; n <= rounds; n++) {
    const tokens = new Tokeniser(pages[n % pages.length]).run();
    const root = new TreeBuilder().build(tokens);
    html = root.toHtml();
    tokenCount += tokens.length;
    weight += root.weight();
    characters += html.length;
  }
  console.log(`${tokenCount} tokens, weight ${weight}, ${characters} characters`);
  console.log(html.slice(0, 600));
}

main(Number(process.argv[2] ?? 1500));
