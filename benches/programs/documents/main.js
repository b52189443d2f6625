// A linked tree, with dispatch on strings: documents are edited, measured and rendered.

const WORDS = ["a", "tree", "of", "linked", "nodes", "is", "edited", "in", "place"];
const TAGS = ["section", "paragraph", "list", "quote", "emphasis"];
const COMMANDS = ["insert", "insert", "remove", "wrap", "unwrap", "reverse", "retag"];

let seed = 1;

function random(below) {
  seed = (seed * 16807) % 2147483647;
  return seed % below;
}

function choose(items) {
  return items[random(items.length)];
}

class Node {
  constructor(tag, text = "") {
    this.tag = tag;
    this.text = text;
    this.firstChild = null;
    this.nextSibling = null;
  }

  prepend(child) {
    child.nextSibling = this.firstChild;
    this.firstChild = child;
  }

  takeFirst() {
    const child = this.firstChild;
    if (child !== null) {
      this.firstChild = child.nextSibling;
      child.nextSibling = null;
    }
    return child;
  }

  // Moves the children to the front of another node's, last first.
  pourInto(other) {
    while (this.firstChild !== null) other.prepend(this.takeFirst());
  }

  reverseChildren() {
    let rest = this.firstChild;
    this.firstChild = null;
    while (rest !== null) {
      const child = rest;
      rest = child.nextSibling;
      this.prepend(child);
    }
  }
}

function grow(depth) {
  if (depth === 0) return new Node("text", choose(WORDS));
  const node = new Node(choose(TAGS));
  for (let n = 2 + random(4); n > 0; n--) node.prepend(grow(depth - 1));
  return node;
}

// Walks down and along at random, and gives the last element that it entered.
function wander(root) {
  let element = root;
  let node = root.firstChild;
  while (node !== null) {
    if (node.tag !== "text" && random(2) === 0) {
      element = node;
      node = node.firstChild;
    } else {
      node = node.nextSibling;
    }
  }
  return element;
}

function edit(element, command) {
  switch (command) {
    case "insert":
      element.prepend(grow(random(2)));
      break;
    case "remove":
      element.takeFirst();
      break;
    case "wrap": {
      const wrapper = new Node(choose(TAGS));
      element.pourInto(wrapper);
      element.prepend(wrapper);
      break;
    }
    case "unwrap":
      element.takeFirst()?.pourInto(element);
      break;
    case "reverse":
      element.reverseChildren();
      break;
    case "retag":
      element.tag = choose(TAGS);
      break;
  }
}

// The room that a node takes on the page.
function measure(node) {
  let inside = 0;
  for (let child = node.firstChild; child !== null; child = child.nextSibling) inside += measure(child);
  switch (node.tag) {
    case "text":
      return node.text.length;
    case "section":
      return inside + 8;
    case "paragraph":
      return inside + 2;
    case "list":
    case "quote":
      return inside + 4;
    default:
      return inside;
  }
}

const RENDERERS = {
  text: (node) => node.text,
  section: (node) => renderChildren(node, "<section>", "\n", "</section>"),
  paragraph: (node) => renderChildren(node, "<p>", " ", "</p>"),
  list: (node) => renderChildren(node, "<ul><li>", "</li><li>", "</li></ul>"),
  quote: (node) => renderChildren(node, "<q>", " ", "</q>"),
  emphasis: (node) => renderChildren(node, "<em>", " ", "</em>"),
};

function render(node) {
  return RENDERERS[node.tag](node);
}

function renderChildren(node, opening, separator, closing) {
  let html = opening;
  for (let child = node.firstChild; child !== null; child = child.nextSibling) {
    html += render(child);
    if (child.nextSibling !== null) html += separator;
  }
  return html + closing;
}

function main(documents) {
  let room = 0;
  let characters = 0;
  let html = "";
  for (let n = 0; n < documents; n++) {
    const root = grow(5);
    for (let draft = 0; draft < 10; draft++) {
      for (let change = 0; change < 50; change++) edit(wander(root), choose(COMMANDS));
      room += measure(root);
      html = render(root);
      characters += html.length;
    }
  }
  console.log(`${room} units of room, ${characters} characters`);
  console.log(html.slice(0, 200));
}

main(Number(process.argv[2] ?? 1200));
