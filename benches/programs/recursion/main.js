// Deep recursion on three Numbers: Takeuchi's function, whose calls are each other's arguments.

function tak(x, y, z) {
  if (y >= x) return z;
  return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y));
}

function main(x) {
  const y = Math.trunc((2 * x) / 3);
  const z = Math.trunc(x / 3);
  console.log(`tak(${x}, ${y}, ${z}) = ${tak(x, y, z)}`);
}

main(Number(process.argv[2] ?? 31));
