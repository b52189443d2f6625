// Pages whose nodes know their parents.

class Node {
  children = [];

  constructor(parent) {
    this.parent = parent;
  }

  add() {
    const child = new Node(this);
    this.children.push(child);
    return child;
  }
}

// Adds 100 nodes.
function fill(page) {
  for (let row = 0; row < 20; row++) {
    const cells = page.add();
    for (let cell = 0; cell < 4; cell++) cells.add();
  }
  return page.children.length;
}

let rows = 0;
for (let n = 0; n < Math.trunc(process.argv[2] / 100); n++) rows += fill(new Node(null));
console.log(rows);
