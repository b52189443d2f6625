// Allocation: many short-lived binary trees beside one that stays.

class Tree {
  constructor(left = null, right = null) {
    this.left = left;
    this.right = right;
  }

  size() {
    if (this.left === null) return 1;
    return 1 + this.left.size() + this.right.size();
  }
}

function grow(depth) {
  if (depth === 0) return new Tree();
  return new Tree(grow(depth - 1), grow(depth - 1));
}

function main(maxDepth) {
  const old = grow(maxDepth);
  for (let depth = 4; depth <= maxDepth; depth += 4) {
    const count = 2 ** (maxDepth - depth + 4);
    let nodes = 0;
    for (let n = 0; n < count; n++) nodes += grow(depth).size();
    console.log(`${count} trees of depth ${depth}: ${nodes} nodes`);
  }
  console.log(`the old tree: ${old.size()} nodes`);
}

main(Number(process.argv[2] ?? 18));
