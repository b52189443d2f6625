// Integer, mod and bit arithmetic: a sieve, modular powers, Euclid's algorithm and a CRC.

function primesUpTo(limit) {
  const composite = new Array(limit + 1).fill(false);
  const primes = [];
  for (let n = 2; n <= limit; n++) {
    if (composite[n]) continue;
    primes.push(n);
    for (let multiple = n * n; multiple <= limit; multiple += n) composite[multiple] = true;
  }
  return primes;
}

function powerMod(base, exponent, modulus) {
  let result = 1;
  let square = base % modulus;
  for (let bits = exponent; bits > 0; bits >>= 1) {
    if (bits & 1) result = (result * square) % modulus;
    square = (square * square) % modulus;
  }
  return result;
}

function gcd(x, y) {
  while (y !== 0) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return x;
}

function crcTable() {
  const table = [];
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
    table.push(crc);
  }
  return table;
}

// The CRC-32 of the numbers from 1 to count, as three bytes each.
function checksum(count) {
  const table = crcTable();
  let crc = ~0;
  for (let n = 1; n <= count; n++) {
    for (let place = 0; place < 3; place++) {
      const byte = (n >> (8 * place)) & 0xff;
      crc = table[(crc ^ byte) & 0xff] ^ (crc >>> 8);
    }
  }
  return ~crc >>> 0;
}

function main(limit) {
  const primes = primesUpTo(limit);
  console.log(`${primes.length} primes`);

  let residues = 0;
  for (const prime of primes) {
    if (powerMod(3, prime >> 1, prime) === 1) residues++;
  }
  console.log(`3 is a square modulo ${residues} of them`);

  let coprime = 0;
  for (let n = 1; n <= limit; n++) {
    if (gcd(limit + 1, n) === 1) coprime++;
  }
  console.log(`totient ${coprime}`);
  console.log(`checksum ${checksum(limit)}`);
}

main(Number(process.argv[2] ?? 4000000));
