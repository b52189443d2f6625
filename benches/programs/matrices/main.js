// Float loops over nested arrays: multiply two matrices, then let heat spread through the product.

function matrix(size, entry) {
  const rows = [];
  for (let i = 0; i < size; i++) {
    const row = [];
    for (let j = 0; j < size; j++) row.push(entry(i, j));
    rows.push(row);
  }
  return rows;
}

function multiply(a, b) {
  const size = a.length;
  const product = matrix(size, () => 0);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      let sum = 0;
      for (let k = 0; k < size; k++) sum += a[i][k] * b[k][j];
      product[i][j] = sum;
    }
  }
  return product;
}

// Moves each inner cell to the mean of its neighbours.
function relax(grid) {
  const edge = grid.length - 1;
  for (let i = 1; i < edge; i++) {
    for (let j = 1; j < edge; j++) {
      grid[i][j] = (grid[i - 1][j] + grid[i + 1][j] + grid[i][j - 1] + grid[i][j + 1]) / 4;
    }
  }
}

function norm(grid) {
  let sum = 0;
  for (const row of grid) {
    for (const cell of row) sum += cell * cell;
  }
  return Math.sqrt(sum);
}

function main(size) {
  const a = matrix(size, (i, j) => 1 / (i + j + 1));
  const b = matrix(size, (i, j) => (i - j + 0.5) / size);
  const grid = multiply(a, b);
  console.log(`product: ${norm(grid).toFixed(6)}`);
  for (let sweep = 1; sweep <= size / 4; sweep++) relax(grid);
  console.log(`relaxed: ${norm(grid).toFixed(6)}`);
}

main(Number(process.argv[2] ?? 450));
