// Numeric loops: how much of a square grid lies in the Mandelbrot set.

const LIMIT = 200;

function escapeTime(cx, cy) {
  let x = 0;
  let y = 0;
  let steps = 0;
  while (steps < LIMIT && x * x + y * y <= 4) {
    const nextX = x * x - y * y + cx;
    y = 2 * x * y + cy;
    x = nextX;
    steps++;
  }
  return steps;
}

function main(size) {
  let inside = 0;
  let total = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const steps = escapeTime((2.5 * column) / size - 2, (2.5 * row) / size - 1.25);
      if (steps === LIMIT) inside++;
      total += steps;
    }
  }
  console.log(`${inside} points inside, ${total} steps`);
}

main(Number(process.argv[2] ?? 1600));
